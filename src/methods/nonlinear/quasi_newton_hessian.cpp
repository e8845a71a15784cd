// BFGS updates  B + r r' / s'r - B s s'B / s'Bs  for a step s and the change r of the Lagrangian's gradient. The
// Lagrangian need not be convex, so r is moved toward B s until s'r >= 0.2 s'Bs, which is Powell's damping.
//
// A small B is dense. A large one is a diagonal and the terms of the last few updates.
#include <deque>

#include "kernels/vector.hpp"
#include "methods/nonlinear/lagrangian_hessian.hpp"

namespace thw {
namespace {

// Up to this order a dense factorization costs milliseconds.
constexpr size_t kLargestDenseUpdate = 200;
constexpr size_t kMemory = 8;
constexpr double kDamping = 0.2;

class QuasiNewtonHessian final : public LagrangianHessian {
 public:
  explicit QuasiNewtonHessian(const Rows& rows) : rows_(rows), dense_(rows.variables() <= kLargestDenseUpdate) {
    matrix_ = square_pattern(rows.variables(), dense_);
  }

  void learn(const Sample& from, const Sample& to, ConstVector y, double share) override {
    Pair pair{added(to.x, -1, from.x), added(rows_.lagrangian_gradient(to, y), -1, rows_.lagrangian_gradient(from, y))};
    // The change in a held variable's gradient says nothing of the curvature on the face that is being searched.
    for (size_t j = 0; j < pair.step.size(); ++j) {
      if (pair.step[j] == 0 && (to.x[j] == rows_.bounds_lower[j] || to.x[j] == rows_.bounds_upper[j]))
        pair.change[j] = 0;
    }
    const double seen = kernels::dot(pair.step, pair.change);
    double expected = kernels::dot(pair.step, multiply(pair.step));
    if (!std::isfinite(seen) || !(expected > 0) || !std::isnormal(expected)) return;
    // The updates soon raise a curvature that is too low, and are slow to lower one, so all of B shrinks with it.
    if (dense_ && seen > 0 && (!learned_ || seen < expected)) {
      const double factor = std::max(seen / expected, learned_ ? 0.5 : 1e-3);
      kernels::scale(factor, matrix_.values, matrix_.values);
      expected *= factor;
    }
    if (seen <= 0) {
      // Damping would pile curvature up along r, step after step. So B only changes along s, as the search suggests.
      kernels::scale(share < 1 ? std::min(1 / share, 1 / kDamping) : kDamping, multiply(pair.step), pair.change);
    } else if (seen < kDamping * expected) {
      const double kept = (1 - kDamping) * expected / (expected - seen);
      kernels::combine(kept, pair.change, 1 - kept, multiply(pair.step), pair.change);
    }
    learned_ = true;
    dense_ ? update_dense(pair) : update_limited(std::move(pair));
  }

  bool stiffen() override {
    if (!learned_) return false;
    restart();
    return true;
  }

  std::string_view name() const override { return "quasi-newton"; }

 private:
  struct Pair {
    Array step;
    Array change;
  };

  void restart() override {
    learned_ = false;
    pairs_.clear();
    set_diagonal(1);
  }

  void set_diagonal(double share) {
    terms_.clear();
    std::ranges::fill(matrix_.values, 0);
    add_to_diagonal(share);
  }

  void add_terms(const Pair& pair) {
    Array product = multiply(pair.step);
    Array change = pair.change;
    const double expected = kernels::dot(pair.step, product);
    const double seen = kernels::dot(pair.step, change);
    if (!(expected > 0 && seen > 0)) return;
    kernels::scale(1 / std::sqrt(expected), product, product);
    kernels::scale(1 / std::sqrt(seen), change, change);
    terms_.push_back({1, std::move(change)});
    terms_.push_back({-1, std::move(product)});
  }

  void update_dense(const Pair& pair) {
    add_terms(pair);
    for (const Term& term : terms_) {
      for (size_t i = 0; i < term.u.size(); ++i) {
        const Vector row = matrix_.line(i).of(Vector(matrix_.values));
        kernels::add_scaled(row, term.sign * term.u[i], term.u, row);
      }
    }
    terms_.clear();
  }

  // The diagonal has the mean curvature of the latest step.
  void update_limited(Pair pair) {
    Array weighted(pair.step.size());
    kernels::multiply(natural_, pair.step, weighted);
    set_diagonal(kernels::dot(pair.step, pair.change) / kernels::dot(pair.step, weighted));
    if (pairs_.size() == kMemory) pairs_.pop_front();
    pairs_.push_back(std::move(pair));
    for (const Pair& kept : pairs_) add_terms(kept);
  }

  const Rows& rows_;
  bool dense_;
  bool learned_ = false;
  std::deque<Pair> pairs_;
};

}  // namespace

std::unique_ptr<LagrangianHessian> make_quasi_newton_hessian(const Rows& rows) {
  return std::make_unique<QuasiNewtonHessian>(rows);
}

}  // namespace thw
