#include "methods/simplex/dual_ratio.hpp"

namespace thw {
namespace {

// After this many updates the pivot row is less accurate, and kAgedPivotTolerance applies.
constexpr int kAgedUpdates = 20;
// A group is acceptable if its best pivot is at least 1, or at least this fraction of the best pivot of all groups.
constexpr double kAcceptablePivot = 0.1;

}  // namespace

size_t DualRatioTest::collect_breakpoints(const Tableau& tableau, double sign) {
  const double smallest = tableau.factor.updates() < kAgedUpdates ? tableau.pivot_tolerance() : kAgedPivotTolerance;
  const std::span<const int> columns = tableau.row.columns();
  const double* entries = tableau.row.values();
  const NonbasicMove* moves = tableau.move.data();
  Breakpoint* out = breakpoints_.data();
  size_t count = 0;
  for (size_t k = 0; k < columns.size(); ++k) {
    const int j = columns[k];
    const double entry = sign * entries[k];
    const double move = moves[j] == kMoveFree ? std::copysign(1.0, entry) : moves[j];
    out[count] = {j, static_cast<int>(k), move * entry, move};
    count += move * entry > smallest;
  }
  for (size_t k = 0; k < count; ++k) out[k].slack *= tableau.dual[out[k].variable];
  return count;
}

// Moves the breakpoints up to `step` to the front of the range, reduces the slope by them, and returns where they end.
size_t DualRatioTest::pass_breakpoints(const Tableau& tableau, double step, Range range, double& slope) {
  size_t end = range.begin;
  for (size_t k = range.begin; k < range.end; ++k) {
    const Breakpoint& point = breakpoints_[k];
    if (point.slack > step * point.rate) continue;
    slope -= point.rate * (tableau.upper[point.variable] - tableau.lower[point.variable]);
    std::swap(breakpoints_[end++], breakpoints_[k]);
  }
  return end;
}

DualRatioTest::Choice DualRatioTest::choose_column(const Tableau& tableau, double excess) {
  flips_.clear();
  size_t count = collect_breakpoints(tableau, excess < 0 ? -1 : 1);
  if (count == 0) return {};
  const double tolerance = tableau.settings.tolerance;
  // Harris's first pass finds the longest step that leaves no reduced cost infeasible by more than the tolerance.
  const auto harris_step = [&](Range range) {
    double step = kInfinity;
    for (const Breakpoint& point : range.of(std::span(breakpoints_))) {
      if (point.slack + tolerance < step * point.rate) step = (point.slack + tolerance) / point.rate;
    }
    return step + kStepRounding * std::abs(step);
  };

  double slope = std::abs(excess) - tolerance;
  group_ends_.assign(1, 0);
  do {
    const size_t begin = group_ends_.back();
    const double step = harris_step({begin, count});
    if (group_ends_.size() == 2) {
      // The step passes the first group. Trial steps that grow tenfold bound its length, so that few breakpoints are
      // left to group.
      double rough_slope = slope;
      size_t end = begin;
      for (double stride = std::max(step, kSimplexTolerance); rough_slope > 0 && end < count && stride < kInfinity;
           stride *= 10) {
        end = pass_breakpoints(tableau, stride, {end, count}, rough_slope);
      }
      count = end;
    }
    const size_t end = pass_breakpoints(tableau, step, {begin, count}, slope);
    if (end == begin) break;
    group_ends_.push_back(end);
  } while (slope > 0 && group_ends_.back() < count);
  if (group_ends_.size() == 1) return {};

  const auto largest_in = [&](size_t begin, size_t end) {
    return std::max_element(&breakpoints_[begin], &breakpoints_[end],
                            [](const Breakpoint& a, const Breakpoint& b) { return a.rate < b.rate; });
  };
  const double enough = std::min(1.0, kAcceptablePivot * largest_in(0, group_ends_.back())->rate);
  size_t group = group_ends_.size() - 1;
  while (largest_in(group_ends_[group - 1], group_ends_[group])->rate < enough) --group;
  const Breakpoint& chosen = *largest_in(group_ends_[group - 1], group_ends_[group]);
  for (size_t k = 0; chosen.slack > 0 && k < group_ends_[group - 1]; ++k) flips_.push_back(breakpoints_[k].variable);
  return {chosen.variable, tableau.row.values()[chosen.place]};
}

}  // namespace thw
