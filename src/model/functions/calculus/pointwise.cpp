// This file builds the sum and the pointwise maximum of functions of the same variables.
#include <cmath>
#include <functional>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/functions/calculus/nesting.hpp"
#include "model/functions/prox/catalog.hpp"

namespace thw::calculus {
namespace {

class SumEvaluator final : public Evaluator {
 public:
  SumEvaluator(const Terms& terms, Workers& workers)
      : terms_(evaluators_of(terms, workers)), work_(terms.front()->dimension()) {}

  double evaluate(ConstVector x, Vector gradient) override {
    const Vector own = work_.part({0, gradient.size()});
    kernels::fill(0, gradient);
    double value = 0;
    for (const auto& term : terms_) {
      value += evaluate_part(*term, x, own);
      if (!std::isfinite(value)) break;
      kernels::add_scaled(gradient, 1, own, gradient);
    }
    return value;
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    add_up(out, [&](Evaluator& term) { term.hessian_product(x, v, work_); });
  }
  void hessian_diagonal(ConstVector x, Vector out) override {
    add_up(out, [&](Evaluator& term) { term.hessian_diagonal(x, work_); });
  }

  void hessian(ConstVector x, UpperTriangle out) override {
    if (square_.empty()) square_ = Buffer(out.order * out.order);
    const UpperTriangle own{square_.data(), out.order, out.order};
    out.clear();
    for (const auto& term : terms_) {
      term->hessian(x, own);
      for (size_t j = 0; j < out.order; ++j) {
        const Vector column(&out.at(0, j), j + 1);
        kernels::add_scaled(column, 1, {&own.at(0, j), j + 1}, column);
      }
    }
  }

 private:
  // `compute` writes to work_.
  void add_up(Vector out, FunctionRef<void(Evaluator&)> compute) {
    kernels::fill(0, out);
    for (const auto& term : terms_) {
      compute(*term);
      kernels::add_scaled(out, 1, work_, out);
    }
  }

  std::vector<std::unique_ptr<Evaluator>> terms_;
  Buffer work_;
  Buffer square_;
};

// A subgradient of a term that attains the maximum is one of the maximum, so only that term is asked for it.
class MaximumEvaluator final : public Evaluator {
 public:
  MaximumEvaluator(const Terms& terms, Workers& workers) : terms_(evaluators_of(terms, workers)) {}

  double evaluate(ConstVector x, Vector gradient) override {
    size_t top = 0;
    double largest = -kInfinity;
    for (size_t k = 0; k < terms_.size(); ++k) {
      const double value = terms_[k]->evaluate(x, {});
      if (!std::isfinite(value)) return kInfinity;
      if (value <= largest) continue;
      largest = value;
      top = k;
    }
    return gradient.empty() ? largest : terms_[top]->evaluate(x, gradient);
  }

 private:
  std::vector<std::unique_ptr<Evaluator>> terms_;
};

size_t common_dimension(const Terms& terms) {
  const size_t n = terms.front()->dimension();
  for (size_t k = 1; k < terms.size(); ++k)
    require(terms[k]->dimension() == n, "terms[{}] has {} variables, but terms[0] has {}", k, terms[k]->dimension(), n);
  return n;
}

}  // namespace

FunctionPtr sum(std::vector<FunctionPtr> terms) {
  const size_t n = common_dimension(terms);
  if (terms.size() == 1) return terms.front();
  if (all_are_penalties(terms)) {
    CoordinatePenalty whole{std::vector<double>(n), std::vector<double>(n)};
    for (const FunctionPtr& term : terms) {
      kernels::add_scaled(whole.l1, 1, term->traits().coordinate_penalty->l1, whole.l1);
      kernels::add_scaled(whole.l2, 1, term->traits().coordinate_penalty->l2, whole.l2);
    }
    return prox::coordinate_penalty(std::move(whole));
  }
  FunctionTraits traits = shared_traits(terms);
  traits.hessian = all_have(terms, &FunctionTraits::hessian);
  traits.lipschitz = joined(terms, &FunctionTraits::lipschitz, std::plus<>());
  traits.smoothness = joined(terms, &FunctionTraits::smoothness, std::plus<>());
  if (traits.convex) {
    for (const FunctionPtr& term : terms) traits.strong_convexity += term->traits().strong_convexity;
  }
  return from_terms<SumEvaluator>(n, std::move(traits), std::move(terms));
}

FunctionPtr maximum(std::vector<FunctionPtr> terms) {
  const size_t n = common_dimension(terms);
  if (terms.size() == 1) return terms.front();
  FunctionTraits traits{.gradient = all_have(terms, &FunctionTraits::gradient),
                        .nonsmooth = true,
                        .lipschitz = joined(terms, &FunctionTraits::lipschitz, kLarger),
                        .built_in = all_have(terms, &FunctionTraits::built_in),
                        .convex = all_have(terms, &FunctionTraits::convex),
                        .strong_convexity = joined(terms, &FunctionTraits::strong_convexity, kSmaller)};
  return from_terms<MaximumEvaluator>(n, std::move(traits), std::move(terms));
}

}  // namespace thw::calculus
