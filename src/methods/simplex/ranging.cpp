#include "methods/simplex/ranging.hpp"

namespace thw {
namespace {

constexpr double kSmallestEntry = 1e-10;

// The changes t for which each `room - t * rate` given so far stays at or above zero.
struct Changes {
  void keep(double room, double rate) {
    if (rate > kSmallestEntry) most = std::min(most, std::max(room, 0.0) / rate);
    if (rate < -kSmallestEntry) least = std::max(least, std::max(room, 0.0) / rate);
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
    Changes changes;
    // The reduced cost of k falls at this rate.
    const auto keep_sign = [&](int k, double rate) {
      if (t.way[k] == kUp || t.way[k] == kEitherWay) changes.keep(t.dual[k], rate);
      if (t.way[k] == kDown || t.way[k] == kEitherWay) changes.keep(-t.dual[k], -rate);
    };
    if (t.is_basic(j)) {
      t.compute_inverse_row(t.slot_of[j]);
      t.row.compute(t.inverse_row);
      const double* entry = t.row.values();
      for (const int k : t.row.columns()) keep_sign(k, *entry++);
    } else {
      keep_sign(j, -1);
    }
    changes.add_to(intervals, t.cost[j], t.cost_unit / t.units[j]);
  }
  return intervals;
}

Intervals rhs_ranges(Tableau& t) {
  Intervals intervals;
  for (int j = t.structurals(); j < t.variables(); ++j) {
    Changes changes;
    const double activity = t.is_basic(j) ? t.basic_value[t.slot_of[j]] : t.value[j];
    if (t.is_basic(j)) {
      const bool nearer_upper = t.upper[j] - activity < activity - t.lower[j];
      if (nearer_upper || t.is_fixed(j)) changes.least = 0;
      if ((!nearer_upper && t.lower[j] > -kInfinity) || t.is_fixed(j)) changes.most = 0;
    } else {
      if (t.way[j] == kUp || t.way[j] == kDown) changes.keep(t.upper[j] - t.lower[j], t.way[j]);
      t.compute_column(j);
      for (const int slot : t.column.nonzeros()) {
        changes.keep(t.basic_value[slot] - t.basic_lower[slot], t.column[slot]);
        changes.keep(t.basic_upper[slot] - t.basic_value[slot], -t.column[slot]);
      }
    }
    changes.add_to(intervals, activity, t.units[j]);
  }
  return intervals;
}

}  // namespace thw
