#pragma once

#include "engine/method.hpp"

namespace thw {

// Makes Newton's method for the constraints Ax = b. The starting point need not satisfy them.
std::unique_ptr<Method> make_equality_newton(Context& context);

}  // namespace thw
