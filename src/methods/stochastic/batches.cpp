#include "methods/stochastic/batches.hpp"

#include <cmath>
#include <numeric>

#include "base/callback.hpp"
#include "kernels/vector.hpp"

namespace thw::stochastic {
namespace {

// The estimate shrinks by this factor before each pass, and after the first pass it also grows by it.
constexpr double kSmoothnessFactor = 1.5;

// By default a pass makes at most this many calls, and SAG and SAGA store as many gradients.
constexpr size_t kMaxBatches = 1000;
// The smoothness is estimated from this many batches.
constexpr size_t kProbes = 8;

}  // namespace

Batches::Batches(Context& context)
    : budget_(context.budget),
      traits_(context.problem.objective().traits()),
      evaluator_(context.problem.objective().evaluator(context.workers)),
      random_(context.options.integer("seed")),
      size_(context.options.integer("batch_size")) {
  if (size_ == 0) size_ = (traits_.terms + kMaxBatches - 1) / kMaxBatches;
}

void Batches::draw(size_t count) {
  indices_.resize(count);
  // New seeds lie above those of the function's own estimate.
  for (int64_t& index : indices_)
    index =
        static_cast<int64_t>(traits_.sampled ? traits_.terms + (random_.bits() >> 2) : random_.below(traits_.terms));
}

void Batches::take(Range terms) {
  indices_.resize(terms.size());
  std::iota(indices_.begin(), indices_.end(), terms.begin);
}

double Batches::evaluate(ConstVector x, Vector gradient) {
  if (!std::isfinite(kernels::max_norm(x))) return kNaN;
  budget_.spend_call();
  const double value = evaluator_->evaluate_batch(x, indices_, gradient);
  if (!std::isfinite(value)) return kNaN;
  if (std::isfinite(kernels::max_norm(gradient))) return value;
  require_written("batch", "gradient", gradient);
  return kNaN;
}

// This is the line search of Schmidt, Le Roux and Bach, "Minimizing finite sums with the stochastic average gradient"
// (2017), section 4.6.
double Batches::estimate_smoothness(ConstVector x) {
  Buffer gradient(x.size());
  Buffer moved(x.size());
  const bool is_first = smoothness_ == 0;
  double estimate = smoothness_ / kSmoothnessFactor;
  bool has_evidence = false;
  for (size_t probe = 0; probe < kProbes; ++probe) {
    draw(size_);
    const double value = evaluate(x, gradient);
    const double squares = kernels::dot(gradient, gradient);
    if (std::isnan(value) || squares == 0) continue;
    // The first trial is far too long, unless the scales are extreme.
    if (estimate == 0)
      estimate = 1e-3 * std::min(squares / std::abs(value), std::sqrt(squares) / (1 + kernels::norm(x)));
    for (; squares / estimate > 1e-10 * std::abs(value) && estimate < 1e100;
         estimate *= is_first ? 2 : kSmoothnessFactor) {
      has_evidence = true;
      kernels::add_scaled(x, -1 / estimate, gradient, moved);
      if (evaluate(moved, {}) <= value - squares / (2 * estimate)) break;
    }
  }
  if (has_evidence) smoothness_ = estimate;
  return smoothness_;
}

}  // namespace thw::stochastic
