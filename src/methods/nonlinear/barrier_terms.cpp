#include "methods/nonlinear/barrier_terms.hpp"

namespace thw {
namespace {

constexpr double kKeptShare = 0.01;
// z stays within this factor of mu / s.
constexpr double kDualSpread = 1e3;

}  // namespace

bool is_pinned(double lower, double upper) { return std::nextafter(lower, kInfinity) >= upper; }

BarrierTerms::BarrierTerms(const Rows& rows) {
  const auto add = [&](size_t index, double lower, double upper) {
    if (is_pinned(lower, upper)) return;
    if (std::isfinite(lower)) sides_.push_back({index, 1, lower});
    if (std::isfinite(upper)) sides_.push_back({index, -1, upper});
  };
  for (size_t j = 0; j < rows.variables(); ++j) add(j, rows.bounds_lower[j], rows.bounds_upper[j]);
  for (size_t i = rows.equalities; i < rows.count(); ++i) add(rows.variables() + i, rows.lower[i], rows.upper[i]);
}

void BarrierTerms::begin(ConstVector values, const Scales& scales, double mu, double reach) {
  const size_t n = scales.variables.size();
  for (Side& side : sides_) {
    const double size = side.index < n ? scales.variables[side.index] : scales.rows[side.index - n];
    side.reach = reach * std::max(size, side.slack(values));
    side.dual = mu / side.slack(values);
  }
}

double BarrierTerms::value(ConstVector values, double mu) const {
  double sum = 0;
  for (const Side& side : sides_) {
    const double slack = side.slack(values);
    const double beyond = std::clamp(slack / side.reach - 1, 0.0, 1.0);
    sum -= std::log(std::min(slack, side.reach)) + beyond * (1 - beyond / 2);
  }
  return mu * sum;
}

Array BarrierTerms::pulls(ConstVector values, double mu) const {
  Array out(values.size());
  for (const Side& side : sides_) out[side.index] += side.sign * mu * side.pull(side.slack(values));
  return out;
}

Array BarrierTerms::weights(ConstVector values) const {
  Array out(values.size());
  for (const Side& side : sides_) out[side.index] += side.weight(side.slack(values));
  return out;
}

double BarrierTerms::longest_share(ConstVector values, ConstVector change) const {
  double share = 1;
  for (const Side& side : sides_) {
    const double loss = -side.sign * change[side.index];
    if (loss > 0) share = std::min(share, (1 - kKeptShare) * side.slack(values) / loss);
  }
  return share;
}

// A curved row may take somewhat more than its linearization was allowed.
bool BarrierTerms::keeps_distance(ConstVector from, ConstVector to) const {
  return std::ranges::all_of(sides_, [&](const Side& s) { return s.slack(to) > kKeptShare / 2 * s.slack(from); });
}

double BarrierTerms::misfit(ConstVector values, ConstVector change, double mu) const {
  double sum = 0;
  for (const Side& side : sides_) {
    const double slack = side.slack(values);
    sum += std::pow(side.weight(slack) * change[side.index] * std::min(slack, side.reach) / mu, 2);
  }
  return sum;
}

void BarrierTerms::update_duals(ConstVector values, ConstVector change, ConstVector reached, double mu) {
  for (Side& side : sides_) {
    const double slack = side.slack(values);
    const double predicted = mu * side.pull(slack) - side.weight(slack) * side.sign * change[side.index];
    const double central = mu / std::min(side.slack(reached), side.reach);
    // A prediction that is not positive says only that z should fall.
    const double kept = std::max(predicted, std::min(central, side.dual));
    side.dual = std::clamp(kept, central / kDualSpread, central * kDualSpread);
  }
}

}  // namespace thw
