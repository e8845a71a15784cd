#include "methods/simplex/dual_ratio.hpp"

namespace thw {

size_t DualRatioTest::collect(const Tableau& tableau, double sign) {
  // Older factors give less exact rows.
  const int updates = tableau.factor.updates();
  const double smallest = updates == 0 ? std::min(1e-9, 0.01 * tableau.settings.tolerance) : updates < 20 ? 1e-8 : 1e-7;
  const std::span<const int> columns = tableau.row.columns();
  const double* entries = tableau.row.values();
  const Way* ways = tableau.way.data();
  Breakpoint* out = breakpoints_.data();
  size_t count = 0;
  for (size_t k = 0; k < columns.size(); ++k) {
    const int j = columns[k];
    const double entry = sign * entries[k];
    const double way = ways[j] == kEitherWay ? std::copysign(1.0, entry) : ways[j];
    out[count] = {j, static_cast<int>(k), way * entry, way};
    count += way * entry > smallest;
  }
  for (size_t k = 0; k < count; ++k) out[k].room *= tableau.dual[out[k].variable];
  return count;
}

// Moves the breakpoints up to `step` to the front of the range, takes them off the slope, and returns where they end.
size_t DualRatioTest::take_up_to(const Tableau& tableau, double step, Range range, double& slope) {
  size_t end = range.begin;
  for (size_t k = range.begin; k < range.end; ++k) {
    const Breakpoint& point = breakpoints_[k];
    if (point.room > step * point.rate) continue;
    slope -= point.rate * (tableau.upper[point.variable] - tableau.lower[point.variable]);
    std::swap(breakpoints_[end++], breakpoints_[k]);
  }
  return end;
}

DualRatioTest::Choice DualRatioTest::choose(const Tableau& tableau, double excess) {
  flips_.clear();
  size_t count = collect(tableau, excess < 0 ? -1 : 1);
  if (count == 0) return {};
  const double tolerance = tableau.settings.tolerance;
  // The longest step that leaves no reduced cost wrong by more than the tolerance.
  const auto harris_step = [&](Range range) {
    double step = kInfinity;
    for (const Breakpoint& point : range.of(std::span(breakpoints_))) {
      if (point.room + tolerance < step * point.rate) step = (point.room + tolerance) / point.rate;
    }
    return step + 1e-12 * std::abs(step);
  };

  double slope = std::abs(excess) - tolerance;
  group_ends_.assign(1, 0);
  do {
    const size_t begin = group_ends_.back();
    const double step = harris_step({begin, count});
    if (group_ends_.size() == 2) {
      // The step goes far. Strides that grow tenfold find how far at most, which leaves few breakpoints to group.
      double rough_slope = slope;
      size_t end = begin;
      for (double stride = std::max(step, 1e-7); rough_slope > 0 && end < count && stride < kInfinity; stride *= 10) {
        end = take_up_to(tableau, stride, {end, count}, rough_slope);
      }
      count = end;
    }
    const size_t end = take_up_to(tableau, step, {begin, count}, slope);
    if (end == begin) break;
    group_ends_.push_back(end);
  } while (slope > 0 && group_ends_.back() < count);
  if (group_ends_.size() == 1) return {};

  const auto largest_in = [&](size_t begin, size_t end) {
    return std::max_element(&breakpoints_[begin], &breakpoints_[end],
                            [](const Breakpoint& a, const Breakpoint& b) { return a.rate < b.rate; });
  };
  const double enough = std::min(1.0, 0.1 * largest_in(0, group_ends_.back())->rate);
  size_t group = group_ends_.size() - 1;
  while (largest_in(group_ends_[group - 1], group_ends_[group])->rate < enough) --group;
  const Breakpoint& chosen = *largest_in(group_ends_[group - 1], group_ends_[group]);
  for (size_t k = 0; chosen.room > 0 && k < group_ends_[group - 1]; ++k) flips_.push_back(breakpoints_[k].variable);
  return {chosen.variable, tableau.row.values()[chosen.place]};
}

}  // namespace thw
