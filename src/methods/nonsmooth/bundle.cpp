// Both programs are centred and scaled to the gap that is left, so their tolerances shrink with it.
#include "methods/nonsmooth/bundle.hpp"

#include "kernels/vector.hpp"
#include "methods/simplex/phases.hpp"
#include "methods/solver.hpp"

namespace thw::composite {
namespace {

// The cuts of a region without an interior leave no room, and by rounding not even a point. In the programs' own units
// they are moved out by this much; the multipliers still weight the true cuts.
constexpr double kWallSlack = 1e-6;

void add_row(double factor, ConstVector slope, Compressed& rows) {
  for (size_t j = 0; j < slope.size(); ++j) {
    if (factor * slope[j] == 0) continue;
    rows.indices.push_back(static_cast<int32_t>(j));
    rows.values.push_back(factor * slope[j]);
  }
}

std::optional<LpPoint> solve(const Lp& lp, std::span<const BasisStatus> basis, const Budget& budget) {
  Phases phases(lp, {.tolerance = 1e-9}, basis);
  for (size_t pivots = 0; pivots < 100 * lp.cost.size(); ++pivots) {
    budget.check_interrupts();
    const Outcome outcome = phases.iterate();
    if (outcome == Outcome::kOptimal) return phases.point();
    if (outcome != Outcome::kPivoted) break;
  }
  return basis.empty() ? std::nullopt : solve(lp, {}, budget);
}

std::optional<Result> solve(Program program) {
  Solver solver("interior-point");
  solver.options().set("threads", int64_t{1});
  solver.options().set("presolve", int64_t{0});
  Result result = solver.solve_nested(Problem(std::move(program)));
  return result.text("status") == "converged" ? std::optional(std::move(result)) : std::nullopt;
}

std::vector<double> point_at(kernels::BoxView box, ConstVector centre, double unit, ConstVector move) {
  std::vector<double> x(centre.size());
  for (size_t j = 0; j < x.size(); ++j) x[j] = std::clamp(centre[j] + unit * move[j], box.lower[j], box.upper[j]);
  return x;
}

}  // namespace

Bundle::Bundle(size_t dimension, int lifetime, const Budget& budget)
    : dimension_(dimension), lifetime_(lifetime), budget_(budget) {}

// The least t with cut(centre + length u) <= height + rise t.
std::optional<Bundle::Minimum> Bundle::minimize(kernels::BoxView box, ConstVector centre, double height) {
  const size_t n = dimension_;
  std::erase_if(entries_,
                [&](const Entry& entry) { return entry.idle > lifetime_ && entry.status == BasisStatus::kBasic; });
  const auto newest =
      std::find_if(entries_.rbegin(), entries_.rend(), [](const Entry& e) { return e.cut.of_objective; });
  const bool seeking = newest == entries_.rend();
  double slope = seeking ? 1 : kernels::norm(newest->cut.plane.slope);
  if (slope == 0) slope = 1;
  double length = 0;
  for (size_t j = 0; j < n; ++j) length = std::max(length, box.upper[j] - box.lower[j]);
  if (length == 0) length = 1;
  if (depth_ > 0 && !seeking) length = std::clamp(depth_ / slope, 1e-12 * length, length);
  const double rise = length * slope;

  Lp lp;
  for (size_t j = 0; j < n; ++j) {
    lp.lower.push_back((box.lower[j] - centre[j]) / length);
    lp.upper.push_back((box.upper[j] - centre[j]) / length);
  }
  lp.lower.resize(n + 1 + size(), -kInfinity);
  lp.upper.push_back(kInfinity);
  lp.cost.resize(lp.lower.size());
  lp.cost[n] = 1;
  Compressed rows;
  std::vector<BasisStatus> basis = variable_statuses_;
  for (const Entry& entry : entries_) {
    const bool capped = entry.cut.of_objective || seeking;
    add_row(capped ? 1 / slope : 1, entry.cut.plane.slope, rows);
    if (capped) {
      rows.indices.push_back(static_cast<int32_t>(n));
      rows.values.push_back(-1);
    }
    rows.end_line();
    const double value = entry.cut.plane.at(centre);
    const double room = seeking ? -value / length : std::max(-value / length, 0.0) + kWallSlack;
    lp.upper.push_back(entry.cut.of_objective ? (height - value) / rise : room);
    if (!basis.empty()) basis.push_back(entry.status);
  }
  lp.columns = transpose(rows, n + 1);

  const std::optional<LpPoint> point = solve(lp, basis, budget_);
  if (!point) return std::nullopt;
  variable_statuses_.assign(point->basis.begin(), point->basis.begin() + static_cast<std::ptrdiff_t>(n + 1));
  depth_ = seeking ? 0 : -rise * point->values[n];
  Minimum minimum{point_at(box, centre, length, point->values), (seeking ? 0 : height) + rise * point->values[n],
                  Minorant(n)};
  for (size_t i = 0; i < size(); ++i) {
    Entry& entry = entries_[i];
    entry.status = point->basis[n + 1 + i];
    const bool active = entry.status != BasisStatus::kBasic;
    entry.idle = active ? 0 : entry.idle + 1;
    const double weight = -point->duals[n + 1 + i] * (entry.cut.of_objective ? 1 : slope);
    if (active && weight > 0) minimum.proof.add(weight, entry.cut.plane, entry.cut.of_objective);
  }
  return minimum;
}

// The least |u|^2 for x = centre + reach u. What is farther than `reach` cannot bind, and is left out.
std::optional<std::vector<double>> Bundle::project(kernels::BoxView box, ConstVector centre, double level,
                                                   double reach) {
  std::vector<std::pair<Entry*, double>> near;
  double violation = 0;
  for (Entry& entry : entries_) {
    const double room =
        ((entry.cut.of_objective ? level : 0) - entry.cut.plane.at(centre)) / kernels::norm(entry.cut.plane.slope);
    if (!(std::abs(room) <= 2 * reach)) continue;
    near.emplace_back(&entry, room);
    violation = std::max(violation, -room);
  }
  if (violation == 0) return std::nullopt;
  // The distance lies between these two.
  const double unit = std::max(violation, 1e-6 * reach);
  Program program;
  for (const auto& [entry, room] : near) {
    add_row(1 / kernels::norm(entry->cut.plane.slope), entry->cut.plane.slope, program.matrix);
    program.matrix.end_line();
    program.row_upper.push_back(entry->cut.of_objective ? room / unit : std::max(room / unit, 0.0) + kWallSlack);
  }
  program.row_lower.assign(near.size(), -kInfinity);
  program.cost.resize(dimension_);
  program.integer.resize(dimension_);
  for (size_t j = 0; j < dimension_; ++j) {
    program.lower.push_back(centre[j] - box.lower[j] <= reach ? (box.lower[j] - centre[j]) / unit : -kInfinity);
    program.upper.push_back(box.upper[j] - centre[j] <= reach ? (box.upper[j] - centre[j]) / unit : kInfinity);
    program.quadratic.indices.push_back(static_cast<int32_t>(j));
    program.quadratic.values.push_back(1);
    program.quadratic.end_line();
  }
  const std::optional<Result> result = solve(std::move(program));
  if (!result) return std::nullopt;
  const ConstVector multipliers = result->array("multipliers");
  const double telling = 1e-4 * kernels::max_norm(multipliers);
  for (size_t i = 0; i < near.size(); ++i) {
    if (std::abs(multipliers[i]) > telling) near[i].first->idle = 0;
  }
  return point_at(box, centre, unit, result->array("x"));
}

}  // namespace thw::composite
