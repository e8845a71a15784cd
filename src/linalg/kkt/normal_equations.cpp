#include "linalg/kkt/normal_equations.hpp"

#include <numeric>

#include "base/interrupts.hpp"
#include "kernels/vector.hpp"
#include "linalg/kkt/elimination.hpp"

namespace thw {
namespace {

// The relative shift of the diagonal grows by this factor after each failed factorization.
constexpr double kDiagonalShiftGrowth = 30;

}  // namespace

double NormalEquations::forming_work(const QuasiDefinitePattern& pattern) {
  if (!pattern.dense_nodes.empty()) return kInfinity;
  std::vector<int> counts(pattern.order());
  double work = 0;
  for (const auto& [row, col] : pattern.entries) {
    if (pattern.signs[row] == pattern.signs[col]) return kInfinity;
    work += ++counts[pattern.signs[row] > 0 ? row : col];
  }
  return work;
}

NormalEquations::NormalEquations(const QuasiDefinitePattern& pattern)
    : inverse_diagonal_(pattern.order()), scaled_rhs_(pattern.order()) {
  risks_growth.resize(pattern.order());
  std::vector<int> row_of(pattern.order());
  for (size_t node = 0; node < pattern.order(); ++node) {
    row_of[node] = static_cast<int>(negative_nodes_.size());
    if (pattern.signs[node] < 0) negative_nodes_.push_back(static_cast<int>(node));
  }
  reduced_.resize(negative_nodes_.size());
  // The value of each entry is its index in the pattern, which the transposition thus carries along.
  Compressed unsorted{std::vector<int64_t>(reduced_.size() + 2), std::vector<int32_t>(pattern.entries.size()),
                      std::vector<double>(pattern.entries.size())};
  const auto oriented = [&](size_t k) {
    const auto [first, second] = pattern.entries[k];
    return pattern.signs[first] < 0 ? std::pair(row_of[first], second) : std::pair(row_of[second], first);
  };
  for (size_t k = 0; k < pattern.entries.size(); ++k) ++unsorted.starts[oriented(k).first + 2];
  std::partial_sum(unsorted.starts.begin(), unsorted.starts.end(), unsorted.starts.begin());
  for (size_t k = 0; k < pattern.entries.size(); ++k) {
    const int64_t position = unsorted.starts[oriented(k).first + 1]++;
    unsorted.indices[position] = oriented(k).second;
    unsorted.values[position] = static_cast<double>(k);
  }
  unsorted.starts.pop_back();
  by_columns_ = transpose(unsorted, pattern.order());
  by_rows_ = std::move(unsorted);
  entry_in_rows_.assign(by_rows_.values.begin(), by_rows_.values.end());
  entry_in_columns_.assign(by_columns_.values.begin(), by_columns_.values.end());
  find_product_pattern();
  cholesky_.emplace(product_);
  const auto entries = static_cast<double>(cholesky_->factor_entries());
  const double multiplications = cholesky_->multiplications();
  work_ =
      forming_work(pattern) + 4.0 * static_cast<double>(product_.indices.size()) + ldl_work(entries, multiplications);
}

void NormalEquations::find_product_pattern() {
  std::vector<int> seen(reduced_.size(), -1);
  for (int i = 0; i < static_cast<int>(reduced_.size()); ++i) {
    for (int64_t k = by_rows_.starts[i]; k < by_rows_.starts[i + 1]; ++k) {
      for (int64_t q = by_columns_.starts[by_rows_.indices[k]]; by_columns_.indices[q] < i; ++q) {
        if (std::exchange(seen[by_columns_.indices[q]], i) != i) product_.indices.push_back(by_columns_.indices[q]);
      }
    }
    std::sort(product_.indices.begin() + product_.starts.back(), product_.indices.end());
    product_.indices.push_back(i);
    product_.end_line();
  }
  product_.values.resize(product_.indices.size());
}

void NormalEquations::form_product(const QuasiDefiniteValues& values) {
  for (size_t k = 0; k < entry_in_rows_.size(); ++k) {
    by_rows_.values[k] = values.entries[entry_in_rows_[k]];
    by_columns_.values[k] = values.entries[entry_in_columns_[k]];
  }
  for (size_t node = 0; node < scaled_rhs_.size(); ++node) inverse_diagonal_[node] = 1 / values.diagonal[node];
  for (const int node : negative_nodes_) inverse_diagonal_[node] = 0;
  kernels::fill(0, reduced_);
  for (int i = 0; i < static_cast<int>(reduced_.size()); ++i) {
    reduced_[i] = -values.diagonal[negative_nodes_[i]];
    for (int64_t k = by_rows_.starts[i]; k < by_rows_.starts[i + 1]; ++k) {
      const int column = by_rows_.indices[k];
      const double weight = by_rows_.values[k] * inverse_diagonal_[column];
      for (int64_t q = by_columns_.starts[column]; q < by_columns_.starts[column + 1] && by_columns_.indices[q] <= i;
           ++q)
        reduced_[by_columns_.indices[q]] += weight * by_columns_.values[q];
    }
    for (int64_t k = product_.starts[i]; k < product_.starts[i + 1]; ++k)
      product_.values[k] = std::exchange(reduced_[product_.indices[k]], 0);
  }
}

// No single pivot is replaced. Instead the whole diagonal is increased until all pivots are positive.
size_t NormalEquations::factor(const QuasiDefiniteValues& values, DenseTerm /*dense_term*/) {
  form_product(values);
  size_t failures = 0;
  for (double shift = std::max(values.dynamic.relative, kEpsilon); shift < 1 && !reduced_.empty();
       shift *= kDiagonalShiftGrowth, ++failures) {
    for (size_t i = 0; i < reduced_.size(); ++i) product_.values[product_.starts[i + 1] - 1] *= 1 + shift;
    if (cholesky_->factor(product_.values)) return failures;
    check_interrupts();
  }
  // Only entries that are not finite defeat every shift. The solves then return NaN.
  if (failures > 0) kernels::fill(kNaN, inverse_diagonal_);
  return failures;
}

void NormalEquations::solve(Vector x) {
  kernels::multiply(inverse_diagonal_, x, scaled_rhs_);
  const kernels::SparseLines rows = by_rows_.view(by_rows_.values.data());
  kernels::dot_lines(rows, scaled_rhs_.data(), reduced_.data());
  for (size_t i = 0; i < reduced_.size(); ++i) reduced_[i] = x[negative_nodes_[i]] - reduced_[i];
  cholesky_->solve(reduced_);
  kernels::add_lines(rows, reduced_.data(), x.data());
  kernels::multiply(inverse_diagonal_, x, x);
  for (size_t i = 0; i < reduced_.size(); ++i) x[negative_nodes_[i]] = -reduced_[i];
}

double NormalEquations::solves_per_factorization() const {
  return work_ /
         static_cast<double>(cholesky_->factor_entries() + 2 * entry_in_rows_.size() + 2 * scaled_rhs_.size() + 1);
}

}  // namespace thw
