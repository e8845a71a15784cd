#include "support/random_lp.hpp"

#include <algorithm>

namespace testing_support {
namespace {

constexpr double kSlack = 1e-7;

double whole(Random& random, int size) { return static_cast<double>(random.below(2 * size + 1)) - size; }

// Bounds of a random kind around `centre`, which often lies on one of them.
void add_bounds(Random& random, double centre, size_t equal_weight, Doubles& lower, Doubles& upper) {
  const size_t kind = random.below(10 + equal_weight);
  lower.push_back(kind >= 10 ? centre : kind <= 2 ? -kInf : centre - static_cast<double>(random.below(3)));
  upper.push_back(kind >= 10 ? centre : kind >= 2 && kind <= 6 ? kInf : centre + static_cast<double>(random.below(3)));
}

Doubles times_rows(const DenseLp& lp, In x) {
  Doubles products;
  for (const Doubles& row : lp.rows) products.push_back(dot(row, x));
  return products;
}

Doubles combination(const DenseLp& lp, In y) {
  Doubles sum(lp.cost.size());
  for (size_t i = 0; i < y.size(); ++i) {
    for (size_t j = 0; j < sum.size(); ++j) sum[j] += y[i] * lp.rows[i][j];
  }
  return sum;
}

// The least of factor * weights'v over the box.
double least_over(In weights, double factor, In lower, In upper) {
  double sum = 0;
  for (size_t k = 0; k < weights.size(); ++k) {
    const double weight = factor * weights[k];
    const double bound = weight > 0 ? lower[k] : upper[k];
    if (std::isfinite(bound) || std::abs(weight) > 1e-9) sum += weight * bound;
  }
  return sum;
}

bool is_inside(In values, In lower, In upper) {
  for (size_t k = 0; k < values.size(); ++k) {
    if (!(values[k] >= lower[k] - kSlack && values[k] <= upper[k] + kSlack)) return false;
  }
  return true;
}

bool is_unblocked(In direction, In lower, In upper) {
  for (size_t k = 0; k < direction.size(); ++k) {
    if (std::abs(direction[k]) > 1e-9 && std::isfinite(direction[k] > 0 ? upper[k] : lower[k])) return false;
  }
  return true;
}

// Each nonbasic value is where its status says, and each basic one has no dual. Returns the number of basic ones, or
// -1.
int count_basic(In statuses, In values, In duals, In lower, In upper) {
  int basic = 0;
  for (size_t k = 0; k < statuses.size(); ++k) {
    basic += statuses[k] == THW_BASIS_BASIC ? 1 : 0;
    const double place = statuses[k] == THW_BASIS_LOWER ? lower[k] : statuses[k] == THW_BASIS_UPPER ? upper[k] : 0;
    if (!(std::abs(statuses[k] == THW_BASIS_BASIC ? duals[k] : values[k] - place) <= kSlack)) return -1;
  }
  return basic;
}

}  // namespace

thalweg::Program DenseLp::problem() const {
  Doubles entries;
  for (const Doubles& row : rows) entries.insert(entries.end(), row.begin(), row.end());
  thalweg::Program built(
      cost, thalweg::Matrix::from_dense(std::ssize(rows), std::ssize(cost), entries, thalweg::Layout::row_major),
      row_lower, row_upper, lower, upper);
  built.set_maximize(maximize);
  return built;
}

DenseLp random_lp(Random& random, size_t most_lines) {
  DenseLp lp;
  lp.maximize = random.below(2) == 0;
  const size_t n = 1 + random.below(most_lines);
  const size_t m = random.below(most_lines + 1);
  const size_t entries_per_row = 2 + random.below(4);
  const bool surely_feasible = random.below(3) != 0;
  const bool mostly_bounded = random.below(3) != 0;
  Doubles point;
  for (size_t j = 0; j < n; ++j) {
    point.push_back(whole(random, 2));
    add_bounds(random, point[j], 1, lp.lower, lp.upper);
    lp.cost.push_back(random.below(4) == 0 ? 0 : whole(random, 4));
    const bool falls = (lp.cost[j] > 0) != lp.maximize;
    if (mostly_bounded && !std::isfinite(falls ? lp.lower[j] : lp.upper[j]) && random.below(n) > 1) lp.cost[j] = 0;
  }
  for (size_t i = 0; i < m; ++i) {
    Doubles row(n);
    if (i >= 2 && random.below(5) == 0) {
      Doubles weights(i);
      weights[random.below(i)] = 1;
      weights[random.below(i)] = whole(random, 2);
      row = combination(lp, weights);
    } else {
      for (size_t k = 1 + random.below(entries_per_row); k > 0; --k) row[random.below(n)] = whole(random, 3);
    }
    add_bounds(random, dot(row, point) + (surely_feasible || random.below(3) != 0 ? 0 : whole(random, 3)), 5,
               lp.row_lower, lp.row_upper);
    lp.rows.push_back(row);
  }
  return lp;
}

testing::AssertionResult is_proven(const DenseLp& lp, const thalweg::Result& result) {
  const auto verdict = [&](bool holds, const char* claim) {
    return testing::AssertionResult(holds) << claim << "; " << result.message();
  };
  if (result.status() == thalweg::Status::infeasible) {
    const Doubles y = result.get_array("farkas");
    return verdict(
        least_over(y, 1, lp.row_lower, lp.row_upper) + least_over(combination(lp, y), -1, lp.lower, lp.upper) > kSlack,
        "farkas");
  }
  const Doubles x = result.x();
  const Doubles activities = times_rows(lp, x);
  if (!is_inside(x, lp.lower, lp.upper) || !is_inside(activities, lp.row_lower, lp.row_upper))
    return verdict(false, "feasibility");
  const double sense = lp.maximize ? -1 : 1;
  if (result.status() == thalweg::Status::unbounded) {
    const Doubles ray = result.get_array("ray");
    return verdict(sense * dot(lp.cost, ray) < -kSlack && is_unblocked(ray, lp.lower, lp.upper) &&
                       is_unblocked(times_rows(lp, ray), lp.row_lower, lp.row_upper),
                   "ray");
  }
  const Doubles y = result.get_array("multipliers");
  Doubles reduced = combination(lp, y);
  for (size_t j = 0; j < reduced.size(); ++j) reduced[j] = lp.cost[j] - reduced[j];
  const double bound =
      least_over(y, sense, lp.row_lower, lp.row_upper) + least_over(reduced, sense, lp.lower, lp.upper);
  if (!result.converged() || !(std::abs(sense * result.objective() - bound) <= kSlack * (1 + std::abs(bound))))
    return verdict(false, "duality");
  const int columns = count_basic(result.get_array("basis.variables"), x, reduced, lp.lower, lp.upper);
  const int rows = count_basic(result.get_array("basis.rows"), activities, y, lp.row_lower, lp.row_upper);
  return verdict(columns >= 0 && rows >= 0 && columns + rows == std::ssize(y) &&
                     std::abs(result.objective() - dot(lp.cost, x)) <= kSlack &&
                     near(result.get_array("reduced_costs"), reduced, kSlack) &&
                     near(result.get_array("activities"), activities, kSlack),
                 "basis and fields");
}

}  // namespace testing_support
