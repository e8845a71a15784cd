#include "engine/linear_system/residual_certifier.hpp"

#include <cmath>

#include "base/callback.hpp"
#include "kernels/chunks.hpp"
#include "linalg/matrix.hpp"

namespace thw {
namespace {

// The true residual is also computed after this many steps of a cycle, twice as many, and so on. That finds drift
// which the recurrence would never show, for a logarithmic number of products.
constexpr int64_t kFirstCheck = 64;
// The recurrence has drifted once the true measure is this many times its own.
constexpr double kDriftFactor = 2;

// A cycle after the first is near the limit of the arithmetic. It aims at this fraction of the tolerance, to leave room
// for rounding, and ends at the latest when it has reduced the measure by kRestartReduction.
constexpr double kRestartMargin = 0.25;
constexpr double kRestartReduction = 1e-4;

// The solve has stalled after this many cycles in a row that each leave more than kStagnantRatio of the best measure.
constexpr int kMaxStagnantCycles = 3;
constexpr double kStagnantRatio = 0.9;

// Negative curvature proves nothing unless it is this fraction of |A|, far above the rounding of a product.
constexpr double kMinNegativeCurvature = 1e-10;

// From a start near the solution, the size of the problem is this many times the first residual, but no less than this
// fraction of its size at 0.
constexpr double kWarmStartFactor = 1e3;
constexpr double kMinWeightedSize = 1e-7;

}  // namespace

ResidualCertifier::ResidualCertifier(Context& context, ConstVector start)
    : context_(context), oracle_(context), is_system_(context.problem.is_linear_system()) {
  base_.assign(start);
}

ConstVector ResidualCertifier::iterate() const {
  if (cycle_is_new()) return base_;
  if (!is_recomputed_) kernels::add_scaled(context_.workers, base_, scale_, correction_, iterate_);
  return iterate_;
}

double ResidualCertifier::measure_of(ConstVector residual) const {
  return is_system_ ? kernels::norm(residual) / rhs_norm_ : kernels::max_norm(context_.workers, residual);
}

void ResidualCertifier::keep_if_best() {
  if (!keeps_points_ || !std::isfinite(recomputed_.measure) || recomputed_.measure >= best_.measure) return;
  best_ = recomputed_;
  best_point_.assign(iterate());
}

void ResidualCertifier::recompute() {
  const ConstVector x = iterate();
  recomputed_.objective = oracle_.residual(x, residual_);
  recomputed_.measure = kernels::max_norm(x) < kInfinity ? measure_of(residual_) : kNaN;
  is_recomputed_ = true;
  keep_if_best();
}

void ResidualCertifier::recompute_if_needed() {
  if (is_recomputed_) return;
  oracle_.charge();
  recompute();
}

// The calling step goes on to move, so one more call must be left for the next iterate.
void ResidualCertifier::keep_iterate() {
  if (context_.budget.calls_left() >= 2) recompute_if_needed();
}

void ResidualCertifier::find_row_weights() {
  const MatrixPtr matrix = context_.problem.quadratic_matrix();
  if (!matrix || !matrix->has_entries()) return;
  row_weights_ = Buffer(base_.size());
  copy_diagonal(*matrix, row_weights_);
  for (double& weight : row_weights_) weight = weight != 0 ? 1 / std::sqrt(std::abs(weight)) : 0;
}

double ResidualCertifier::weighted_norm(ConstVector residual) const {
  if (row_weights_.empty()) return kernels::norm(residual);
  Buffer weighted(residual.size());
  kernels::multiply(row_weights_, residual, weighted);
  return kernels::norm(weighted);
}

// With the default tolerance the residual must also have fallen in the norm that no scaling of the variables changes.
bool ResidualCertifier::is_proven() {
  // That norm may be this many times the tolerance.
  constexpr double kSlack = 10;
  Budget& budget = context_.budget;
  if (!budget.meets_tolerance(recomputed_.measure)) return false;
  if (!budget.has_default_tolerance()) return true;
  const double excess = weighted_norm(residual_) / (kSlack * budget.stated_tolerance() * weighted_size_);
  if (!(excess > 1)) return true;
  budget.shrink_default_tolerance(recomputed_.measure / budget.stated_tolerance() / (2 * excess));
  return false;
}

void ResidualCertifier::begin() {
  if (context_.budget.has_default_tolerance()) find_row_weights();
  if (double objective = 0; oracle_.residual_at_zero(residual_, objective)) {
    weighted_size_ = weighted_norm(residual_);
    if (const double norm = kernels::norm(residual_); norm > 0) rhs_norm_ = norm;
    if (kernels::max_norm(base_) == 0) {
      recomputed_ = {objective, measure_of(residual_)};
      is_recomputed_ = true;
      keep_if_best();
    }
  }
  recompute_if_needed();
  if (!std::isfinite(recomputed_.measure)) {
    throw Ending{Status::kOracleFailed, fmt::format("the {} at the start is not finite", measure_name())};
  }
  // From a start that is far closer to the solution than 0 is, the residual must still fall, until it is a rounding
  // error.
  const double first = weighted_norm(residual_);
  weighted_size_ = weighted_size_ > 0
                       ? std::clamp(kWarmStartFactor * first, kMinWeightedSize * weighted_size_, weighted_size_)
                       : first;
  begin_cycle();
}

void ResidualCertifier::begin_cycle() {
  THW_INVARIANT(is_recomputed_);
  cycle_steps_ = 0;
  next_check_ = kFirstCheck;
  cycle_measure_ = recomputed_.measure;
  best_before_cycle_ = best_.measure;
  estimate_ = recomputed_;
  // The scale is a power of two, so that scaling rounds nothing.
  scale_ = std::ldexp(1.0, std::clamp(std::ilogb(kernels::max_norm(residual_)), -1000, 1000));
}

void ResidualCertifier::restart() {
  stagnant_cycles_ = best_.measure <= kStagnantRatio * best_before_cycle_ ? 0 : stagnant_cycles_ + 1;
  if (stagnant_cycles_ == kMaxStagnantCycles || !std::isfinite(recomputed_.measure)) {
    throw Ending{Status::kStalled,
                 "restarts no longer lower the true residual: rounding allows no less, or the matrix is singular"};
  }
  THW_INVARIANT(!cycle_is_new());
  ++restarts_;
  base_.swap(iterate_);
  correction_.fill(0);
  begin_cycle();
}

void ResidualCertifier::first_residual(Vector out) const { kernels::scale(1 / scale_, residual_, out); }

void ResidualCertifier::moved(ConstVector residual, double squares, double decrease) {
  ++cycle_steps_;
  is_recomputed_ = false;
  returns_best_ = false;
  estimate_.objective -= scale_ * decrease * scale_;
  estimate_.measure = is_system_ ? std::sqrt(squares) * (scale_ / rhs_norm_) : scale_ * measure_of(residual);
}

Standing ResidualCertifier::standing() const {
  const Score& score = is_recomputed_ ? recomputed_ : estimate_;
  return {score.objective, score.measure, iterate()};
}

bool ResidualCertifier::is_answered() {
  const Budget& budget = context_.budget;
  const double goal = restarts_ == 0
                          ? std::max(budget.tolerance(), kEpsilon * cycle_measure_)
                          : std::max(kRestartMargin * budget.tolerance(), kRestartReduction * cycle_measure_);
  // A growth by 1 / epsilon has wiped out the residual that the cycle began with.
  const bool cycle_is_over = estimate_.measure <= goal || !(kEpsilon * estimate_.measure < cycle_measure_);
  const bool check_is_due = cycle_steps_ >= next_check_;
  if (!is_recomputed_ && !cycle_is_over && !check_is_due && !(estimate_.objective < budget.target())) return false;

  recompute_if_needed();
  if (is_proven()) return true;
  if (recomputed_.objective <= budget.target() && std::isfinite(recomputed_.objective))
    budget.end(Status::kTargetReached);
  if (recomputed_.measure == 0) throw Ending{Status::kStalled, "no step makes further progress"};
  if (cycle_is_new()) return false;
  if (check_is_due) next_check_ *= 2;
  if (cycle_is_over || (check_is_due && !(recomputed_.measure <= kDriftFactor * estimate_.measure))) restart();
  return false;
}

void ResidualCertifier::end_on_curvature(ConstVector direction, ConstVector product) {
  const double length = kernels::norm(direction);
  const double curvature = kernels::dot(direction, product) / length / length;
  if (!is_system_ && curvature < 0) {
    // One step of the power method estimates |A|, even from a product that is only rounding.
    Buffer unit(product.size());
    Buffer image(product.size());
    kernels::scale(1 / kernels::norm(product), product, unit);
    oracle_.multiply(unit, image);
    if (-curvature > kMinNegativeCurvature * kernels::norm(image)) {
      kernels::scale(1 / length, direction, unit);
      ray_ = std::move(unit);
      ray_curvature_ = curvature;
      throw Ending{
          Status::kUnbounded,
          fmt::format("the Hessian is not positive definite: its curvature along certificate.direction is {:.3g}",
                      curvature)};
    }
  }
  throw Ending{Status::kStalled, fmt::format("the matrix is not positive definite: its curvature along a search "
                                             "direction is {:.3g}, and minres is the method for that",
                                             curvature)};
}

Ending ResidualCertifier::conclude(Ending cause) {
  Budget& budget = context_.budget;
  if (!is_recomputed_ && !oracle_.was_cut_off() && budget.calls_left() > 0) {
    budget.spend_reserved_call();
    try {
      recompute();
    } catch (const CallbackExit& exit) {
      cause = {exit.asked_to_stop() ? Status::kStopped : Status::kOracleFailed, exit.what()};
    }
  }
  const Status status = cause.status;
  if (!is_recomputed_) {
    if (!cycle_is_new()) {
      cause.message +=
          fmt::format("; the {} was not recomputed, and is about {:.3g}", measure_name(), estimate_.measure);
    }
    return cause;
  }
  // At a limit the last iterate is the best in the norm that the method minimizes.
  returns_best_ = std::isfinite(best_.measure) && (status == Status::kStalled || !std::isfinite(recomputed_.measure));
  const double measure = (returns_best_ ? best_ : recomputed_).measure;
  const bool cut_off = status == Status::kStopped || status == Status::kOracleFailed || status == Status::kUnbounded;
  if (!cut_off && (returns_best_ ? !budget.has_default_tolerance() && budget.meets_tolerance(measure) : is_proven())) {
    return {Status::kConverged,
            fmt::format("the {} is {:.3g}, within tolerance = {}", measure_name(), measure, budget.tolerance())};
  }
  if (std::isfinite(measure)) cause.message += fmt::format("; the {} is {:.3g}", measure_name(), measure);
  if (status == Status::kStalled) cause.message += fmt::format(" and tolerance = {}", budget.tolerance());
  return cause;
}

void ResidualCertifier::report(Result& result) const {
  const Score score = returns_best_ ? best_ : is_recomputed_ ? recomputed_ : Score{};
  result.set("restarts", restarts_);
  result.set("objective", score.objective);
  result.set("measure", score.measure);
  result.set_array("x", returns_best_ ? ConstVector(best_point_) : iterate());
  result.set_text("certificate.kind", !ray_.empty() ? "negative_curvature" : is_system_ ? "residual" : "gradient");
  result.set(is_system_ ? "certificate.relative_residual" : "certificate.stationarity", score.measure);
  result.set("certificate.tolerance", context_.budget.tolerance());
  if (ray_.empty()) return;
  result.set_array("certificate.direction", ray_);
  result.set("certificate.curvature", ray_curvature_);
}

}  // namespace thw
