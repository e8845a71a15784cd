#include "methods/integer/cuts/aggregated_row.hpp"

#include "kernels/vector.hpp"

namespace thw::integer {
namespace {

// Huge terms may cancel in an aggregation, so it is relaxed by this fraction of their size.
constexpr double kCancellation = 4 * kEpsilon;
// A coefficient below this fraction of the largest is what remains of terms that have cancelled.
constexpr double kCancelledCoefficient = 1e-14;
// A term whose range is below this is replaced by its minimum.
constexpr double kNegligibleRange = 1e-9;
// A variable is assumed to stay within this distance of its value in the relaxation.
constexpr double kTypicalRange = 100;

}  // namespace

AggregatedRow::AggregatedRow(const Subproblem& problem, const Probing& probing, CutPool& pool)
    : model_(problem.lp.model()),
      domain_(problem.domain),
      values_(problem.lp.values()),
      pool_(pool),
      lower_(model_.lp.lower),
      upper_(model_.lp.upper),
      integer_(model_.integer),
      closest_bounds_(lower_.size()),
      sum_(lower_.size()),
      gathered_(lower_.size()) {
  for (int j = 0; j < model_.columns(); ++j) {
    lower_[j] = domain_.lower(j);
    upper_[j] = domain_.upper(j);
  }
  for (int i = 0; i < model_.rows(); ++i) {
    const int activity = model_.columns() + i;
    bool integer = true;
    for_entries(model_.by_rows, i,
                [&](int j, double value) { integer = integer && model_.is_integer(j) && value == std::rint(value); });
    integer_.push_back(integer ? 1 : 0);
    if (!integer) continue;
    lower_[activity] = std::ceil(lower_[activity] - kIntegerTolerance);
    upper_[activity] = std::floor(upper_[activity] + kIntegerTolerance);
  }
  for (size_t v = 0; v < lower_.size(); ++v) {
    if (lower_[v] < -kLargestUsefulBound && lower_[v] < upper_[v]) lower_[v] = -kInfinity;
    if (upper_[v] > kLargestUsefulBound && lower_[v] < upper_[v]) upper_[v] = kInfinity;
    closest_bounds_[v] = {{{.offset = lower_[v], .distance = values_[v] - lower_[v]},
                           {.offset = upper_[v], .distance = upper_[v] - values_[v]}}};
  }
  find_variable_bounds(probing);
}

bool AggregatedRow::is_variable_bound(int row) const {
  const Range range = model_.by_rows.line(row);
  return range.size() == 2 && model_.is_integer(model_.by_rows.indices[range.begin]) !=
                                  model_.is_integer(model_.by_rows.indices[range.begin + 1]);
}

// Keeps a variable bound if it is the closest so far. One that the relaxation violates is an implied bound cut.
void AggregatedRow::consider_variable_bound(int variable, bool upper, VariableBound bound) {
  if (!(std::abs(bound.slope) + std::abs(bound.offset) < kLargestUsefulBound) || domain_.is_fixed(bound.column)) return;
  const double sign = upper ? 1 : -1;
  bound.distance = sign * (bound.offset + bound.slope * values_[bound.column] - values_[variable]);
  if (bound.distance < -kIntegerTolerance)
    pool_.add({{variable, sign}, {bound.column, -sign * bound.slope}}, sign * bound.offset, values_);
  if (integer_[variable] != 0) return;
  VariableBound& best = closest_bounds_[variable][upper ? 1 : 0];
  const bool wins_tie = best.column < 0 || std::abs(bound.slope) < std::abs(best.slope);
  if (bound.distance < best.distance + (wins_tie ? kTieTolerance : -kTieTolerance)) best = bound;
}

void AggregatedRow::find_variable_bounds(const Probing& probing) {
  const Compressed& rows = model_.by_rows;
  for (int i = 0; i < model_.rows(); ++i) {
    if (!is_variable_bound(i)) continue;
    const size_t first = rows.line(i).begin;
    const size_t own = model_.is_integer(rows.indices[first]) ? first + 1 : first;
    const size_t other = 2 * first + 1 - own;
    for (const bool upper : {false, true}) {
      const double row_bound = upper ? model_.row_upper(i) : model_.row_lower(i);
      consider_variable_bound(
          rows.indices[own], upper == (rows.values[own] > 0),
          {rows.indices[other], -rows.values[other] / rows.values[own], row_bound / rows.values[own]});
    }
  }
  for (Literal literal = 0; literal < 2 * model_.columns(); ++literal) {
    const int j = literal / 2;
    if (!domain_.is_binary(j)) continue;
    for (const BoundChange& implied : probing.implied_by(literal)) {
      if (!domain_.is_tighter(implied) || domain_.is_binary(implied.column)) continue;
      const double otherwise = implied.upper ? upper_[implied.column] : lower_[implied.column];
      const double at_lower = literal % 2 == 0 ? implied.value : otherwise;
      const double slope = literal % 2 == 0 ? otherwise - implied.value : implied.value - otherwise;
      consider_variable_bound(implied.column, implied.upper, {j, slope, at_lower - slope * domain_.lower(j)});
    }
  }
}

// Estimates the size of the values that a variable takes, which multiplies any error in its coefficient.
double AggregatedRow::typical_size(int variable) const {
  return std::abs(values_[variable]) + std::min(upper_[variable] - lower_[variable], kTypicalRange);
}

// A row activity will be replaced by the entries of its row, which may be huge.
double AggregatedRow::largest_entry(int variable) const {
  if (variable < model_.columns()) return 1;
  return kernels::max_norm(model_.by_rows.line(variable - model_.columns()).of(ConstVector(model_.by_rows.values)));
}

void AggregatedRow::add_row(int row, double weight) {
  work_ += static_cast<int64_t>(model_.by_rows.line(row).size());
  for_entries(model_.by_rows, row, [&](int j, double value) {
    sum_.add(j, weight * value);
    sum_terms_ += std::abs(weight * value) * typical_size(j);
  });
  sum_.add(model_.columns() + row, -weight);
}

// Substitutes a bound for a continuous variable. One of its two bounds gives the item a positive weight, so that it can
// be dropped. That bound is used if it is the closer one, and for a flow cover whenever it is a variable bound.
bool AggregatedRow::add_continuous(int variable, double weight, bool as_flow_cover) {
  const VariableBound& dropping = closest_bounds_[variable][weight < 0 ? 1 : 0];
  const bool is_nearer = dropping.distance <= closest_bounds_[variable][weight < 0 ? 0 : 1].distance + kTieTolerance;
  const bool drops = is_nearer || (as_flow_cover && dropping.column >= 0);
  has_flow_cover_ |= !is_nearer && dropping.column >= 0;
  const bool from_upper = drops == (weight < 0);
  const auto& [below, above] = closest_bounds_[variable];
  const VariableBound& bound = from_upper ? above : below;
  if (bound.distance == kInfinity) return false;
  knapsack_.capacity -= weight * bound.offset;
  knapsack_.capacity += kCancellation * std::abs(weight * bound.offset);
  if (bound.column >= 0) {
    gathered_.add(bound.column, weight * bound.slope);
    knapsack_.capacity += kCancellation * std::abs(weight * bound.slope) * typical_size(bound.column);
  }
  const double range = bound.column < 0 ? upper_[variable] - lower_[variable] : kInfinity;
  if (from_upper == (weight > 0))
    knapsack_.continuous.push_back({variable, from_upper, -std::abs(weight), std::max(0.0, bound.distance), range});
  return true;
}

bool AggregatedRow::make_knapsack(double sign, bool as_flow_cover) {
  has_flow_cover_ = false;
  work_ += std::ssize(sum_.nonzeros());
  double demand = 0;
  knapsack_.integer.clear();
  knapsack_.continuous.clear();
  knapsack_.capacity = kCancellation * sum_terms_;
  gathered_.clear();
  double largest = 0;
  for (const int v : sum_.nonzeros()) {
    largest = std::max(largest, std::abs(sum_[v]));
    if (as_flow_cover && (v >= model_.columns() || integer_[v] != 0)) demand += sign * sum_[v] * values_[v];
  }
  if (as_flow_cover && demand <= 0) return false;
  for (const int v : sum_.nonzeros()) {
    const double weight = sign * sum_[v];
    const double least = weight * (weight > 0 ? lower_[v] : upper_[v]);
    const double range = upper_[v] - lower_[v];
    if (range == 0 || std::abs(weight) * range < kNegligibleRange) {
      knapsack_.capacity -= least;
    } else if (std::abs(weight) < kCancelledCoefficient * largest &&
               std::abs(weight) * largest_entry(v) < kCancelledCoefficient * largest) {
      // The term is a rounding error, so it is dropped and the capacity is relaxed by its typical size.
      knapsack_.capacity += std::abs(weight) * typical_size(v);
    } else if (integer_[v] != 0) {
      gathered_.add(v, weight);
    } else if (!add_continuous(v, weight, as_flow_cover)) {
      return false;
    }
  }
  for (const int v : gathered_.nonzeros()) {
    const double below = values_[v] - lower_[v];
    const double above = upper_[v] - values_[v];
    const bool from_upper = above < below;
    if (std::min(below, above) == kInfinity) return false;
    knapsack_.capacity -= gathered_[v] * (from_upper ? upper_[v] : lower_[v]);
    knapsack_.integer.push_back(
        {v, from_upper, from_upper ? -gathered_[v] : gathered_[v], std::min(below, above), upper_[v] - lower_[v]});
  }
  return std::ranges::any_of(knapsack_.integer,
                             [](const Item& item) { return !is_integral(item.value, kIntegerTolerance); });
}

// Undoes the bound substitution, replaces the row activities by their rows, and passes the cut to the pool.
bool AggregatedRow::add_to_pool(const Knapsack& inequality) {
  gathered_.clear();
  double rhs = inequality.capacity;
  double size = std::abs(rhs);
  for (const std::vector<Item>* items : {&inequality.integer, &inequality.continuous}) {
    for (const Item& item : *items) {
      if (item.weight == 0) continue;
      const double weight = item.from_upper ? -item.weight : item.weight;
      const VariableBound& bound = closest_bounds_[item.variable][item.from_upper ? 1 : 0];
      rhs += weight * bound.offset;
      size += std::abs(weight * bound.offset);
      if (bound.column >= 0) {
        gathered_.add(bound.column, -weight * bound.slope);
        size += std::abs(weight * bound.slope) * typical_size(bound.column);
      }
      if (item.variable < model_.columns()) {
        gathered_.add(item.variable, weight);
        continue;
      }
      for_entries(model_.by_rows, item.variable - model_.columns(), [&](int j, double value) {
        gathered_.add(j, weight * value);
        size += std::abs(weight * value) * typical_size(j);
      });
    }
  }
  work_ += 2 * std::ssize(gathered_.nonzeros());
  std::vector<SparseEntry> terms;
  terms.reserve(gathered_.nonzeros().size());
  for (const int j : gathered_.nonzeros()) terms.push_back({j, gathered_[j]});
  return pool_.add(std::move(terms), rhs + 4 * kCancellation * size, values_) > 0;
}

bool AggregatedRow::separate(bool with_covers) {
  bool found = false;
  for (const double sign : {1.0, -1.0}) {
    if (!make_knapsack(sign, false)) continue;
    if (with_covers && make_cover_cut(copy_ = knapsack_)) found |= add_to_pool(copy_);
    if (make_mir_cut(knapsack_)) found |= add_to_pool(knapsack_);
    if (has_flow_cover_ && make_knapsack(sign, true) && make_mir_cut(knapsack_)) found |= add_to_pool(knapsack_);
  }
  return found;
}

}  // namespace thw::integer
