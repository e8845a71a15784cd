// In a separable sum each term has its own block of variables, so every operation works block by block.
#include <cmath>

#include "model/functions/calculus/nesting.hpp"
#include "model/functions/prox/catalog.hpp"

namespace thw::calculus {
namespace {

class SeparableEvaluator final : public Evaluator {
 public:
  SeparableEvaluator(const Terms& terms, Workers& workers) {
    size_t begin = 0;
    for (const FunctionPtr& term : terms) {
      blocks_.push_back({term->evaluator(workers), {begin, begin + term->dimension()}});
      begin += term->dimension();
    }
  }

  double evaluate(ConstVector x, Vector gradient) override {
    double value = 0;
    for (const auto& [f, range] : blocks_) {
      value += f->evaluate(range.of(x), gradient.empty() ? gradient : range.of(gradient));
      if (!std::isfinite(value)) break;
    }
    return value;
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    for (const auto& [f, range] : blocks_) f->hessian_product(range.of(x), range.of(v), range.of(out));
  }
  void hessian_diagonal(ConstVector x, Vector out) override {
    for (const auto& [f, range] : blocks_) f->hessian_diagonal(range.of(x), range.of(out));
  }
  void prox(ConstVector v, double step, Vector out) override {
    for (const auto& [f, range] : blocks_) f->prox(range.of(v), step, range.of(out));
  }

  double conjugate(ConstVector y) override {
    double value = 0;
    for (const auto& [f, range] : blocks_) value += f->conjugate(range.of(y));
    return value;
  }

  double conjugate_domain_scale(ConstVector y) override {
    double fraction = 1;
    for (const auto& [f, range] : blocks_) fraction = std::min(fraction, f->conjugate_domain_scale(range.of(y)));
    return fraction;
  }

  double dual_norm(ConstVector y) override {
    double largest = 0;
    for (const auto& [f, range] : blocks_) {
      const double own = f->dual_norm(range.of(y));
      if (std::isnan(own)) return own;
      largest = std::max(largest, own);
    }
    return largest;
  }

 private:
  struct Block {
    std::unique_ptr<Evaluator> f;
    Range range;
  };

  std::vector<Block> blocks_;
};

}  // namespace

FunctionPtr separable_sum(std::vector<FunctionPtr> terms) {
  if (terms.size() == 1) return terms.front();
  if (all_are_penalties(terms)) {
    CoordinatePenalty whole;
    for (const FunctionPtr& term : terms) {
      const CoordinatePenalty& own = *term->traits().coordinate_penalty;
      whole.l1.insert(whole.l1.end(), own.l1.begin(), own.l1.end());
      whole.l2.insert(whole.l2.end(), own.l2.begin(), own.l2.end());
    }
    return prox::coordinate_penalty(std::move(whole));
  }
  FunctionTraits traits = shared_traits(terms);
  traits.prox = all_have(terms, &FunctionTraits::prox);
  traits.conjugate = all_have(terms, &FunctionTraits::conjugate);
  traits.lipschitz = joined(terms, &FunctionTraits::lipschitz, [](double a, double b) { return std::hypot(a, b); });
  traits.strong_convexity = joined(terms, &FunctionTraits::strong_convexity, kSmaller);
  traits.smoothness = joined(terms, &FunctionTraits::smoothness, kLarger);
  size_t n = 0;
  for (const FunctionPtr& term : terms) n += term->dimension();
  return from_terms<SeparableEvaluator>(n, std::move(traits), std::move(terms));
}

}  // namespace thw::calculus
