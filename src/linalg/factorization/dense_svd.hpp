#include "linalg/factorization/dense_decompositions.hpp"
