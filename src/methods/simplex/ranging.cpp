#include "methods/simplex/ranging.hpp"

namespace thw {
namespace {

// Smaller entries of the tableau are taken for rounding errors, and limit no range.
constexpr double kSmallestEntry = 1e-10;

// Holds the steps t for which `slack - t * rate` stays nonnegative for each pair that has been given.
struct StepInterval {
  void restrict_by(double slack, double rate) {
    if (rate > kSmallestEntry) most = std::min(most, std::max(slack, 0.0) / rate);
    if (rate < -kSmallestEntry) least = std::max(least, std::max(slack, 0.0) / rate);
  }
  void add_to(Intervals& intervals, double centre, double unit) const {
    intervals.lower.push_back((centre + least) * unit);
    intervals.upper.push_back((centre + most) * unit);
  }

  double least = -kInfinity;
  double most = kInfinity;
};

}  // namespace

Intervals cost_ranges(Tableau& t) {
  Intervals intervals;
  for (int j = 0; j < t.structurals(); ++j) {
    StepInterval steps;
    // The reduced cost of variable k falls at this rate as the cost of j rises, and must keep its sign.
    const auto keep_sign = [&](int k, double rate) {
      if (t.move[k] == kMoveUp || t.move[k] == kMoveFree) steps.restrict_by(t.dual[k], rate);
      if (t.move[k] == kMoveDown || t.move[k] == kMoveFree) steps.restrict_by(-t.dual[k], -rate);
    };
    if (t.is_basic(j)) {
      t.btran_row(t.slot_of[j]);
      t.row.price(t.inverse_row);
      const double* entry = t.row.values();
      for (const int k : t.row.columns()) keep_sign(k, *entry++);
    } else {
      keep_sign(j, -1);
    }
    steps.add_to(intervals, t.cost[j], t.cost_unit / t.units[j]);
  }
  return intervals;
}

Intervals rhs_ranges(Tableau& t) {
  Intervals intervals;
  for (int j = t.structurals(); j < t.variables(); ++j) {
    StepInterval steps;
    const double activity = t.value_of(j);
    if (t.is_basic(j)) {
      const bool nearer_upper = t.upper[j] - activity < activity - t.lower[j];
      if (nearer_upper || t.is_fixed(j)) steps.least = 0;
      if ((!nearer_upper && t.lower[j] > -kInfinity) || t.is_fixed(j)) steps.most = 0;
    } else {
      if (t.move[j] == kMoveUp || t.move[j] == kMoveDown) steps.restrict_by(t.upper[j] - t.lower[j], t.move[j]);
      t.ftran_column(j);
      for (const int slot : t.column.nonzeros()) {
        steps.restrict_by(t.basic_value[slot] - t.basic_lower[slot], t.column[slot]);
        steps.restrict_by(t.basic_upper[slot] - t.basic_value[slot], -t.column[slot]);
      }
    }
    steps.add_to(intervals, activity, t.units[j]);
  }
  return intervals;
}

}  // namespace thw
