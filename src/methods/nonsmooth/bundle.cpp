// Both master problems are centred at the best point and scaled to the remaining gap, so their tolerances shrink with
// it.
#include "methods/nonsmooth/bundle.hpp"

#include "kernels/vector.hpp"
#include "methods/simplex/simplex_solver.hpp"
#include "methods/solver.hpp"

namespace thw::composite {
namespace {

// The simplex method gets this many pivots for each variable and row.
constexpr size_t kPivotsPerVariable = 100;
// A cut counts as active in the projection if its multiplier exceeds this fraction of the largest.
constexpr double kActiveMultiplier = 1e-4;

// If the region has no interior, rounding can make its feasibility cuts inconsistent. They are therefore relaxed by
// this much, in the scaled units. The multipliers still weight the true cuts.
constexpr double kFeasibilityCutSlack = 1e-6;

void add_row(double factor, ConstVector slope, Compressed& rows) {
  for (size_t j = 0; j < slope.size(); ++j) {
    if (factor * slope[j] == 0) continue;
    rows.add(j, factor * slope[j]);
  }
}

// Solves from the given basis, and once more from scratch if that fails.
std::optional<LpPoint> solve(const Lp& lp, std::span<const BasisStatus> basis, const Budget& budget) {
  SimplexSolver phases(lp, {.tolerance = 1e-9}, basis);
  for (size_t pivots = 0; pivots < kPivotsPerVariable * lp.cost.size(); ++pivots) {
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

// The linear program minimizes t subject to cut(centre + length u) <= best_value + value_scale t. Without objective
// cuts it is a phase one, in which t relaxes the feasibility cuts instead.
std::optional<Bundle::Minimum> Bundle::minimize(kernels::BoxView box, ConstVector centre, double best_value) {
  const size_t n = dimension_;
  std::erase_if(entries_,
                [&](const Entry& entry) { return entry.idle > lifetime_ && entry.status == BasisStatus::kBasic; });
  const auto newest =
      std::find_if(entries_.rbegin(), entries_.rend(), [](const Entry& e) { return e.cut.is_objective_cut; });
  const bool phase_one = newest == entries_.rend();
  double slope = phase_one ? 1 : kernels::norm(newest->cut.plane.slope);
  if (slope == 0) slope = 1;
  double length = 0;
  for (size_t j = 0; j < n; ++j) length = std::max(length, box.upper[j] - box.lower[j]);
  if (length == 0) length = 1;
  if (last_gap_ > 0 && !phase_one) length = std::clamp(last_gap_ / slope, 1e-12 * length, length);
  const double value_scale = length * slope;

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
    const bool has_t = entry.cut.is_objective_cut || phase_one;
    add_row(has_t ? 1 / slope : 1, entry.cut.plane.slope, rows);
    if (has_t) {
      rows.add(n, -1);
    }
    rows.end_line();
    const double value = entry.cut.plane.at(centre);
    const double slack = phase_one ? -value / length : std::max(-value / length, 0.0) + kFeasibilityCutSlack;
    lp.upper.push_back(entry.cut.is_objective_cut ? (best_value - value) / value_scale : slack);
    if (!basis.empty()) basis.push_back(entry.status);
  }
  lp.columns = transpose(rows, n + 1);

  const std::optional<LpPoint> point = solve(lp, basis, budget_);
  THW_INVARIANT(!point || point->basis.size() == n + 1 + size());
  if (!point) return std::nullopt;
  variable_statuses_.assign(point->basis.begin(), point->basis.begin() + static_cast<std::ptrdiff_t>(n + 1));
  last_gap_ = phase_one ? 0 : -value_scale * point->values[n];
  Minimum minimum{point_at(box, centre, length, point->values),
                  (phase_one ? 0 : best_value) + value_scale * point->values[n], Minorant(n)};
  for (size_t i = 0; i < size(); ++i) {
    Entry& entry = entries_[i];
    entry.status = point->basis[n + 1 + i];
    const bool active = entry.status != BasisStatus::kBasic;
    entry.idle = active ? 0 : entry.idle + 1;
    const double weight = -point->duals[n + 1 + i] * (entry.cut.is_objective_cut ? 1 : slope);
    if (active && weight > 0) minimum.proof.add(weight, entry.cut.plane, entry.cut.is_objective_cut);
  }
  return minimum;
}

// The quadratic program minimizes |u|^2 for x = centre + unit u. Constraints farther away than `radius` cannot be
// active, and are left out.
std::optional<std::vector<double>> Bundle::project(kernels::BoxView box, ConstVector centre, double level,
                                                   double radius) {
  std::vector<std::pair<Entry*, double>> near;
  double violation = 0;
  for (Entry& entry : entries_) {
    const double slack =
        ((entry.cut.is_objective_cut ? level : 0) - entry.cut.plane.at(centre)) / kernels::norm(entry.cut.plane.slope);
    if (!(std::abs(slack) <= 2 * radius)) continue;
    near.emplace_back(&entry, slack);
    violation = std::max(violation, -slack);
  }
  if (violation == 0) return std::nullopt;
  // The distance to the level set lies between `violation` and `radius`.
  const double unit = std::max(violation, 1e-6 * radius);
  Program program;
  for (const auto& [entry, slack] : near) {
    add_row(1 / kernels::norm(entry->cut.plane.slope), entry->cut.plane.slope, program.matrix);
    program.matrix.end_line();
    program.row_upper.push_back(entry->cut.is_objective_cut ? slack / unit
                                                            : std::max(slack / unit, 0.0) + kFeasibilityCutSlack);
  }
  program.row_lower.assign(near.size(), -kInfinity);
  program.cost.resize(dimension_);
  program.integer.resize(dimension_);
  for (size_t j = 0; j < dimension_; ++j) {
    program.lower.push_back(centre[j] - box.lower[j] <= radius ? (box.lower[j] - centre[j]) / unit : -kInfinity);
    program.upper.push_back(box.upper[j] - centre[j] <= radius ? (box.upper[j] - centre[j]) / unit : kInfinity);
    program.quadratic.add(j, 1);
    program.quadratic.end_line();
  }
  const std::optional<Result> result = solve(std::move(program));
  if (!result) return std::nullopt;
  const ConstVector multipliers = result->array("multipliers");
  const double threshold = kActiveMultiplier * kernels::max_norm(multipliers);
  for (size_t i = 0; i < near.size(); ++i) {
    if (std::abs(multipliers[i]) > threshold) near[i].first->idle = 0;
  }
  return point_at(box, centre, unit, result->array("x"));
}

}  // namespace thw::composite
