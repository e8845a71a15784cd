#include "linalg/sparse_matrix.hpp"

#include <algorithm>
#include <numeric>

#include "base/huge_pages.hpp"

namespace thw {

std::optional<size_t> Compressed::find(size_t line, size_t index) const {
  const auto end = indices.begin() + starts[line + 1];
  const auto found = std::lower_bound(indices.begin() + starts[line], end, static_cast<int32_t>(index));
  if (found == end || static_cast<size_t>(*found) != index) return std::nullopt;
  return found - indices.begin();
}

double Compressed::at(size_t line, size_t index) const {
  const std::optional<size_t> position = find(line, index);
  return position ? values[*position] : 0;
}

namespace {

template <int64_t kWidth>
Compressed transpose_entries(const Compressed& input, size_t lines) {
  Compressed output{std::vector<int64_t>(lines + 1), {}, {}};
  reserve_on_huge_pages(output.indices, input.indices.size());
  reserve_on_huge_pages(output.values, input.values.size());
  output.indices.resize(input.indices.size());
  output.values.resize(input.values.size());
  for (const int32_t index : input.indices) ++output.starts[index + 1];
  std::partial_sum(output.starts.begin(), output.starts.end(), output.starts.begin());
  std::vector<int64_t> next(output.starts);
  input.for_each([&](int i, int index, int64_t k) {
    const int64_t position = next[index]++;
    output.indices[position] = i;
    for (int64_t j = 0; j < kWidth; ++j) output.values[kWidth * position + j] = input.values[kWidth * k + j];
  });
  return output;
}

}  // namespace

Compressed transpose(const Compressed& input, size_t lines) { return transpose_entries<1>(input, lines); }
Compressed transpose_pairs(const Compressed& input, size_t lines) { return transpose_entries<2>(input, lines); }

SparseMatrix::SparseMatrix(size_t cols, Compressed by_rows)
    : Matrix(by_rows.lines(), cols),
      data_(std::move(by_rows)),
      all_ones_(std::all_of(data_.values.begin(), data_.values.end(), [](double value) { return value == 1; })) {}

kernels::SparseLines SparseMatrix::lines(Range rows) const {
  return {data_.starts.data() + rows.begin, data_.indices.data(), all_ones_ ? nullptr : data_.values.data(),
          rows.size()};
}

void SparseMatrix::multiply_rows(Range rows, ConstVector x, Vector out) const {
  kernels::dot_lines(lines(rows), x.data(), out.data());
}

void SparseMatrix::add_transposed_rows(Range rows, ConstVector weights, Vector out) const {
  kernels::add_lines(lines(rows), weights.data(), out.data());
}

void SparseMatrix::for_each_entry(EntryVisitor visit) const {
  data_.for_each([&](int i, int j, int64_t k) {
    if (data_.values[k] != 0) visit(i, j, data_.values[k]);
  });
}

void SparseMatrix::add_column_squares(ConstVector weights, Vector out) const {
  for (size_t i = 0; i < rows(); ++i) {
    const double weight = weights[i];
    for (int64_t k = data_.starts[i]; k < data_.starts[i + 1]; ++k) {
      out[data_.indices[k]] += weight * data_.values[k] * data_.values[k];
    }
  }
}

void SparseMatrix::add_gram(ConstVector weights, double* upper, size_t stride) const {
  for (size_t i = 0; i < rows(); ++i) {
    const Range row = data_.line(i);
    const int32_t* index = data_.indices.data() + row.begin;
    const double* value = data_.values.data() + row.begin;
    // Two columns are updated at a time, so that they share the loads of the row.
    size_t a = row.size() % 2;
    if (a == 1) upper[index[0] * (stride + 1)] += weights[i] * value[0] * value[0];
    for (; a < row.size(); a += 2) {
      double* first = upper + index[a] * stride;
      double* second = upper + index[a + 1] * stride;
      const double first_factor = weights[i] * value[a];
      const double second_factor = weights[i] * value[a + 1];
      for (size_t b = 0; b <= a; ++b) {
        const double entry = value[b];
        first[index[b]] += first_factor * entry;
        second[index[b]] += second_factor * entry;
      }
      second[index[a + 1]] += second_factor * value[a + 1];
    }
  }
}

double SparseMatrix::gram_work() const {
  double work = 0;
  for (size_t i = 0; i < rows(); ++i) work += gram_work_of_row(data_.line(i).size());
  return work;
}

}  // namespace thw
