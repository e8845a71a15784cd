// What the rules on a list of functions share.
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

// Joins a constant of all terms. It is unknown, which is 0, if it is for any of them.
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

// Those that a sum of either kind has if all its terms do.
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
