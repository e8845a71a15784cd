// This is the variance-reduced pass for a user's finite sum. SAG and SAGA keep a table with one gradient for each of a
// fixed set of batches. SVRG keeps a snapshot point instead, and makes two calls in each step.
#include <cmath>

#include "kernels/vector.hpp"
#include "methods/stochastic/batches.hpp"
#include "methods/stochastic/pass.hpp"

namespace thw::stochastic {
namespace {

class BatchPass final : public Pass {
 public:
  BatchPass(Context& context, const composite::Term& term, Variant variant)
      : context_(context),
        traits_(context.problem.objective().traits()),
        term_(term),
        variant_(variant),
        batches_(context),
        count_((traits_.terms + batches_.size() - 1) / batches_.size()),
        mean_(context.problem.dimension()),
        fresh_(mean_.size()),
        snapshot_(mean_.size()),
        old_(checked_product(variant == Variant::kSvrg ? 1 : count_, mean_.size())) {}

  void restart(const Point& at) override {
    old_.fill(0);
    mean_.fill(0);
    if (variant_ != Variant::kSvrg) return context_.budget.iterations() < kFirstPasses ? void() : fill_table(at);
    snapshot_.assign(at.x);
    if (!traits_.sampled) return mean_.assign(at.gradient);
    // The sampling error of this batch limits the accuracy of x, so by default the batch grows with each pass.
    const auto stated = static_cast<size_t>(context_.options.integer("snapshot_size"));
    batches_.draw(stated > 0 ? stated : traits_.terms * static_cast<size_t>(1 + context_.budget.iterations()));
    if (std::isnan(batches_.evaluate(at.x, mean_))) mean_.fill(kNaN);
  }

  double prepare(const Point& at) override { return batches_.estimate_smoothness(at.x); }

  bool run(double step, size_t draws, Vector x) override {
    for (size_t drawn = 0; drawn < draws; drawn += batches_.size()) {
      if (!(variant_ == Variant::kSvrg ? step_from_snapshot(step, x) : step_from_table(step, x))) return false;
      if (!std::isfinite(kernels::max_norm(x))) return false;
      term_.prox(x, step);
    }
    return true;
  }

 private:
  Range terms_of(size_t batch) const { return {batch * traits_.terms / count_, (batch + 1) * traits_.terms / count_}; }

  void fill_table(const Point& at) {
    const size_t n = mean_.size();
    mean_.assign(at.gradient);
    for (size_t batch = 0; batch < count_; ++batch) {
      batches_.take(terms_of(batch));
      if (std::isnan(batches_.evaluate(at.x, old_.part({batch * n, (batch + 1) * n})))) mean_.fill(kNaN);
    }
  }

  bool step_from_snapshot(double step, Vector x) {
    batches_.draw(batches_.size());
    if (std::isnan(batches_.evaluate(x, fresh_)) || std::isnan(batches_.evaluate(snapshot_, old_))) return false;
    for (size_t j = 0; j < x.size(); ++j) x[j] -= step * (mean_[j] + (fresh_[j] - old_[j]));
    return true;
  }

  bool step_from_table(double step, Vector x) {
    const size_t batch = batches_.random().below(count_);
    const Range terms = terms_of(batch);
    THW_INVARIANT(terms.size() > 0 && terms.end <= traits_.terms);
    batches_.take(terms);
    if (std::isnan(batches_.evaluate(x, fresh_))) return false;
    const double weight = static_cast<double>(terms.size()) / static_cast<double>(traits_.terms);
    const double correction_weight = variant_ == Variant::kSag ? weight : weight * static_cast<double>(count_);
    double* const old = &old_[batch * x.size()];
    for (size_t j = 0; j < x.size(); ++j) {
      const double change = fresh_[j] - std::exchange(old[j], fresh_[j]);
      x[j] -= step * (mean_[j] + correction_weight * change);
      mean_[j] += weight * change;
    }
    return true;
  }

  const Context& context_;
  const FunctionTraits& traits_;
  const composite::Term& term_;
  Variant variant_;
  Batches batches_;
  size_t count_;
  Buffer mean_;
  Buffer fresh_;
  Buffer snapshot_;
  Buffer old_;
};

}  // namespace

std::unique_ptr<Pass> make_batch_pass(Context& context, const composite::Term& term, Variant variant) {
  return std::make_unique<BatchPass>(context, term, variant);
}

}  // namespace thw::stochastic
