#include "methods/integer/strengthen.hpp"

#include <array>
#include <map>

#include "kernels/compensated.hpp"
#include "methods/integer/probing.hpp"
#include "model/program/stored.hpp"

namespace thw::integer {
namespace {

// Probing tightens coefficients only in rows up to this length.
constexpr size_t kShortRow = 100;
// A coefficient that probing computes has a rounding error, which the value of the variable multiplies in the row
// bound. A variable whose two values are farther from 0 than this is therefore left alone.
constexpr double kFarthestBinary = 100;
// Coefficients are not tightened below this size. The relaxation would scale up a row of smaller ones, and a rounding
// error in its bound would become a real constraint.
constexpr double kLeastCoefficient = 1e-3;
// A coefficient below this is dropped, which violates the row by far less than the tolerance.
constexpr double kNegligibleCoefficient = 1e-10;
// Coefficient tightening ignores a violation or a reduction below this relative size.
constexpr double kLeastTightening = 1e-6;
// Probing ignores a slack below this relative size.
constexpr double kLeastProbingSlack = 1e-5;
// Row bounds may cross by the integrality tolerance, which grows by this fraction of their size.
constexpr double kCrossingGrowth = 1e-3;
// An aggregation x = a + slope * y needs a slope within this factor of 1, and for a continuous x an offset of at most
// this multiple of the slope.
constexpr double kLargestSlope = 100;
constexpr double kLargestOffsetRatio = 16;
// The unit of work of probing is this base plus this much per matrix entry.
constexpr int64_t kBaseProbingWork = 100'000;
constexpr int64_t kProbingWorkPerEntry = 5;
// Probing starts with this many units, earns one more for this many successes, and never gets more than the limit.
constexpr int kFirstProbingUnits = 2;
constexpr int kSuccessesPerUnit = 10;
constexpr int kMostProbingUnits = 100;

class Strengthener {
 public:
  explicit Strengthener(Mip& mip) : mip_(mip), rows_(mip.by_rows), domain_(mip) {}

  std::optional<int> run(FunctionRef<bool()> is_interrupted) {
    if (!domain_.propagate() || !merge_parallel_rows()) return {};
    for (int row = 0; row < mip_.rows(); ++row) {
      if (!round_row_bounds(row)) return {};
      tighten_coefficients(row);
    }
    if (!probe(is_interrupted)) return {};
    for (int j = 0; j < mip_.columns(); ++j) {
      // Other bounds of continuous variables are implied by the rows, and would only make the relaxation degenerate.
      if (!mip_.is_integer(j) && !domain_.is_fixed(j)) continue;
      changes_ += domain_.lower(j) > mip_.lp.lower[j] || domain_.upper(j) < mip_.lp.upper[j] ? 1 : 0;
      mip_.lp.lower[j] = domain_.lower(j);
      mip_.lp.upper[j] = domain_.upper(j);
    }
    rows_ = without_zeros(rows_);
    mip_.update_columns();
    return changes_;
  }

 private:
  ConstVector values_of(int row) const { return rows_.line(row).of(ConstVector(rows_.values)); }

  // Returns 1 for a row with only an upper bound, -1 for one with only a lower bound, and otherwise 0.
  double sign_of(int row) const {
    return (mip_.row_upper(row) < kInfinity ? 1 : 0) - (mip_.row_lower(row) > -kInfinity ? 1 : 0);
  }
  double& rhs_of(int row) { return sign_of(row) > 0 ? mip_.row_upper(row) : mip_.row_lower(row); }

  // Returns the largest possible violation of a one-sided row, which is negative if the row always has slack. `size`
  // receives the size of its largest term.
  double excess_of(int row, double& size) {
    const double sign = sign_of(row);
    kernels::CompensatedSum excess(-sign * rhs_of(row));
    size = std::abs(rhs_of(row));
    for_entries(rows_, row, [&](int j, double value) {
      if (value == 0) return;
      const double bound = sign * value > 0 ? domain_.upper(j) : domain_.lower(j);
      excess.add_product(sign * value, bound);
      size = std::max(size, std::abs(value * bound));
    });
    return excess.rounded();
  }

  // Gives an entry a new value, and adjusts the row bound so that the row is unchanged where the variable equals
  // `bound`.
  void replace_entry(int row, size_t entry, double value, double bound) {
    kernels::CompensatedSum rhs(rhs_of(row));
    rhs.add_product(value, bound);
    rhs.add_product(-std::exchange(rows_.values[entry], value), bound);
    rhs_of(row) = rhs.rounded();
    ++changes_;
  }

  // Coefficient tightening: the coefficient of an integer variable need not exceed the largest violation of the row,
  // since one step away from its worst bound satisfies the row in either case.
  void tighten_coefficients(int row) {
    if (sign_of(row) == 0) return;
    double size = 0;
    const double excess = excess_of(row, size);
    if (!(excess > kLeastTightening * size && excess < kInfinity)) return;
    const double needed = std::max(excess, kLeastCoefficient);
    for (size_t k = rows_.line(row).begin; k < rows_.line(row).end; ++k) {
      const int j = rows_.indices[k];
      const double weight = sign_of(row) * rows_.values[k];
      if (!mip_.is_integer(j) || domain_.is_fixed(j) || std::abs(weight) <= needed * (1 + kLeastTightening)) continue;
      replace_entry(row, k, std::copysign(needed, rows_.values[k]), weight > 0 ? domain_.upper(j) : domain_.lower(j));
    }
  }

  // The activity of a row of integer variables is a multiple of the common divisor of its coefficients, so its bounds
  // are rounded to such multiples. Returns false if the row is infeasible.
  bool round_row_bounds(int row) {
    bool all_integer = true;
    for_entries(rows_, row, [&](int j, double) { all_integer = all_integer && mip_.is_integer(j); });
    const double step = all_integer ? common_divisor(values_of(row)) : 0;
    if (step == 0) return true;
    const auto round_down = [&](double rhs) {
      const double steps = rhs / step;
      return std::isinf(rhs) ||
                     is_integral(steps, kIntegerTolerance * (1 + 1 / step) + kRelativeRoundingError * std::abs(steps))
                 ? rhs
                 : (++changes_, step * std::floor(steps));
    };
    mip_.row_upper(row) = round_down(mip_.row_upper(row));
    mip_.row_lower(row) = -round_down(-mip_.row_lower(row));
    return reconcile_row_bounds(row);
  }

  // Makes row bounds equal if they cross, and returns false if they cross by more than rounding explains.
  bool reconcile_row_bounds(int row) {
    const double crossing = mip_.row_lower(row) - mip_.row_upper(row);
    if (crossing > 0) mip_.row_lower(row) = mip_.row_upper(row);
    return crossing <= kIntegerTolerance * (1 + kCrossingGrowth * std::abs(mip_.row_upper(row)));
  }

  bool merge_parallel_rows() {
    std::map<std::pair<std::vector<int>, std::vector<double>>, int> seen;
    for (int row = 0; row < mip_.rows(); ++row) {
      if (values_of(row).empty()) continue;
      std::pair<std::vector<int>, std::vector<double>> shape;
      for_entries(rows_, row, [&](int j, double value) {
        shape.first.push_back(j);
        shape.second.push_back(value / values_of(row)[0]);
      });
      const int first = seen.try_emplace(std::move(shape), row).first->second;
      if (first == row) continue;
      const double ratio = values_of(first)[0] / values_of(row)[0];
      const auto [lower, upper] = std::minmax({ratio * std::exchange(mip_.row_lower(row), -kInfinity),
                                               ratio * std::exchange(mip_.row_upper(row), kInfinity)});
      mip_.row_lower(first) = std::max(mip_.row_lower(first), lower);
      mip_.row_upper(first) = std::min(mip_.row_upper(first), upper);
      ++changes_;
      if (!reconcile_row_bounds(first)) return false;
    }
    return true;
  }

  // If a row has slack whenever the literal holds, the coefficient of the literal's variable can absorb that slack.
  void strengthen_rows_of(Literal literal) {
    const int column = literal / 2;
    const bool at_upper = literal % 2 == 1;
    if (std::abs(domain_.lower(column)) > kFarthestBinary) return;
    for_entries(mip_.lp.columns, column, [&](int row, double) {
      if (sign_of(row) == 0 || values_of(row).size() > kShortRow) return;
      work_ += std::ssize(values_of(row));
      double size = 0;
      const double slack = -excess_of(row, size);
      const size_t entry = rows_.find(row, column).value_or(0);
      const double weight = sign_of(row) * rows_.values[entry];
      // The coefficient is only moved toward 0, so that the row gets simpler.
      if (slack <= kLeastProbingSlack * (1 + size) || (at_upper ? -weight : weight) < slack) return;
      double left = std::abs(weight) - slack;
      const bool vanishes = left <= kNegligibleCoefficient + 8 * kEpsilon * std::max(size, std::abs(weight));
      left = vanishes ? 0 : std::max(left, kLeastCoefficient);
      if (left >= std::abs(weight)) return;
      replace_entry(row, entry, std::copysign(left, rows_.values[entry]), domain_.lower(column) + (at_upper ? -1 : 1));
    });
  }

  // Probing continues as long as it finds reductions, each of which earns it more work.
  bool probe(FunctionRef<bool()> is_interrupted) {
    Probing probing(domain_, mip_.columns());
    std::vector<char> aggregated(mip_.columns());
    const int64_t work_unit = kBaseProbingWork + kProbingWorkPerEntry * std::ssize(rows_.values);
    int64_t allowed = domain_.work() + kFirstProbingUnits * work_unit;
    for (int j = 0; j < mip_.columns() && domain_.work() + work_ < std::min(allowed, kMostProbingUnits * work_unit);
         ++j) {
      if (!domain_.is_binary(j) || aggregated[j] != 0) continue;
      if (is_interrupted()) break;
      const size_t before = domain_.mark() + changes_;
      if (!probing.probe(j, [&](Literal literal) { strengthen_rows_of(literal); })) return false;
      if (domain_.is_binary(j) && std::abs(domain_.lower(j)) <= kFarthestBinary)
        aggregate_implied_variables(j, probing, aggregated);
      if (domain_.mark() + changes_ > before) allowed += work_unit / kSuccessesPerUnit;
    }
    return true;
  }

  // If one value of the binary variable fixes another variable at its lower bound, and the other value at its upper
  // bound, an equation links the two. It is added as a row, which LP presolve then substitutes out.
  void aggregate_implied_variables(int column, const Probing& probing, std::vector<char>& aggregated) {
    const auto fixes_variable = [&](const BoundChange& change) {
      return change.value == (change.upper ? domain_.lower(change.column) : domain_.upper(change.column));
    };
    const std::vector<BoundChange>& ups = probing.implied_by(2 * column + 1);
    for (const BoundChange& down : probing.implied_by(2 * column)) {
      const int j = down.column;
      if (domain_.is_fixed(j) || aggregated[j] != 0 || !fixes_variable(down)) continue;
      const auto up = std::lower_bound(ups.begin(), ups.end(), down.opposite(), precedes);
      if (up == ups.end() || precedes(down.opposite(), *up) || !fixes_variable(*up)) continue;
      const double slope = up->value - down.value;
      if (std::abs(slope) > kLargestSlope || std::abs(slope) < 1 / kLargestSlope) continue;
      // A slope that is a small difference of rounded bounds is too inaccurate to cancel in the substitution.
      if (!mip_.is_integer(j) && std::abs(down.value) > kLargestOffsetRatio * std::abs(slope)) continue;
      std::array<SparseEntry, 2> terms{{{j, 1}, {column, -slope}}};
      if (column < j) std::swap(terms[0], terms[1]);
      const double rhs = down.value - slope * domain_.lower(column);
      mip_.add_row(terms, rhs, rhs);
      aggregated[j] = aggregated[column] = 1;
      ++changes_;
    }
  }

  Mip& mip_;
  Compressed& rows_;
  // The domain keeps the rows as they were. That is valid, because the strengthened rows imply them.
  Domain domain_;
  int changes_ = 0;
  int64_t work_ = 0;
};

// Returns whether the column is integral whenever the row is at one of its bounds.
bool implies_integrality(const Mip& mip, int row, int column, double entry) {
  const auto is_multiple = [&](double value) { return std::isinf(value) || is_integral_quotient(value / entry); };
  if (!is_multiple(mip.row_lower(row)) || !is_multiple(mip.row_upper(row))) return false;
  for (size_t k = mip.by_rows.line(row).begin; k < mip.by_rows.line(row).end; ++k) {
    const int j = mip.by_rows.indices[k];
    if (j != column && !(mip.is_integer(j) && is_multiple(mip.by_rows.values[k]))) return false;
  }
  return true;
}

}  // namespace

std::optional<int> strengthen(Mip& mip, FunctionRef<bool()> is_interrupted) {
  return Strengthener(mip).run(is_interrupted);
}

void mark_implied_integers(Mip& mip) {
  for (int j = 0; j < mip.columns(); ++j) {
    if (mip.is_integer(j)) continue;
    double& lower = mip.lp.lower[j];
    double& upper = mip.lp.upper[j];
    bool by_equation = false;
    bool by_all = lower == std::floor(lower) && upper == std::floor(upper);
    for_entries(mip.lp.columns, j, [&](int row, double entry) {
      const bool integral = implies_integrality(mip, row, j, entry);
      by_equation |= integral && mip.row_lower(row) == mip.row_upper(row);
      by_all &= integral;
    });
    if (!by_equation && !by_all) continue;
    mip.integer[j] = 1;
    // If the known optimum is fractional here, the cheaper of the two neighbouring integers is as good.
    if (mip.known_optimum) {
      double& known = (*mip.known_optimum)[j];
      known = is_integral(known, kIntegerTolerance) ? std::rint(known)
              : mip.lp.cost[j] > 0                  ? std::floor(known)
                                                    : std::ceil(known);
    }
    lower = std::ceil(lower - kIntegerTolerance);
    upper = std::floor(upper + kIntegerTolerance);
  }
}

}  // namespace thw::integer
