// The BFGS update is B + r r' / s'r - B s s'B / s'Bs, for a step s and the change r of the Lagrangian's gradient. The
// Lagrangian need not be convex, so r is moved toward B s until s'r >= 0.2 s'Bs, which is Powell's damping (Nocedal and
// Wright, 2006, section 18.3). B therefore stays positive definite.
//
// A small B is dense. A large one is a diagonal and the terms of the last few updates.
#include "kernels/vector.hpp"
#include "methods/nonlinear/lagrangian_hessian.hpp"

namespace thw {
namespace {

// Up to this order a dense factorization costs milliseconds.
constexpr size_t kLargestDenseUpdate = 200;
// A larger B keeps this many updates.
constexpr size_t kMemory = 8;
// This is the threshold of Powell's damping.
constexpr double kDamping = 0.2;

// A dense B is scaled down by no more than these factors, at the first update and at each later one.
constexpr double kMinFirstScaling = 1e-3;
constexpr double kMinScaling = 0.5;

class QuasiNewtonHessian final : public LagrangianHessian {
 public:
  explicit QuasiNewtonHessian(const Rows& rows) : rows_(rows), dense_(rows.variables() <= kLargestDenseUpdate) {
    matrix_ = square_pattern(rows.variables(), dense_);
  }

  void learn(const NlpIterate& from, const NlpIterate& to, ConstVector y, double step_length) override {
    Pair& pair = latest_;
    kernels::add_scaled(to.x, -1, from.x, pair.step);
    kernels::add_scaled(to.gradient, -1, from.gradient, pair.change);
    rows_.for_each_entry(
        [&](size_t i, size_t j, size_t k) { pair.change[j] -= (to.jacobian[k] - from.jacobian[k]) * y[i]; });
    // The change in the gradient of a variable at an active bound says nothing of the curvature on the current face.
    for (size_t j = 0; j < pair.step.size(); ++j) {
      if (pair.step[j] == 0 && (to.x[j] == rows_.bounds_lower[j] || to.x[j] == rows_.bounds_upper[j]))
        pair.change[j] = 0;
    }
    const double observed = kernels::dot(pair.step, pair.change);
    multiply(pair.step, product_);
    double predicted = kernels::dot(pair.step, product_);
    if (!std::isfinite(observed) || !(predicted > 0) || !std::isnormal(predicted)) return;
    // The updates soon raise a curvature that is too low, but are slow to lower one that is too high, so all of B is
    // scaled down to the observed curvature.
    if (dense_ && observed > 0 && (!is_updated_ || observed < predicted)) {
      const double factor = std::max(observed / predicted, is_updated_ ? kMinScaling : kMinFirstScaling);
      kernels::scale(factor, matrix_.values, matrix_.values);
      kernels::scale(factor, product_, product_);
      predicted *= factor;
    }
    if (observed <= 0) {
      // Damping would add curvature along r at step after step. So B only changes along s, as the step length suggests.
      kernels::scale(step_length < 1 ? std::min(1 / step_length, 1 / kDamping) : kDamping, product_, pair.change);
    } else if (observed < kDamping * predicted) {
      const double kept = (1 - kDamping) * predicted / (predicted - observed);
      kernels::combine(kept, pair.change, 1 - kept, product_, pair.change);
    }
    is_updated_ = true;
    dense_ ? update_dense() : update_limited(pair);
  }

  bool regularize() override {
    if (!is_updated_) return false;
    restart();
    return true;
  }

  void restart() override {
    is_updated_ = false;
    pairs_.clear();
    set_diagonal(1);
  }

  std::string_view name() const override { return "quasi-newton"; }

 private:
  struct Pair {
    Array step;
    Array change;
  };

  void set_diagonal(double multiple) {
    terms_.clear();
    std::ranges::fill(matrix_.values, 0);
    add_to_diagonal(multiple);
  }

  void add_terms(const Pair& pair) {
    Array product = multiply(pair.step);
    Array change = pair.change;
    const double predicted = kernels::dot(pair.step, product);
    const double observed = kernels::dot(pair.step, change);
    if (!(predicted > 0 && observed > 0)) return;
    kernels::scale(1 / std::sqrt(predicted), product, product);
    kernels::scale(1 / std::sqrt(observed), change, change);
    terms_.push_back({1, std::move(change)});
    terms_.push_back({-1, std::move(product)});
  }

  void update_dense() {
    const double predicted = kernels::dot(latest_.step, product_);
    const double observed = kernels::dot(latest_.step, latest_.change);
    if (!(predicted > 0 && observed > 0)) return;
    for (const auto& [u, curvature] : {std::pair(&latest_.change, observed), std::pair(&product_, -predicted)}) {
      kernels::scale(1 / std::sqrt(std::abs(curvature)), *u, *u);
      for (size_t i = 0; i < u->size(); ++i) {
        const Vector row = matrix_.line(i).of(Vector(matrix_.values));
        kernels::add_scaled(row, curvature > 0 ? (*u)[i] : -(*u)[i], *u, row);
      }
    }
  }

  // The diagonal has the mean curvature of the latest step.
  void update_limited(Pair pair) {
    Array weighted(pair.step.size());
    kernels::multiply(reference_curvature_, pair.step, weighted);
    set_diagonal(kernels::dot(pair.step, pair.change) / kernels::dot(pair.step, weighted));
    if (pairs_.size() == kMemory) pairs_.erase(pairs_.begin());
    pairs_.push_back(std::move(pair));
    for (const Pair& kept : pairs_) add_terms(kept);
    THW_INVARIANT(pairs_.size() <= kMemory && terms_.size() <= 2 * pairs_.size());
  }

  const Rows& rows_;
  bool dense_;
  bool is_updated_ = false;
  std::vector<Pair> pairs_;
  // These are the pair that is being learned, and B times its step.
  Pair latest_{Array(rows_.variables()), Array(rows_.variables())};
  Array product_ = Array(rows_.variables());
};

}  // namespace

std::unique_ptr<LagrangianHessian> make_quasi_newton_hessian(const Rows& rows) {
  return std::make_unique<QuasiNewtonHessian>(rows);
}

}  // namespace thw
