// The contours are drawn by marching squares, at levels that are quantiles of the values on the grid.
#include <fmt/format.h>

#include <cmath>

#include "cli/charts.hpp"
#include "cli/panel.hpp"

namespace thalweg::cli {
namespace {

constexpr size_t kCells = 90;
constexpr int kLevels = 12;

// The axis covers the paths, but not their far excursions.
Axis axis_of(const Subject& subject, std::span<const Trace> traces, size_t variable) {
  std::vector<double> ends;
  std::vector<double> all;
  for (const Trace& trace : traces) {
    const size_t first = all.size();
    for (const Point& point : trace.path) {
      if (std::abs(point[variable]) < 1e100) all.push_back(point[variable]);
    }
    if (all.size() > first) ends.insert(ends.end(), {all[first], all.back()});
  }
  if (ends.empty()) ends.push_back(0);
  const auto [least, most] = std::minmax_element(ends.begin(), ends.end());
  const double size = std::max(std::abs(*least), std::abs(*most));
  const double span = std::max(*most - *least, size > 0 ? size / 2 : 1);
  Axis axis{subject.axes[variable], *least - span / 4, *most + span / 4};
  for (const double value : all) {
    if (value < *least - 3 * span || value > *most + 3 * span) continue;
    axis.low = std::min(axis.low, value - span / 4);
    axis.high = std::max(axis.high, value + span / 4);
  }
  return axis;
}

class Grid {
 public:
  Grid(const Subject& subject, const Axis& x, const Axis& y) : x_(x), y_(y) {
    for (size_t j = 0; j <= kCells; ++j) {
      for (size_t i = 0; i <= kCells; ++i) heights_.push_back(subject.landscape(point(i, j)));
    }
    if (subject.maximize) {
      for (Height& height : heights_) height.objective = -height.objective;
    }
  }

  // The levels are denser at low values, where the paths end.
  std::vector<double> levels() const {
    std::vector<double> values;
    for (const Height& height : heights_) {
      if (std::isfinite(height.objective)) values.push_back(height.objective);
    }
    std::sort(values.begin(), values.end());
    std::vector<double> levels;
    for (int k = 1; k <= kLevels && !values.empty(); ++k)
      levels.push_back(
          values[static_cast<size_t>(std::pow(k / (kLevels + 0.5), 2) * static_cast<double>(values.size()))]);
    return levels;
  }

  std::string contour(const Panel& panel, double level) const {
    std::string path;
    for (size_t cell = 0; cell < kCells * kCells; ++cell) {
      const size_t i = cell % kCells;
      const size_t j = cell / kCells;
      const std::array<std::pair<size_t, size_t>, 5> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}}};
      std::vector<Point> crossings;
      for (size_t side = 0; side < 4; ++side) {
        const double from = std::apply([&](size_t a, size_t b) { return at(a, b).objective; }, corners[side]);
        const double to = std::apply([&](size_t a, size_t b) { return at(a, b).objective; }, corners[side + 1]);
        if (!std::isfinite(to - from) || (from < level) == (to < level)) continue;
        const Point p = point(corners[side].first, corners[side].second);
        const Point q = point(corners[side + 1].first, corners[side + 1].second);
        const double share = (level - from) / (to - from);
        crossings.push_back({std::lerp(p[0], q[0], share), std::lerp(p[1], q[1], share)});
      }
      for (size_t k = 0; k + 1 < crossings.size(); k += 2)
        path += fmt::format("M{}L{}", panel.place(crossings[k]), panel.place(crossings[k + 1]));
    }
    return path;
  }

  // Draws a rectangle for each run of infeasible points in a row of the grid.
  std::string infeasible_part(const Panel& panel) const {
    const Point half{(x_.high - x_.low) / kCells / 2, (y_.high - y_.low) / kCells / 2};
    std::string path;
    for (size_t j = 0; j <= kCells; ++j) {
      for (size_t i = 0; i <= kCells; ++i) {
        if (at(i, j).feasible) continue;
        const Point low{point(i, j)[0] - half[0], point(i, j)[1] - half[1]};
        while (i < kCells && !at(i + 1, j).feasible) ++i;
        const Point high{point(i, j)[0] + half[0], point(i, j)[1] + half[1]};
        path += fmt::format("M{}L{}L{}L{}Z", panel.place(low), panel.place({high[0], low[1]}), panel.place(high),
                            panel.place({low[0], high[1]}));
      }
    }
    return path;
  }

 private:
  const Height& at(size_t i, size_t j) const { return heights_[j * (kCells + 1) + i]; }
  Point point(size_t i, size_t j) const {
    return {std::lerp(x_.low, x_.high, static_cast<double>(i) / kCells),
            std::lerp(y_.low, y_.high, static_cast<double>(j) / kCells)};
  }

  const Axis& x_;
  const Axis& y_;
  std::vector<Height> heights_;
};

}  // namespace

std::string contour_chart(const Subject& subject, std::span<const Trace> traces) {
  if (!subject.landscape) return {};
  const Axis x = axis_of(subject, traces, 0);
  const Axis y = axis_of(subject, traces, 1);
  const Grid grid(subject, x, y);
  Panel panel(x, y);
  panel.add(fmt::format(R"(<path d="{}" fill="#000" fill-opacity="0.09"><title>not feasible</title></path>)",
                        grid.infeasible_part(panel)));
  for (const double level : grid.levels()) {
    panel.add(fmt::format(R"(<path d="{}" stroke="#b4bec8" stroke-width="0.8"><title>{:.6g}</title></path>)",
                          grid.contour(panel, level), subject.maximize ? -level : level));
  }
  for (size_t k = 0; k < traces.size(); ++k) panel.add_line(traces[k].path, stroke_of(k), traces[k].method);
  for (const Trace& trace : traces)
    panel.add_line(std::span(trace.path).last(1), R"(stroke="#000" stroke-width="6")", "the end of " + trace.method);
  return panel.svg();
}

}  // namespace thalweg::cli
