#pragma once

#include "engine/result.hpp"
#include "model/functions/function.hpp"
#include "model/manifolds/manifold.hpp"

namespace thw {

// Checks a Riemannian derivative against differences. The result has the fields of thw_manifold_check_derivative.
Result check_on_manifold(const Manifold& manifold, const Function& function, std::string_view derivative,
                         ConstVector x);

}  // namespace thw
