#include "linalg/columns.hpp"

#include <numeric>

#include "kernels/vector.hpp"
#include "linalg/dense_matrix.hpp"

namespace thw {

ColumnSelection::ColumnSelection(const Matrix& matrix, std::span<const int> chosen, bool ones)
    : matrix_(matrix), chosen_(chosen), ones_(ones), is_dense_(true) {
  const auto* sparse = dynamic_cast<const SparseMatrix*>(&matrix);
  if (sparse == nullptr) return;
  sparse_ = &sparse->by_rows();
  is_dense_ = 3 * matrix.stored_entries() >= 2 * matrix.rows() * matrix.cols();
  position_.resize(matrix.cols());
  std::vector<std::uint8_t> marks(matrix.cols());
  for (size_t k = 0; k < chosen.size(); ++k) {
    marks[chosen[k]] = 1;
    position_[chosen[k]] = static_cast<int>(k);
  }
  // Pages that are never written take no memory.
  offsets_.reserve(std::min(matrix.stored_entries(), matrix.rows() * chosen.size()));
  starts_.reserve(matrix.rows() + 1);
  std::vector<int> found(chosen.size() + 1);
  for (size_t i = 0; i < matrix.rows(); ++i) {
    const auto length = static_cast<int>(sparse_->line(i).size());
    const int32_t* const indices = sparse_->indices.data() + sparse_->starts[i];
    const std::uint8_t* const is_chosen = marks.data();
    int* end = found.data();
    // The loop has no branch, since most entries are not chosen and a processor cannot predict which are.
    for (int k = static_cast<size_t>(length) == matrix.cols() ? length : 0; k < length; ++k) {
      *end = k;
      end += is_chosen[indices[k]];
    }
    offsets_.insert(offsets_.end(), found.data(), end);
    starts_.push_back(offsets_.size());
  }
}

template <class Visit>
void ColumnSelection::for_each_in_row(size_t row, const Visit& visit) const {
  const Range line = sparse_->line(row);
  const std::span<const int> offsets =
      line.size() == matrix_.cols() ? chosen_ : Range{starts_[row], starts_[row + 1]}.of(std::span(offsets_));
  for (const int k : offsets) visit(position_[sparse_->indices[line.begin + k]], sparse_->values[line.begin + k]);
  if (ones_) visit(static_cast<int>(chosen_.size()), 1.0);
}

size_t ColumnSelection::row_length(size_t row) const {
  return sparse_->line(row).size() == matrix_.cols() ? cols() : starts_[row + 1] - starts_[row] + (ones_ ? 1 : 0);
}

size_t ColumnSelection::entries() const {
  if (is_dense_) return rows() * cols();
  size_t count = 0;
  for (size_t i = 0; i < rows(); ++i) count += row_length(i);
  return count;
}

double ColumnSelection::gram_work() const {
  if (is_dense_) return DenseMatrix::gram_work_of(rows(), cols());
  double work = 0;
  for (size_t i = 0; i < rows(); ++i) work += SparseMatrix::gram_work_of_row(row_length(i));
  return work;
}

void ColumnSelection::fill_dense(double* zeros) const {
  const size_t height = rows();
  if (sparse_ != nullptr) {
    for (size_t i = 0; i < height; ++i)
      for_each_in_row(i, [&](size_t k, double value) { zeros[k * height + i] = value; });
    return;
  }
  if (ones_) std::fill_n(zeros + chosen_.size() * height, height, 1.0);
  const auto& dense = dynamic_cast<const DenseMatrix&>(matrix_);
  for (size_t first = 0; first < height; first += dense.shortest_block()) {
    const size_t last = std::min(height, first + dense.shortest_block());
    for (size_t k = 0; k < chosen_.size(); ++k) {
      for (size_t i = first; i < last; ++i) zeros[k * height + i] = dense.at(i, chosen_[k]);
    }
  }
}

MatrixPtr ColumnSelection::copy() const {
  if (is_dense_) {
    Buffer values(rows() * cols());
    fill_dense(values.data());
    return std::make_shared<DenseMatrix>(rows(), cols(), Layout::kColumnMajor, std::move(values));
  }
  const size_t count = entries();
  Compressed lines{std::vector<int64_t>(rows() + 1), std::vector<int32_t>(count), std::vector<double>(count)};
  int64_t end = 0;
  for (size_t i = 0; i < rows(); ++i) {
    for_each_in_row(i, [&](int k, double value) {
      lines.indices[end] = k;
      lines.values[end++] = value;
    });
    lines.starts[i + 1] = end;
  }
  return std::make_shared<SparseMatrix>(cols(), std::move(lines));
}

Compressed ColumnSelection::copy_by_columns() const {
  const size_t count = entries();
  Compressed columns{{0}, std::vector<int32_t>(is_dense_ ? 0 : count), std::vector<double>(count)};
  if (is_dense_) {
    for (size_t k = 1; k <= cols(); ++k) columns.starts.push_back(static_cast<int64_t>(k * rows()));
    fill_dense(columns.values.data());
    return columns;
  }
  columns.starts.resize(cols() + 2);
  for (size_t i = 0; i < rows(); ++i) for_each_in_row(i, [&](int k, double) { ++columns.starts[k + 2]; });
  std::partial_sum(columns.starts.begin(), columns.starts.end(), columns.starts.begin());
  for (size_t i = 0; i < rows(); ++i) {
    for_each_in_row(i, [&](int k, double value) {
      const int64_t position = columns.starts[k + 1]++;
      columns.indices[position] = static_cast<int32_t>(i);
      columns.values[position] = value;
    });
  }
  columns.starts.pop_back();
  return columns;
}

template <class Visit>
void ColumnStore::for_each(size_t column, const Visit& visit) const {
  const ConstVector values = sparse_.values_of(column);
  if (is_dense_) {
    for (size_t i = 0; i < values.size(); ++i) visit(i, values[i]);
    return;
  }
  const int32_t* const rows = sparse_.indices.data() + sparse_.starts[column];
  for (size_t k = 0; k < values.size(); ++k) visit(rows[k], values[k]);
}

double ColumnStore::dot(size_t column, ConstVector v) const {
  if (is_dense_) return kernels::dot(sparse_.values_of(column), v);
  double sum = 0;
  kernels::dot_lines({&sparse_.starts[column], sparse_.indices.data(), sparse_.values.data(), 1}, v.data(), &sum);
  return sum;
}

void ColumnStore::add(size_t column, double factor, Vector out) const {
  if (is_dense_) return kernels::add_scaled(out, factor, sparse_.values_of(column), out);
  kernels::add_lines({&sparse_.starts[column], sparse_.indices.data(), sparse_.values.data(), 1}, &factor, out.data());
}

void ColumnStore::add_weighted(size_t column, double factor, ConstVector weights, Vector out) const {
  for_each(column, [&](size_t i, double value) { out[i] += factor * value * weights[i]; });
}

double ColumnStore::weighted_square(size_t column, ConstVector weights) const {
  double sum = 0;
  for_each(column, [&](size_t i, double value) { sum += value * value * weights[i]; });
  return sum;
}

}  // namespace thw
