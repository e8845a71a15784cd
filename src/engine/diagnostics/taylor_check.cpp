#include "engine/diagnostics/taylor_check.hpp"

#include "base/error.hpp"
#include "base/random.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// Up to this many columns are each examined. Among more, the worst is found by bisection, in a logarithmic number of
// calls.
constexpr size_t kExhaustiveColumns = 200;

// These steps are relative to a variable's typical size. One below kSmallVariable is also tried at its own size.
constexpr std::array kSteps{1e-2, 1e-4, 1e-6};
constexpr double kSmallVariable = 0.1;

// An entry may miss by this multiple of the error of the differences, plus these fractions of itself and of its column.
constexpr double kErrorSafetyFactor = 10;
constexpr double kEntryTolerance = 1e-6;
constexpr double kColumnTolerance = 1e-9;

class TaylorCheck {
 public:
  TaylorCheck(ConstVector x, size_t outputs, kernels::VectorFunction map, LinearMap derivative)
      : x_(x), outputs_(outputs), map_(map), derivative_(derivative) {
    Random(1).fill_direction(weights_);
    if (!map(x, center_)) fail(ErrorCode::kNumerical, "x is outside the domain");
  }

  TaylorVerdict run() {
    Range block{0, x_.size()};
    while (block.size() > kExhaustiveColumns) {
      const Range left{block.begin, block.begin + block.size() / 2};
      const Range right{left.end, block.end};
      block = examine(left).excess >= examine(right).excess ? left : right;
    }
    Finding worst{-1, {}};
    for (size_t j = block.begin; j < block.end; ++j) {
      const Finding finding = examine({j, j + 1});
      if (finding.excess > worst.excess) worst = finding;
    }
    worst.verdict.passed = worst.excess <= 1;
    worst.verdict.order = remainder_order();
    return worst.verdict;
  }

 private:
  struct Finding {
    // This is the discrepancy divided by the one that is allowed.
    double excess;
    TaylorVerdict verdict;
  };

  void set_direction(Range block, bool own_size) {
    direction_.fill(0);
    for (size_t j = block.begin; j < block.end; ++j) {
      direction_[j] = weights_[j] * (own_size && x_[j] != 0 ? std::abs(x_[j]) : kernels::typical_size(x_[j]));
    }
  }

  bool evaluate_at(double step, Vector out) {
    kernels::add_scaled(x_, step, direction_, moved_);
    return map_(moved_, out);
  }

  bool central(double step, Vector out) {
    return kernels::central_difference([this](double t, Vector values) { return evaluate_at(t, values); }, step, ahead_,
                                       behind_, out);
  }

  // Keeps for each row the extrapolated difference with the least error, as a slope per `unit`.
  void refine(double step, double unit) {
    if (!central(step, coarse_) || !central(step / 2, fine_)) return;
    for (size_t i = 0; i < slopes_.size(); ++i) {
      const double rounding = 4 * kEpsilon * (std::abs(ahead_[i]) + std::abs(behind_[i])) / step;
      const double error = (std::abs(fine_[i] - coarse_[i]) + rounding) / std::abs(unit);
      if (!(error < errors_[i])) continue;
      errors_[i] = error;
      slopes_[i] = (fine_[i] + kernels::richardson_correction(coarse_[i], fine_[i])) / unit;
    }
  }

  Finding examine(Range block) {
    errors_.fill(kInfinity);
    const bool single = block.size() == 1;
    for (const bool own_size : {true, false}) {
      if (own_size && !(single && x_[block.begin] != 0 && std::abs(x_[block.begin]) < kSmallVariable)) continue;
      set_direction(block, own_size);
      for (const double step : kSteps) refine(step, single ? direction_[block.begin] : 1);
    }
    if (errors_[0] == kInfinity)
      fail(ErrorCode::kNumerical, "x[{}] is too near the edge of the domain to take differences", block.begin);
    if (single) direction_[block.begin] = 1;
    derivative_(direction_, claimed_);
    // Cancellation inside F leaves an error in proportion to the whole column.
    const double floor = kColumnTolerance * std::max(kernels::max_norm(slopes_), 1e-3 * kernels::max_norm(center_)) +
                         std::numeric_limits<double>::min();
    Finding worst{-1, {}};
    for (size_t i = 0; i < slopes_.size(); ++i) {
      const double miss = std::abs(claimed_[i] - slopes_[i]) /
                          (kErrorSafetyFactor * errors_[i] + kEntryTolerance * std::abs(slopes_[i]) + floor);
      const double excess = std::isnan(miss) ? kInfinity : miss;
      if (excess > worst.excess) worst = {excess, {true, kNaN, i, block.begin, claimed_[i], slopes_[i]}};
    }
    return worst;
  }

  // Estimates the order from the two shortest steps whose remainder is above rounding. A linear map has no such step,
  // and counts as order 2.
  double remainder_order() {
    set_direction({0, x_.size()}, true);
    derivative_(direction_, claimed_);
    double order = 2;
    double earlier = kNaN;
    for (int power = 2; power <= 8; ++power) {
      const double step = std::pow(10.0, -power);
      if (!evaluate_at(step, ahead_)) continue;
      // A remainder counts only if it is a thousand times the rounding error of its terms.
      const double rounding = 1e3 * kEpsilon * kernels::norm(ahead_);
      kernels::add_scaled(ahead_, -1, center_, ahead_);
      kernels::add_scaled(ahead_, -step, claimed_, ahead_);
      const double remainder = kernels::norm(ahead_);
      if (remainder <= rounding + 1e3 * kEpsilon * kernels::norm(claimed_)) break;
      if (!std::isnan(earlier)) order = std::log10(earlier / remainder);
      earlier = remainder;
    }
    return order;
  }

  ConstVector x_;
  size_t outputs_;
  kernels::VectorFunction map_;
  LinearMap derivative_;
  Buffer weights_{x_.size()};
  Buffer direction_{x_.size()};
  Buffer moved_{x_.size()};
  Buffer center_{outputs_};
  Buffer claimed_{outputs_};
  Buffer ahead_{outputs_};
  Buffer behind_{outputs_};
  Buffer coarse_{outputs_};
  Buffer fine_{outputs_};
  Buffer slopes_{outputs_};
  Buffer errors_{outputs_};
};

}  // namespace

TaylorVerdict taylor_check(ConstVector x, size_t outputs, kernels::VectorFunction map, LinearMap derivative) {
  return TaylorCheck(x, outputs, map, derivative).run();
}

}  // namespace thw
