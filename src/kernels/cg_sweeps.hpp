#include "kernels/krylov.hpp"
