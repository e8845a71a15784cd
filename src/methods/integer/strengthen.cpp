#include "methods/integer/strengthen.hpp"

#include <array>
#include <map>

#include "kernels/compensated.hpp"
#include "methods/integer/probing.hpp"

namespace thw::integer {
namespace {

// Probing strengthens the rows up to this length.
constexpr size_t kShortRow = 100;
// A coefficient that probing computes has a rounding error, which the side of its row multiplies by the value of the
// variable. So one whose two values are farther from 0 gets none.
constexpr double kFarthestBinary = 100;
// Strengthening stops at this size of a coefficient. The relaxation scales a row of smaller ones up, and a rounding
// error in its side would become a real constraint.
constexpr double kLeastCoefficient = 1e-3;
// A coefficient below this is dropped, which violates the row by far less than the tolerance.
constexpr double kNegligibleCoefficient = 1e-10;

class Strengthener {
 public:
  explicit Strengthener(Mip& mip) : mip_(mip), rows_(mip.by_rows), domain_(mip) {}

  std::optional<int> run(FunctionRef<bool()> is_interrupted) {
    if (!domain_.propagate() || !merge_parallel_rows()) return {};
    for (int row = 0; row < mip_.rows(); ++row) {
      if (!round_sides(row)) return {};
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
    drop_zeros();
    mip_.update_columns();
    return changes_;
  }

 private:
  ConstVector values_of(int row) const { return rows_.line(row).of(ConstVector(rows_.values)); }

  // 1 or -1 if that times the row has an upper limit and no lower; otherwise 0.
  double sign_of(int row) const {
    return (mip_.row_upper(row) < kInfinity ? 1 : 0) - (mip_.row_lower(row) > -kInfinity ? 1 : 0);
  }
  double& side_of(int row) { return sign_of(row) > 0 ? mip_.row_upper(row) : mip_.row_lower(row); }

  // By how much a row with one side can be violated; negative if it has room to spare. `size` is that of the terms.
  double excess_of(int row, double& size) {
    const double sign = sign_of(row);
    kernels::CompensatedSum excess(-sign * side_of(row));
    size = std::abs(side_of(row));
    for_entries(rows_, row, [&](int j, double value) {
      if (value == 0) return;
      const double bound = sign * value > 0 ? domain_.upper(j) : domain_.lower(j);
      excess.add_product(sign * value, bound);
      size = std::max(size, std::abs(value * bound));
    });
    return excess.rounded();
  }

  // Gives an entry a new value, and moves the side so that the row stays the same where its variable equals `bound`.
  void replace_entry(int row, size_t entry, double value, double bound) {
    kernels::CompensatedSum side(side_of(row));
    side.add_product(value, bound);
    side.add_product(-std::exchange(rows_.values[entry], value), bound);
    side_of(row) = side.rounded();
    ++changes_;
  }

  // A coefficient need be no larger than the excess: one step from its worst bound satisfies the row either way.
  void tighten_coefficients(int row) {
    if (sign_of(row) == 0) return;
    double size = 0;
    const double excess = excess_of(row, size);
    if (!(excess > 1e-6 * size && excess < kInfinity)) return;
    const double needed = std::max(excess, kLeastCoefficient);
    for (size_t k = rows_.line(row).begin; k < rows_.line(row).end; ++k) {
      const int j = rows_.indices[k];
      const double weight = sign_of(row) * rows_.values[k];
      if (!mip_.is_integer(j) || domain_.is_fixed(j) || std::abs(weight) <= needed * (1 + 1e-6)) continue;
      replace_entry(row, k, std::copysign(needed, rows_.values[k]), weight > 0 ? domain_.upper(j) : domain_.lower(j));
    }
  }

  // A row of integer variables takes multiples of its coefficients' divisor only.
  bool round_sides(int row) {
    bool all_integer = true;
    for_entries(rows_, row, [&](int j, double) { all_integer = all_integer && mip_.is_integer(j); });
    const double step = all_integer ? common_divisor(values_of(row)) : 0;
    if (step == 0) return true;
    const auto round_down = [&](double side) {
      const double steps = side / step;
      return std::isinf(side) || is_whole(steps, kIntegrality * (1 + 1 / step) + 1e-12 * std::abs(steps))
                 ? side
                 : (++changes_, step * std::floor(steps));
    };
    mip_.row_upper(row) = round_down(mip_.row_upper(row));
    mip_.row_lower(row) = -round_down(-mip_.row_lower(row));
    return settle_sides(row);
  }

  // Sides that cross by rounding alone meet.
  bool settle_sides(int row) {
    const double crossing = mip_.row_lower(row) - mip_.row_upper(row);
    if (crossing > 0) mip_.row_lower(row) = mip_.row_upper(row);
    return crossing <= kIntegrality * (1 + 1e-3 * std::abs(mip_.row_upper(row)));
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
      if (!settle_sides(first)) return false;
    }
    return true;
  }

  // A row that has room to spare under a literal can charge that room to it.
  void strengthen_rows_of(Literal literal) {
    const int column = literal / 2;
    const bool at_upper = literal % 2 == 1;
    if (std::abs(domain_.lower(column)) > kFarthestBinary) return;
    for_entries(mip_.lp.columns, column, [&](int row, double) {
      if (sign_of(row) == 0 || values_of(row).size() > kShortRow) return;
      work_ += std::ssize(values_of(row));
      double size = 0;
      const double spare = -excess_of(row, size);
      const size_t entry = rows_.find(row, column).value_or(0);
      const double weight = sign_of(row) * rows_.values[entry];
      // Only toward 0, so that the row gets simpler.
      if (spare <= 1e-5 * (1 + size) || (at_upper ? -weight : weight) < spare) return;
      double left = std::abs(weight) - spare;
      const bool vanishes = left <= kNegligibleCoefficient + 8 * kEpsilon * std::max(size, std::abs(weight));
      left = vanishes ? 0 : std::max(left, kLeastCoefficient);
      if (left >= std::abs(weight)) return;
      replace_entry(row, entry, std::copysign(left, rows_.values[entry]), domain_.lower(column) + (at_upper ? -1 : 1));
    });
  }

  // Probing goes on while it pays.
  bool probe(FunctionRef<bool()> is_interrupted) {
    Probing probing(domain_, mip_.columns());
    std::vector<char> tied(mip_.columns());
    const int64_t ration = 100'000 + 5 * std::ssize(rows_.values);
    int64_t allowed = domain_.work() + 2 * ration;
    for (int j = 0; j < mip_.columns() && domain_.work() + work_ < std::min(allowed, 100 * ration); ++j) {
      if (!domain_.is_binary(j) || tied[j] != 0) continue;
      if (is_interrupted()) break;
      const size_t before = domain_.mark() + changes_;
      if (!probing.probe(j, [&](Literal literal) { strengthen_rows_of(literal); })) return false;
      if (domain_.is_binary(j) && std::abs(domain_.lower(j)) <= kFarthestBinary) tie_followers(j, probing, tied);
      if (domain_.mark() + changes_ > before) allowed += ration / 10;
    }
    return true;
  }

  // A variable that one value puts on its lower bound and the other on its upper is a function of the binary one.
  void tie_followers(int column, const Probing& probing, std::vector<char>& tied) {
    const auto is_pinned = [&](const BoundChange& change) {
      return change.value == (change.upper ? domain_.lower(change.column) : domain_.upper(change.column));
    };
    const std::vector<BoundChange>& ups = probing.implied_by(2 * column + 1);
    for (const BoundChange& down : probing.implied_by(2 * column)) {
      const int j = down.column;
      if (domain_.is_fixed(j) || tied[j] != 0 || !is_pinned(down)) continue;
      const auto up = std::lower_bound(ups.begin(), ups.end(), down.opposite(), precedes);
      if (up == ups.end() || precedes(down.opposite(), *up) || !is_pinned(*up)) continue;
      const double slope = up->value - down.value;
      if (std::abs(slope) > 100 || std::abs(slope) < 0.01) continue;
      // A slope that is a small difference of rounded bounds would not cancel when it is substituted.
      if (!mip_.is_integer(j) && std::abs(down.value) > 16 * std::abs(slope)) continue;
      std::array<Term, 2> terms{{{j, 1}, {column, -slope}}};
      if (column < j) std::swap(terms[0], terms[1]);
      const double side = down.value - slope * domain_.lower(column);
      mip_.add_row(terms, side, side);
      tied[j] = tied[column] = 1;
      ++changes_;
    }
  }

  void drop_zeros() {
    Compressed kept;
    for (int row = 0; row < mip_.rows(); ++row) {
      for_entries(rows_, row, [&](int j, double value) {
        if (value == 0) return;
        kept.indices.push_back(j);
        kept.values.push_back(value);
      });
      kept.end_line();
    }
    rows_ = std::move(kept);
  }

  Mip& mip_;
  Compressed& rows_;
  // It keeps the rows as they were, which the stronger ones imply.
  Domain domain_;
  int changes_ = 0;
  int64_t work_ = 0;
};

// Whether the row, at either side, gives the column a whole value.
bool makes_whole(const Mip& mip, int row, int column, double entry) {
  const auto is_multiple = [&](double value) { return std::isinf(value) || is_whole_quotient(value / entry); };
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
      const bool whole = makes_whole(mip, row, j, entry);
      by_equation |= whole && mip.row_lower(row) == mip.row_upper(row);
      by_all &= whole;
    });
    if (!by_equation && !by_all) continue;
    mip.integer[j] = 1;
    // Where the variable need not be whole, the cheaper of the two whole values beside it is as good.
    if (mip.known_optimum) {
      double& known = (*mip.known_optimum)[j];
      known = is_whole(known, kIntegrality) ? std::rint(known)
              : mip.lp.cost[j] > 0          ? std::floor(known)
                                            : std::ceil(known);
    }
    lower = std::ceil(lower - kIntegrality);
    upper = std::floor(upper + kIntegrality);
  }
}

}  // namespace thw::integer
