// A function that is built from others is evaluated and destroyed by recursion, so its depth must stay bounded. Long
// chains such as f = f + g are flattened, and a function that remains too deep is refused.
#pragma once

#include "base/error.hpp"
#include "model/functions/calculus/rules.hpp"
#include "model/functions/calculus/terms.hpp"

namespace thw::calculus {

// Shallower functions keep their structure, and with it the order in which their terms are added.
inline constexpr int kFlatteningDepth = 16;

// Sets the depth and the number of parts of a function built from these terms, and refuses it if either is too large.
inline void count_nesting(std::span<const FunctionPtr> terms, FunctionTraits& traits) {
  // Each part gets an evaluator, even if it is the same function again, so f = f + f doubles the memory of a solve.
  constexpr double kMaxParts = 3e7;
  traits.depth = 0;
  traits.parts = 1;
  for (const FunctionPtr& term : terms) {
    traits.depth = std::max(traits.depth, term->traits().depth + 1);
    traits.parts += term->traits().parts;
  }
  require_shallow(traits.depth, "function");
  require(traits.parts <= kMaxParts, "this function would have {:.3g} parts, counted with repeats; the limit is {:.0g}",
          traits.parts, kMaxParts);
}

// Builds a function from a list of terms. A deep term of the same kind is replaced by its own terms, unless it has more
// of them than the list. Lists then merge like the digits of a binary counter, so n additions take O(n log n) time.
template <class Worker>
FunctionPtr from_terms(size_t dimension, FunctionTraits traits, Terms terms) {
  using Node = BasicFunction<Terms, Worker>;
  const auto deepest = [&] {
    return std::ranges::max_element(terms, {}, [](const FunctionPtr& term) { return term->traits().depth; });
  };
  if ((*deepest())->traits().depth >= kFlatteningDepth) {
    for (size_t opened = 0; opened < kFlatteningDepth; ++opened) {
      const auto place = deepest();
      const auto node = std::dynamic_pointer_cast<const Node>(*place);
      if (!node || node->data().size() > terms.size()) break;
      terms.insert(terms.erase(place), node->data().begin(), node->data().end());
    }
  }
  count_nesting(terms, traits);
  return std::make_shared<Node>(dimension, std::move(traits), std::move(terms));
}

}  // namespace thw::calculus
