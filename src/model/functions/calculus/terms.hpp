// The rules that combine a list of functions share these helpers.
#pragma once

#include <algorithm>

#include "model/functions/function.hpp"

namespace thw::calculus {

using Terms = std::vector<FunctionPtr>;

inline bool all_have(const Terms& terms, bool FunctionTraits::*trait) {
  return std::ranges::all_of(terms, [&](const FunctionPtr& term) { return term->traits().*trait; });
}

inline bool all_are_penalties(const Terms& terms) {
  return std::ranges::all_of(terms,
                             [](const FunctionPtr& term) { return term->traits().coordinate_penalty != nullptr; });
}

// Combines one constant of all terms. The result is 0, which means unknown, if the constant of any term is unknown.
template <class Join>
double joined(const Terms& terms, double FunctionTraits::*constant, const Join& join) {
  double all = terms.front()->traits().*constant;
  for (size_t k = 1; k < terms.size() && all > 0; ++k) {
    const double own = terms[k]->traits().*constant;
    all = own > 0 ? join(all, own) : 0;
  }
  return all;
}

inline constexpr auto kLarger = [](double a, double b) { return std::max(a, b); };
inline constexpr auto kSmaller = [](double a, double b) { return std::min(a, b); };

// Returns the traits that the ordinary and the separable sum both inherit from their terms.
inline FunctionTraits shared_traits(const Terms& terms) {
  return {.gradient = all_have(terms, &FunctionTraits::gradient),
          .hessian_product = all_have(terms, &FunctionTraits::hessian_product),
          .hessian_diagonal = all_have(terms, &FunctionTraits::hessian_diagonal),
          .nonsmooth = std::ranges::any_of(terms, [](const FunctionPtr& term) { return term->traits().nonsmooth; }),
          .piecewise = std::ranges::any_of(terms, [](const FunctionPtr& term) { return term->traits().piecewise; }),
          .sampled = std::ranges::any_of(terms, [](const FunctionPtr& term) { return term->traits().sampled; }),
          .built_in = all_have(terms, &FunctionTraits::built_in),
          .convex = all_have(terms, &FunctionTraits::convex),
          .quadratic = all_have(terms, &FunctionTraits::quadratic)};
}

inline std::vector<std::unique_ptr<Evaluator>> evaluators_of(const Terms& terms, Workers& workers) {
  std::vector<std::unique_ptr<Evaluator>> all;
  all.reserve(terms.size());
  for (const FunctionPtr& term : terms) all.push_back(term->evaluator(workers));
  return all;
}

}  // namespace thw::calculus
