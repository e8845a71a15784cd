#pragma once

#include "engine/method.hpp"

namespace thw {

// Newton's method under Ax = b. The start need not satisfy the equalities.
std::unique_ptr<Method> make_equality_newton(Context& context);

}  // namespace thw
