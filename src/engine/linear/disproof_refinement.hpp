#include "engine/linear/rays.hpp"
