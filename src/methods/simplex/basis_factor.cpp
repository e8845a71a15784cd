#include "methods/simplex/basis_factor.hpp"

#include <bit>
#include <cmath>

namespace thw {
namespace {

// Above this density of the result, testing every position is cheaper than marking.
constexpr double kSparseDensity = 0.1;

// Rounding errors grow with the number of updates, so it is limited even where updates are cheap.
constexpr int kMostUpdates = 1000;

// An entry costs about this much more in a factorization than in a solve.
constexpr double kFactorSlowness = 2;

// The latest result has this weight in the running mean of the density.
constexpr double kDensityWeight = 0.1;

// Each row of U gets this many spare places for the entries of later spikes.
constexpr int kSpareRowEntries = 3;

void record_density(const SparseVector& result, SolveStats& stats) {
  const double density = static_cast<double>(result.nonzeros().size()) / static_cast<double>(result.size() + 1);
  stats.density += kDensityWeight * (density - stats.density);
}

}  // namespace

std::vector<BasisFactor::Deficiency> BasisFactor::factor(const Compressed& columns, std::span<const int> basic,
                                                         double threshold) {
  const Elimination& elimination = markowitz_->eliminate(columns, basic, threshold);
  const auto m = static_cast<int>(basic.size());
  position_of_row_.assign(m, -1);
  position_of_slot_.assign(m, -1);
  row_at_.clear();
  slot_at_.clear();
  inverse_pivots_.clear();
  for (const auto& [row, slot, value] : elimination.pivots) {
    position_of_row_[row] = position_of_slot_[slot] = static_cast<int>(row_at_.size());
    row_at_.push_back(row);
    slot_at_.push_back(slot);
    inverse_pivots_.push_back(1 / value);
  }
  std::vector<Deficiency> deficiencies;
  for (int slot = 0, row = 0; slot < m; ++slot) {
    if (position_of_slot_[slot] >= 0) continue;
    while (position_of_row_[row] >= 0) ++row;
    deficiencies.push_back({slot, row++});
  }
  if (deficiencies.empty()) load_factors(elimination);
  return deficiencies;
}

void BasisFactor::load_factors(const Elimination& elimination) {
  const size_t m = row_at_.size();
  std::vector<int> column_sizes;
  std::vector<int> row_sizes;
  const auto fill = [&](const std::vector<Elimination::Entry>& entries, SparsePool& columns, SparsePool& rows,
                        int spare) {
    column_sizes.assign(m, 0);
    row_sizes.assign(m, spare);
    for (const auto& [row, slot, value] : entries) {
      ++column_sizes[position_of_slot_[slot]];
      ++row_sizes[position_of_row_[row]];
    }
    columns.reset(m, [&](size_t position) { return column_sizes[position]; });
    rows.reset(m, [&](size_t position) { return row_sizes[position]; });
    for (const auto& [row, slot, value] : entries) {
      columns.push(position_of_slot_[slot], position_of_row_[row], value);
      rows.push(position_of_row_[row], position_of_slot_[slot], value);
    }
  };
  fill(elimination.upper, upper_columns_, upper_rows_, kSpareRowEntries);
  fill(elimination.lower, lower_columns_, lower_rows_, 0);
  work_.resize(m + kMostUpdates + 1);
  marks_.resize(work_.size() / 64 + 1);
  in_lower_.assign(marks_.size(), 0);
  for (size_t position = 0; position < m; ++position) {
    if (column_sizes[position] > 0) in_lower_[position / 64] |= std::uint64_t{1} << (position % 64);
  }
  replaced_.clear();
  eta_ends_.assign(1, 0);
  eta_positions_.clear();
  eta_values_.clear();
  factor_work_ = elimination.work;
  added_entries_ = update_work_ = 0;
}

// Visits in order the positions that may be nonzero, including those that fill in during the walk. If `filter` is not
// null, only the positions in that bitmap are visited.
template <bool kSparse, bool kAscending, class Visit>
void BasisFactor::for_nonzeros(const std::uint64_t* filter, const Visit& visit) {
  const auto positions = static_cast<int>(slot_at_.size());
  if (!kSparse && filter == nullptr) {
    for (int k = 0; k < positions; ++k) {
      const int position = kAscending ? k : positions - 1 - k;
      if (work_[position] != 0) visit(position);
    }
    return;
  }
  const int words = (positions + 63) / 64;
  for (int k = 0; k < words; ++k) {
    const int word = kAscending ? k : words - 1 - k;
    std::uint64_t ahead = filter != nullptr ? filter[word] : ~std::uint64_t{0};
    while (const std::uint64_t pending = kSparse ? marks_[word] & ahead : ahead) {
      const int bit = kAscending ? std::countr_zero(pending) : 63 - std::countl_zero(pending);
      ahead ^= std::uint64_t{1} << bit;
      visit(64 * word + bit);
    }
  }
}

template <bool kSparse>
void BasisFactor::subtract_list(SparsePool& pool, int list, double factor) {
  const int* positions = pool.indices(list);
  const double* values = pool.values(list);
  double* work = work_.data();
  for (int k = 0, size = pool.size(list); k < size; ++k) {
    work[positions[k]] -= factor * values[k];
    if constexpr (kSparse) mark(positions[k]);
  }
}

// Solves with L, applies the row etas, and solves with U. The vector before the last stage is the spike.
template <bool kSparse>
void BasisFactor::ftran_kernel(SparseVector& v, bool save_for_update) {
  v.drain([&](int row, double value) {
    work_[position_of_row_[row]] = value;
    if constexpr (kSparse) mark(position_of_row_[row]);
  });
  for_nonzeros<kSparse, true>(in_lower_.data(), [&](int position) {
    if (std::abs(work_[position]) > kDropTolerance) subtract_list<kSparse>(lower_columns_, position, work_[position]);
  });
  const auto m = static_cast<int>(row_at_.size());
  for (int k = 0; k < updates(); ++k) {
    double sum = std::exchange(work_[replaced_[k]], 0);
    double other_sum = 0;
    size_t e = eta_ends_[k];
    for (const size_t end = eta_ends_[k + 1]; e + 1 < end; e += 2) {
      sum += eta_values_[e] * work_[eta_positions_[e]];
      other_sum += eta_values_[e + 1] * work_[eta_positions_[e + 1]];
    }
    if (e < eta_ends_[k + 1]) sum += eta_values_[e] * work_[eta_positions_[e]];
    work_[m + k] = sum + other_sum;
    if (kSparse && work_[m + k] != 0) mark(m + k);
  }
  if (save_for_update) {
    spike_.clear();
    for_nonzeros<kSparse, true>(nullptr, [&](int position) {
      if (std::abs(work_[position]) > kDropTolerance) spike_.push_back({position, work_[position]});
    });
  }
  for_nonzeros<kSparse, false>(nullptr, [&](int position) {
    const double remainder = std::exchange(work_[position], 0);
    if (std::abs(remainder) <= kDropTolerance) return;
    const double value = remainder * inverse_pivots_[position];
    v.push(slot_at_[position], value);
    subtract_list<kSparse>(upper_columns_, position, value);
  });
  if constexpr (kSparse) std::fill(marks_.begin(), marks_.end(), 0);
}

// Solves with U', applies the row etas in reverse, and solves with L'. The first stage gives the row of U^-1 from which
// an update makes its eta.
template <bool kSparse>
void BasisFactor::btran_kernel(SparseVector& v, bool save_for_update) {
  v.drain([&](int slot, double value) {
    work_[position_of_slot_[slot]] = value;
    if constexpr (kSparse) mark(position_of_slot_[slot]);
  });
  if (save_for_update) inverse_row_.clear();
  for_nonzeros<kSparse, true>(nullptr, [&](int position) {
    const double remainder = std::exchange(work_[position], 0);
    if (std::abs(remainder) <= kDropTolerance) return;
    const double value = work_[position] = remainder * inverse_pivots_[position];
    if (save_for_update) inverse_row_.push_back({position, value});
    subtract_list<kSparse>(upper_rows_, position, value);
  });
  const auto m = static_cast<int>(row_at_.size());
  for (int k = updates(); k-- > 0;) {
    if (work_[m + k] == 0) continue;
    const double value = work_[replaced_[k]] = std::exchange(work_[m + k], 0);
    if constexpr (kSparse) mark(replaced_[k]);
    for (size_t e = eta_ends_[k]; e < eta_ends_[k + 1]; ++e) {
      work_[eta_positions_[e]] += value * eta_values_[e];
      if constexpr (kSparse) mark(eta_positions_[e]);
    }
  }
  for_nonzeros<kSparse, false>(nullptr, [&](int position) {
    const double value = std::exchange(work_[position], 0);
    if (std::abs(value) <= kDropTolerance) return;
    v.push(row_at_[position], value);
    subtract_list<kSparse>(lower_rows_, position, value);
  });
  if constexpr (kSparse) std::fill(marks_.begin(), marks_.end(), 0);
}

// FTRAN and BTRAN both add to update_work_ an estimate of the entries that they visit only because of the updates.
void BasisFactor::ftran(SparseVector& v, SolveStats& stats) {
  stats.density < kSparseDensity ? ftran_kernel<true>(v, stats.feeds_update)
                                 : ftran_kernel<false>(v, stats.feeds_update);
  record_density(v, stats);
  update_work_ +=
      static_cast<double>(eta_values_.size()) + 3 * updates() + std::min(1.0, 3 * stats.density) * added_entries_;
}

void BasisFactor::btran(SparseVector& v, SolveStats& stats) {
  stats.density < kSparseDensity ? btran_kernel<true>(v, stats.feeds_update)
                                 : btran_kernel<false>(v, stats.feeds_update);
  record_density(v, stats);
  update_work_ +=
      updates() + std::min(1.0, 3 * stats.density) * (added_entries_ + static_cast<double>(eta_values_.size()));
}

// The row eta is row p of U^-1 times the old pivot. That combination of rows eliminates all of row p but its pivot.
void BasisFactor::update(int slot, double pivot) {
  const int old = position_of_slot_[slot];
  const auto last = static_cast<int>(slot_at_.size());
  THW_INVARIANT(slot_at_[old] == slot && last == std::ssize(row_at_) + updates() && last < std::ssize(work_));
  const double old_pivot = 1 / inverse_pivots_[old];
  for (const auto& [position, value] : inverse_row_) {
    if (position == old) continue;
    eta_positions_.push_back(position);
    eta_values_.push_back(value * old_pivot);
  }
  eta_ends_.push_back(eta_values_.size());
  replaced_.push_back(old);

  added_entries_ += static_cast<double>(spike_.size()) - upper_columns_.size(old) - upper_rows_.size(old);
  for (int k = 0; k < upper_columns_.size(old); ++k) upper_rows_.erase(upper_columns_.indices(old)[k], old);
  for (int k = 0; k < upper_rows_.size(old); ++k) upper_columns_.erase(upper_rows_.indices(old)[k], old);
  upper_columns_.clear(old);
  upper_rows_.clear(old);

  upper_columns_.add_list();
  upper_rows_.add_list();
  upper_columns_.ensure_capacity(last, static_cast<int>(spike_.size()));
  for (const auto& [position, value] : spike_) {
    if (position == old) continue;
    upper_columns_.push(last, position, value);
    upper_rows_.push(position, last, value);
  }
  inverse_pivots_.push_back(1 / (old_pivot * pivot));
  slot_at_.push_back(slot);
  position_of_slot_[slot] = last;
}

// The work caused by the updates grows like the square of their number. The mean cost of an iteration is therefore
// least if the basis is refactored when that work reaches the cost of a refactorization.
bool BasisFactor::needs_refactorization(double other_work) const {
  return updates() >= kMostUpdates || update_work_ > kFactorSlowness * (factor_work_ + other_work);
}

}  // namespace thw
