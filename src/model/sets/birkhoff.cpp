// The Birkhoff polytope is the set of doubly stochastic matrices. The projection of Y on it is X = max(Y - u1' - 1v',
// 0) for the dual variables u and v at which all rows and columns sum to 1. They minimize the piecewise quadratic |X|^2
// / 2 + 1'u + 1'v, and a damped semismooth Newton method finds them in few steps.
#include <cmath>

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "model/sets/assignment.hpp"
#include "model/sets/catalog.hpp"
#include "model/sets/parts.hpp"
#include "model/sets/threshold.hpp"

namespace thw::sets {
namespace {

// The projection fails after this many Newton steps.
constexpr int kMaxNewtonSteps = 500;
// Near rounding level the error may stop falling, but a step that crosses a kink also makes little progress. The method
// therefore takes this many steps there before it stops.
constexpr int kMaxFinalSteps = 8;
// The line search takes at most this many bisections.
constexpr int kMaxTrials = 60;

// A vector of 2 * order entries holds one entry for each row, followed by one for each column.
class BirkhoffProjection {
 public:
  // `z` holds Y on entry, and Y - u1' - 1v' from then on. Updating it in place, instead of recomputing it, keeps the
  // last steps accurate.
  BirkhoffProjection(size_t order, Vector z)
      : n_(order), z_(z), excess_(2 * order), direction_(2 * order), trial_(2 * order) {}

  void run() {
    start();
    const double rounding = 4 * kEpsilon * std::sqrt(static_cast<double>(n_));
    int steps_near_rounding = 0;
    for (int step = 0;; ++step) {
      measure(0, excess_);
      const double error = kernels::max_norm(excess_);
      if (error <= rounding || (error <= 100 * rounding && ++steps_near_rounding > kMaxFinalSteps)) break;
      if (step == kMaxNewtonSteps)
        fail(ErrorCode::kNumerical, "the projection on the Birkhoff polytope stalled with sums off by {:.3g}", error);
      find_direction(error);
      move(step_length());
    }
    for (double& entry : z_) entry = std::max(entry, 0.0);
  }

 private:
  // Initializes u and v. The dual prices of the best assignment are within a bounded distance of them, however large Y
  // is.
  void start() {
    const auto [lowest, highest] = std::ranges::minmax(z_);
    if (highest - lowest > 1) {
      kernels::scale(-1, z_, z_);
      const Assignment best = solve_assignment(n_, z_);
      for (size_t j = 0; j < n_; ++j) {
        for (size_t i = 0; i < n_; ++i) at(i, j) = std::min(best.row_prices[i] - at(i, j) + best.col_prices[j], 0.0);
        at(best.row_of[j], j) = 0;
      }
    }
    for (size_t j = 0; j < n_; ++j) {
      const Vector column = z_.subspan(j * n_, n_);
      const Threshold threshold = threshold_of(column, 1);
      for (double& entry : column) entry = (entry - threshold.top) - threshold.offset;
    }
  }

  // Writes the row and column sums minus 1, after a step of this length.
  void measure(double length, Vector excess) {
    kernels::fill(0, excess);
    for (size_t j = 0; j < n_; ++j) {
      double sum = 0;
      for (size_t i = 0; i < n_; ++i) {
        const double entry = std::max(at(i, j) - length * (direction_[i] + direction_[n_ + j]), 0.0);
        excess[i] += entry;
        sum += entry;
      }
      excess[n_ + j] = sum;
    }
    for (double& entry : excess) entry -= 1;
  }

  // Solves for the Newton direction by conjugate gradients with a Jacobi preconditioner. The Hessian is the signless
  // Laplacian of the bipartite graph of X's nonzeros, plus damping.
  void find_direction(double error) {
    Buffer diagonal(2 * n_);
    // Rounding gives the excess a component in the Hessian's null space, which less damping would amplify.
    diagonal.fill(std::clamp(0.01 * error, 1e-6, 0.01));
    edges_.clear();
    for (size_t j = 0; j < n_; ++j) {
      for (size_t i = 0; i < n_; ++i) {
        if (at(i, j) <= 0) continue;
        edges_.emplace_back(static_cast<int32_t>(i), static_cast<int32_t>(n_ + j));
        ++diagonal[i];
        ++diagonal[n_ + j];
      }
    }
    Buffer residual{ConstVector(excess_)};
    Buffer search(2 * n_);
    Buffer work(2 * n_);
    direction_.fill(0);
    double previous = 1;
    const double goal = std::clamp(error, 1e-4, 1e-2) * error;
    for (size_t k = 0; k < 8 * n_ && kernels::max_norm(residual) > goal; ++k) {
      for (size_t i = 0; i < 2 * n_; ++i) work[i] = residual[i] / diagonal[i];
      const double size = kernels::dot(work, residual);
      kernels::add_scaled(work, size / previous, search, search);
      previous = size;
      kernels::multiply(diagonal, search, work);
      for (const auto& [row, col] : edges_) {
        work[row] += search[col];
        work[col] += search[row];
      }
      const double length = size / kernels::dot(search, work);
      kernels::add_scaled(direction_, length, search, direction_);
      kernels::add_scaled(residual, -length, work, residual);
    }
  }

  // The rate of descent, direction'excess, falls along the line. Bisection finds where at most a tenth of it is left.
  double step_length() {
    const double first = kernels::dot(direction_, excess_);
    double low = 0;
    double high = 1;
    double length = 1;
    for (int trial = 0; trial < kMaxTrials; ++trial) {
      measure(length, trial_);
      const double rate = kernels::dot(direction_, trial_);
      if (length == 1 && (rate >= 0 || kernels::norm(trial_) <= 0.1 * kernels::norm(excess_))) return 1;
      if (rate >= 0 && rate <= 0.1 * first) return length;
      (rate > 0 ? low : high) = length;
      length = (low + high) / 2;
    }
    return length;
  }

  void move(double length) {
    for (size_t j = 0; j < n_; ++j) {
      for (size_t i = 0; i < n_; ++i) at(i, j) -= length * (direction_[i] + direction_[n_ + j]);
    }
  }

  double& at(size_t row, size_t col) { return z_[col * n_ + row]; }

  size_t n_;
  Vector z_;
  Buffer excess_;
  Buffer direction_;
  Buffer trial_;
  std::vector<std::pair<int32_t, int32_t>> edges_;
};

class BirkhoffPolytope final : public Set {
 public:
  explicit BirkhoffPolytope(size_t order)
      : Set(checked_product(order, order), {.name = "Birkhoff polytope",
                                            .projection = true,
                                            .linear_minimization = true,
                                            .polytope = true,
                                            .bounded = true,
                                            .diameter = std::sqrt(2 * static_cast<double>(order))}),
        order_(order) {}

  double violation(ConstVector x) const override {
    double worst = std::max(0.0, -std::ranges::min(x));
    Buffer row_sums(order_);
    for (size_t j = 0; j < order_; ++j) {
      const ConstVector column = x.subspan(j * order_, order_);
      worst = std::max(worst, std::abs(kernels::sum(column) - 1));
      kernels::add_scaled(row_sums, 1, column, row_sums);
    }
    for (const double sum : row_sums) worst = std::max(worst, std::abs(sum - 1));
    return worst;
  }

  void project(ConstVector y, Vector out) const override {
    if (std::isnan(kernels::max_norm(y))) return kernels::fill(kNaN, out);
    copy_entries(y, out);
    BirkhoffProjection(order_, out).run();
  }

  void minimize_linear(ConstVector cost, Vertex& out) const override {
    const Assignment best = solve_assignment(order_, cost);
    out.values.assign(order_, 1);
    out.indices.resize(order_);
    for (size_t j = 0; j < order_; ++j) out.indices[j] = static_cast<int32_t>(j * order_ + best.row_of[j]);
  }

 private:
  size_t order_;
};

}  // namespace

SetPtr birkhoff_polytope(size_t order) { return std::make_shared<BirkhoffPolytope>(order); }

}  // namespace thw::sets
