#include "methods/interior/cones/schur.hpp"

#include <unordered_map>

#include "base/interrupts.hpp"
#include "kernels/vector.hpp"

namespace thw::interior {

SchurComplement::SchurComplement(const ConicForm& form, const BlockShape& shape) : starts_{0}, marks_(shape.order) {
  const Compressed& rows = form.block_matrix;
  const int64_t* const positions = &rows.starts[shape.slacks.begin - form.semidefinite.begin];
  std::unordered_map<int, size_t> counts;
  for (int64_t k = positions[0]; k < positions[shape.positions.size()]; ++k) ++counts[rows.indices[k]];
  for (const auto& [variable, count] : counts) variables_.push_back(variable);
  std::sort(variables_.begin(), variables_.end(),
            [&](int a, int b) { return std::pair(counts[b], a) < std::pair(counts[a], b); });
  std::unordered_map<int, size_t> ends = std::move(counts);
  for (const int variable : variables_)
    starts_.push_back(starts_.back() + std::exchange(ends[variable], starts_.back()));
  entries_.resize(starts_.back());
  for (size_t position = 0; position < shape.positions.size(); ++position) {
    const auto [i, j] = shape.positions[position];
    for (int64_t k = positions[position]; k < positions[position + 1]; ++k)
      entries_[ends[rows.indices[k]]++] = {i, j, (i == j ? 1 : 2) * rows.values[k]};
  }
  covers_.resize(entries_.size());
  for (size_t matrix = 0; matrix < variables_.size(); ++matrix) cover_entries(matrix);
  sums_.resize(variables_.size());
}

// Calls visit(c, i, value) for each term of entry i of t_c.
template <class Visit>
void SchurComplement::for_each_covered(size_t matrix, const Visit& visit) const {
  for (auto [k, end] = entries_of(matrix); k < end; ++k) {
    const auto [row, col, value] = entries_[k];
    const double part = covers_[k] == Cover::kBoth ? value / 4 : value / 2;
    if (covers_[k] != Cover::kCol) visit(row, col, part);
    if (covers_[k] != Cover::kRow) visit(col, row, part);
  }
}

// An entry is assigned to whichever of its two rows has more entries. If that leaves most rows in use, half of it goes
// to each: t_c is then a row of F_j, and whatever cancels in F_j W does so before the second product.
void SchurComplement::cover_entries(size_t matrix) {
  const std::span<const Entry> entries = entries_of(matrix).of(std::span(entries_));
  const std::span<Cover> covers = entries_of(matrix).of(std::span(covers_));
  std::vector<int>& degrees = marks_;
  for (const Entry& entry : entries) degrees[entry.row] = degrees[entry.col] = 0;
  size_t touched = 0;
  for (const Entry& entry : entries) {
    for (const int row : {entry.row, entry.col}) touched += degrees[row]++ == 0 ? 1 : 0;
  }
  for (size_t k = 0; k < entries.size(); ++k)
    covers[k] = degrees[entries[k].col] >= degrees[entries[k].row] ? Cover::kCol : Cover::kRow;
  size_t covering = 0;
  for_each_covered(matrix, [&](int c, int, double) { covering += std::exchange(degrees[c], 0) > 0 ? 1 : 0; });
  for (size_t k = 0; 4 * covering > 3 * touched && k < entries.size(); ++k) {
    if (entries[k].row != entries[k].col) covers[k] = Cover::kBoth;
  }
}

// Writes the columns W e_c to `left` and W t_c to `right`, and returns how many there are.
size_t SchurComplement::gather_factors(size_t matrix, DenseBlock w, DenseBlock left, DenseBlock right) {
  std::vector<int>& column_of = marks_;
  size_t terms = 0;
  for_each_covered(matrix, [&](int c, int, double) {
    column_of[c] = -1;
    ++terms;
  });
  if (2 * terms > w.rows * w.cols && w.rows > 4) {
    left.clear();
    for_each_covered(matrix, [&](int c, int i, double value) { left.at(i, c) = value; });
    multiply(1, w, left, 0, right);
    std::copy_n(w.values, w.rows * w.cols, left.values);
    return w.cols;
  }
  int count = 0;
  for_each_covered(matrix, [&](int c, int i, double value) {
    if (column_of[c] >= 0)
      return kernels::add_scaled(right.column(column_of[c]), value, w.column(i), right.column(column_of[c]));
    column_of[c] = count++;
    std::copy_n(&w.at(0, c), w.rows, &left.at(0, column_of[c]));
    kernels::scale(value, w.column(i), right.column(column_of[c]));
  });
  return count;
}

void SchurComplement::add_to(DenseBlock out, std::span<const int> indices, DenseBlock w, double* work) {
  const size_t n = w.cols;
  const size_t count = variables_.size();
  const DenseBlock left{work, n, n, n};
  const DenseBlock right{work + n * n, n, n, n};
  const DenseBlock whole{work + 2 * n * n, n, n, n};
  for (size_t j = 0; j < count; ++j) {
    const auto add_products = [&](const auto& entry_at) {
      for (size_t i = j; i < count; ++i) {
        double sum = 0;
        for (auto [k, end] = entries_of(i); k < end; ++k)
          sum += entries_[k].value * entry_at(entries_[k].row, entries_[k].col);
        sums_[i] += sum;
      }
    };
    std::fill(sums_.begin() + static_cast<std::ptrdiff_t>(j), sums_.end(), 0.0);
    const size_t rank = gather_factors(j, w, left, right);
    const size_t wanted = entries_.size() - starts_[j];
    // The left side is the cost of forming only the wanted entries, and the right side that of a call of BLAS for all
    // of them.
    if (wanted * (2 * rank - 1) > 300 + n * n * (rank + 4) / 12) {
      symmetric_product(left.part({0, n}, {0, rank}), right.part({0, n}, {0, rank}), whole.upper());
      add_products([&](int row, int col) { return whole.at(row, col); });
    } else {
      for (size_t c = 0; c < rank; ++c) {
        const double* const a = &left.at(0, c);
        const double* const b = &right.at(0, c);
        add_products([&](int row, int col) { return a[row] * b[col] + b[row] * a[col]; });
      }
    }
    for (size_t i = j; i < count; ++i)
      out.at(std::max(indices[i], indices[j]), std::min(indices[i], indices[j])) += sums_[i];
    if (j % 64 == 63) check_interrupts();
  }
}

}  // namespace thw::interior
