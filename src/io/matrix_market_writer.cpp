// fmt prints the shortest digits that read back as the same number, whatever the locale.
#include <fmt/format.h>

#include <iterator>

#include "io/file_writer.hpp"
#include "io/matrix_market.hpp"
#include "linalg/dense_matrix.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

std::string array_text(const DenseMatrix& matrix) {
  std::string text = fmt::format("%%MatrixMarket matrix array real general\n{} {}\n", matrix.rows(), matrix.cols());
  for (size_t col = 0; col < matrix.cols(); ++col) {
    for (size_t row = 0; row < matrix.rows(); ++row)
      fmt::format_to(std::back_inserter(text), "{}\n", matrix.at(row, col));
  }
  return text;
}

std::string coordinate_text(const SparseMatrix& matrix) {
  const Compressed cols = transpose(matrix.by_rows(), matrix.cols());
  const bool symmetric = is_exactly_symmetric(matrix);
  std::string entries;
  size_t count = 0;
  cols.for_each([&](int col, int row, int64_t k) {
    if (symmetric && row < col) return;
    fmt::format_to(std::back_inserter(entries), "{} {} {}\n", row + 1, col + 1, cols.values[k]);
    ++count;
  });
  return fmt::format("%%MatrixMarket matrix coordinate real {}\n{} {} {}\n{}", symmetric ? "symmetric" : "general",
                     matrix.rows(), matrix.cols(), count, entries);
}

}  // namespace

void write_matrix_market(const MatrixPtr& matrix, const std::string& path) {
  const auto* dense = dynamic_cast<const DenseMatrix*>(matrix.get());
  write_file(path, dense != nullptr ? array_text(*dense) : coordinate_text(*as_sparse(matrix)));
}

}  // namespace thw
