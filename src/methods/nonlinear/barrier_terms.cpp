#include "methods/nonlinear/barrier_terms.hpp"

namespace thw {
namespace {

// By the fraction-to-the-boundary rule, a step leaves each slack at least this fraction of its size.
constexpr double kMinSlackFraction = 0.01;
// Each dual z stays within this factor of mu / s.
constexpr double kDualSpread = 1e3;

}  // namespace

bool is_fixed(double lower, double upper) { return std::nextafter(lower, kInfinity) >= upper; }

BarrierTerms::BarrierTerms(const Rows& rows) {
  const auto add = [&](size_t index, double lower, double upper) {
    if (is_fixed(lower, upper)) return;
    if (std::isfinite(lower)) inequalities_.push_back({index, 1, lower});
    if (std::isfinite(upper)) inequalities_.push_back({index, -1, upper});
  };
  for (size_t j = 0; j < rows.variables(); ++j) add(j, rows.bounds_lower[j], rows.bounds_upper[j]);
  for (size_t i = rows.equalities; i < rows.count(); ++i) add(rows.variables() + i, rows.lower[i], rows.upper[i]);
}

void BarrierTerms::begin(ConstVector values, const Scales& scales, double mu, double cutoff) {
  THW_INVARIANT(values.size() == scales.variables.size() + scales.rows.size());
  const size_t n = scales.variables.size();
  for (Inequality& inequality : inequalities_) {
    const double size = inequality.index < n ? scales.variables[inequality.index] : scales.rows[inequality.index - n];
    inequality.cutoff = cutoff * std::max(size, inequality.slack(values));
    inequality.dual = mu / inequality.slack(values);
  }
}

double BarrierTerms::value(ConstVector values, double mu) const {
  double sum = 0;
  for (const Inequality& inequality : inequalities_) {
    const double slack = inequality.slack(values);
    const double beyond = std::clamp(slack / inequality.cutoff - 1, 0.0, 1.0);
    sum -= std::log(std::min(slack, inequality.cutoff)) + beyond * (1 - beyond / 2);
  }
  return mu * sum;
}

Array BarrierTerms::primal_multipliers(ConstVector values, double mu) const {
  Array out(values.size());
  for (const Inequality& inequality : inequalities_)
    out[inequality.index] += inequality.sign * mu * inequality.barrier_slope(inequality.slack(values));
  return out;
}

Array BarrierTerms::weights(ConstVector values) const {
  Array out(values.size());
  for (const Inequality& inequality : inequalities_)
    out[inequality.index] += inequality.weight(inequality.slack(values));
  return out;
}

double BarrierTerms::fraction_to_boundary(ConstVector values, ConstVector change) const {
  double step = 1;
  for (const Inequality& inequality : inequalities_) {
    const double loss = -inequality.sign * change[inequality.index];
    if (loss > 0) step = std::min(step, (1 - kMinSlackFraction) * inequality.slack(values) / loss);
  }
  return step;
}

// A curved row may come somewhat closer to its bound than its linearization was allowed to.
bool BarrierTerms::keeps_distance(ConstVector from, ConstVector to) const {
  return std::ranges::all_of(inequalities_,
                             [&](const Inequality& s) { return s.slack(to) > kMinSlackFraction / 2 * s.slack(from); });
}

double BarrierTerms::multiplier_change(ConstVector values, ConstVector change, double mu) const {
  double sum = 0;
  for (const Inequality& inequality : inequalities_) {
    const double slack = inequality.slack(values);
    sum += std::pow(inequality.weight(slack) * change[inequality.index] * std::min(slack, inequality.cutoff) / mu, 2);
  }
  return sum;
}

void BarrierTerms::update_duals(ConstVector values, ConstVector change, ConstVector reached, double mu) {
  for (Inequality& inequality : inequalities_) {
    const double slack = inequality.slack(values);
    const double predicted =
        mu * inequality.barrier_slope(slack) - inequality.weight(slack) * inequality.sign * change[inequality.index];
    const double central = mu / std::min(inequality.slack(reached), inequality.cutoff);
    // A prediction that is not positive says only that z should fall.
    const double kept = std::max(predicted, std::min(central, inequality.dual));
    inequality.dual = std::clamp(kept, central / kDualSpread, central * kDualSpread);
  }
}

}  // namespace thw
