// This is the up-looking LDL' factorization, which computes L one row at a time and suits factors with short columns.
// The patterns of the rows of L are found once, by the constructor.
//
// Davis, "Direct Methods for Sparse Linear Systems" (2006), section 4.7.
#include <array>

#include "base/error.hpp"
#include "base/interrupts.hpp"
#include "linalg/kkt/elimination.hpp"

namespace thw {
namespace {

// The factorization checks for interrupts after this many rows.
constexpr size_t kRowsPerCheck = 4096;

class SimplicialLdl final : public LdlFactor {
 public:
  SimplicialLdl(const QuasiDefinitePattern& pattern, const EliminationOrder& order)
      : LdlFactor(pattern, order, (order.multiplications + 4 * order.entries) / (2 * order.entries + 1)),
        matrix_rows_(order.adjacency(pattern, true)),
        starts_(order.size() + 1),
        row_starts_(order.size() + 1),
        rows_(static_cast<size_t>(order.entries)),
        row_entries_(rows_.size()),
        values_(rows_.size()),
        inverse_pivots_(order.size()),
        work_(2 * order.size()) {
    const int n = static_cast<int>(order.size());
    for (int k = 0; k < n; ++k) starts_[k + 1] = starts_[k] + order.counts[k];
    std::vector<int> ends(starts_);
    std::vector<int> reached(n, -1);
    for (int k = 0; k < n; ++k) {
      reached[k] = k;
      row_starts_[k + 1] = row_starts_[k];
      for (const Adjacency::Edge& edge : matrix_rows_.of(k)) {
        for (int j = edge.position; reached[j] != k; j = order.parent[j]) {
          reached[j] = k;
          rows_[ends[j]++] = k;
          ++row_starts_[k + 1];
        }
      }
    }
    THW_INVARIANT(row_starts_[n] == starts_[n]);
    ends = row_starts_;
    for (int j = 0; j < n; ++j) {
      for (int position = starts_[j]; position < starts_[j + 1]; ++position)
        row_entries_[ends[rows_[position]]++] = {j, position};
    }
  }

  size_t factor(const QuasiDefiniteValues& matrix, DenseTerm /*dense_term*/) override {
    const size_t n = node_at_.size();
    double* const row = work_.data();
    double* const values = values_.data();
    const int* const rows = rows_.data();
    std::fill_n(row, n, 0.0);
    DynamicRegularization dynamic = matrix.dynamic;
    for (size_t k = 0; k < n && !dynamic.has_stopped(); ++k) {
      if (k % kRowsPerCheck == kRowsPerCheck - 1) check_interrupts();
      for (const auto& [j, entry] : matrix_rows_.of(k)) row[j] += matrix.entries[entry];
      double pivot = matrix.diagonal[node_at_[k]];
      double magnitudes = std::abs(pivot);
      for (int p = row_starts_[k]; p < row_starts_[k + 1]; ++p) {
        const auto [j, position] = row_entries_[p];
        const double unscaled = std::exchange(row[j], 0);
        for (int q = starts_[j]; q < position; ++q) row[rows[q]] -= values[q] * unscaled;
        values[position] = unscaled * inverse_pivots_[j];
        pivot -= values[position] * unscaled;
        magnitudes += std::abs(values[position] * unscaled);
      }
      inverse_pivots_[k] = 1 / dynamic(pivot, signs_[k], magnitudes);
    }
    return dynamic.replaced;
  }

  void solve(Vector x) override { solve_all<1>({x}); }
  void solve_two(Vector x, Vector y) override { solve_all<2>({x, y}); }
  double pivot(size_t position) const override { return 1 / inverse_pivots_[position]; }
  std::string_view name() const override { return "simplicial-ldl"; }

 private:
  struct RowEntry {
    int column;
    int position;
  };

  template <size_t kCount>
  void solve_all(std::array<Vector, kCount> vectors) {
    const int n = static_cast<int>(node_at_.size());
    double* const work = work_.data();
    const double* const values = values_.data();
    const int* const rows = rows_.data();
    std::array<double, kCount> own{};
    for (int j = 0; j < n; ++j) {
      for (size_t v = 0; v < kCount; ++v) work[kCount * j + v] = vectors[v][node_at_[j]];
    }
    for (int j = 0; j < n; ++j) {
      for (size_t v = 0; v < kCount; ++v) own[v] = work[kCount * j + v];
      for (int q = starts_[j]; q < starts_[j + 1]; ++q) {
        const double value = values[q];
        for (size_t v = 0; v < kCount; ++v) work[kCount * rows[q] + v] -= value * own[v];
      }
    }
    for (int j = n - 1; j >= 0; --j) {
      for (size_t v = 0; v < kCount; ++v) own[v] = work[kCount * j + v] * inverse_pivots_[j];
      // The nearest row comes last, because its unknown is the one that was computed most recently.
      for (int q = starts_[j + 1] - 1; q >= starts_[j]; --q) {
        for (size_t v = 0; v < kCount; ++v) own[v] -= values[q] * work[kCount * rows[q] + v];
      }
      for (size_t v = 0; v < kCount; ++v) vectors[v][node_at_[j]] = work[kCount * j + v] = own[v];
    }
  }

  Adjacency matrix_rows_;
  std::vector<int> starts_;
  std::vector<int> row_starts_;
  std::vector<int> rows_;
  std::vector<RowEntry> row_entries_;
  std::vector<double> values_;
  std::vector<double> inverse_pivots_;
  std::vector<double> work_;
};

}  // namespace

std::unique_ptr<LdlFactor> make_simplicial_ldl(const QuasiDefinitePattern& pattern, const EliminationOrder& order) {
  return std::make_unique<SimplicialLdl>(pattern, order);
}

}  // namespace thw
