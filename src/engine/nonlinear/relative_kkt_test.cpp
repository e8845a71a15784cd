#include "engine/nonlinear/relative_kkt_test.hpp"

#include <cmath>

#include "base/random.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// A Lagrangian may be linear, and then every probe finds it lower. So the fraction below which a derivative needs no
// probe is larger than without constraints.
constexpr double kSettledShare = 1e-5;
constexpr double kNegligibleRatio = 1e-2;
constexpr double kFirstChangeShare = 1e-6;

}  // namespace

void RelativeKktTest::observe(const NlpIterate& at) {
  const Rows& rows = oracle_.rows();
  Array terms(rows.count());
  rows.for_each_entry([&](size_t i, size_t j, size_t k) { terms[i] += std::abs(at.jacobian[k] * at.x[j]); });
  for (size_t i = 0; i < terms.size(); ++i)
    row_sizes_[i] = std::max({row_sizes_[i], terms[i], std::abs(rows.excess(at, i))});
  scale_free_.observe(at.value, at.gradient);
  // Under constraints the objective may end at the 0 where it began, and its scale then comes from the way there. A
  // step that overshoots can make the objective arbitrarily large, so only the first change counts.
  const double change = std::abs(at.value - scale_free_.first_value());
  if (std::isnormal(change) && !std::exchange(has_changed_, true))
    scale_free_.set_least_scale(kFirstChangeShare * change);
}

// No variable moves by more than its size, or by more than 1, so neither small units nor a shift inflate the sizes.
void RelativeKktTest::look_around(const NlpIterate& start) {
  Random random(start.x.size());
  Array x(start.x.size());
  for (size_t j = 0; j < x.size(); ++j) {
    const double share = random.uniform() - 0.5;
    x[j] = std::min(1.0, std::abs(start.x[j])) * (share + std::copysign(0.5, share));
  }
  kernels::step_in_box(oracle_.rows().box(), start.x, 1, x, x);
  const NlpIteratePtr nearby = oracle_.evaluate(std::move(x));
  if (!nearby) return;
  scale_free_ = {};
  has_changed_ = false;
  observe(*nearby);
  observe(start);
}

bool RelativeKktTest::is_feasible(const NlpIterate& at) const {
  const Rows& rows = oracle_.rows();
  for (size_t i = 0; i < rows.count(); ++i) {
    if (std::abs(rows.excess(at, i)) > 10 * tolerance_ * row_sizes_[i] + rows.rounding_error(at, i)) return false;
  }
  return true;
}

bool RelativeKktTest::is_stationary(const NlpIterate& at, ConstVector multipliers) {
  const Rows& rows = oracle_.rows();
  Array slopes = rows.lagrangian_gradient(at, multipliers);
  // If the objective lacks a variable, a multiplier that tends to 0 makes up that variable's whole derivative, which is
  // then never small in relative terms. So the derivatives are also computed without such multipliers.
  Array essential(multipliers.begin(), multipliers.end());
  for (size_t i = 0; i < rows.count(); ++i) {
    if (row_sizes_[i] > 0 &&
        std::abs(essential[i]) * row_sizes_[i] <= kSettledShare * scale_free_.objective_scale(at.value))
      essential[i] = 0;
  }
  const Array others = rows.lagrangian_gradient(at, essential);
  // A slope that is not negligible keeps its sign, since the probe must descend on the Lagrangian with all multipliers.
  for (size_t j = 0; j < slopes.size(); ++j) {
    const double ratio = others[j] / slopes[j];
    if (ratio > -kNegligibleRatio && ratio < 1) slopes[j] = others[j];
  }
  // An interior method stops short of its bounds by as much as the complementarity allows.
  const double allowance = 2 * tolerance_ * scale_free_.objective_scale(at.value);
  ScaleFreeTest::drop_held_slopes(rows.box(), at.x, allowance, slopes);
  const auto value_after = [&](ConstVector move) {
    Array x(move.size());
    kernels::step_in_box(rows.box(), at.x, 1, move, x);
    const NlpIteratePtr moved = oracle_.evaluate_rows(std::move(x));
    if (!moved) return kInfinity;
    // Where the objective must not be evaluated, the probe counts as a decrease.
    for (size_t i = rows.equalities; keeps_inside_ && i < rows.count(); ++i) {
      if (rows.excess(*moved, i) != 0) return std::numeric_limits<double>::lowest() / 2;
    }
    double value = oracle_.objective().probe(moved->x);
    for (size_t i = 0; i < rows.count(); ++i) value -= multipliers[i] * (moved->rows[i] - at.rows[i]);
    return value;
  };
  Array terms(at.x.size());
  rows.for_each_entry([&](size_t i, size_t j, size_t k) { terms[j] += std::abs(multipliers[i] * at.jacobian[k]); });
  const bool has_no_rows = rows.count() == 0;
  const FunctionTraits& traits = oracle_.objective().traits();
  return scale_free_.examine({.x = at.x,
                              .value = at.value,
                              .slopes = slopes,
                              .terms = terms,
                              .value_after = value_after,
                              .may_be_plateau = has_no_rows && !traits.convex,
                              .may_be_kink = traits.piecewise &&
                                             kernels::max_norm(multipliers) <= tolerance_ * scale_free_.largest_slope(),
                              .settled_share = kSettledShare}) == ScaleFreeTest::Verdict::kPassed;
}

bool RelativeKktTest::passes(const NlpIterate& at, ConstVector multipliers, bool has_stalled) {
  if (!is_feasible(at)) return false;
  // A constant objective leaves only feasibility to be judged.
  if (scale_free_.largest_slope() == 0 && oracle_.rows().count() > 0 && !oracle_.objective().traits().piecewise)
    return true;
  const KktResiduals found = kkt_residuals(oracle_.rows(), at, multipliers);
  double share = scale_free_.gap_share(at.value, at.x, has_stalled);
  // A strictly feasible method ends with a gap about as large as is allowed, so it is allowed less.
  if (keeps_inside_ && share < 1 && !has_stalled) share /= 4;
  if (found.complementarity > tolerance_ * share * std::max(1.0, std::abs(at.value))) return false;
  return is_stationary(at, multipliers);
}

}  // namespace thw
