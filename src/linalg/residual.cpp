#include "linalg/residual.hpp"

#include <vector>

#include "kernels/compensated.hpp"
#include "kernels/vector.hpp"
#include "linalg/sparse_matrix.hpp"

namespace thw {

void accurate_residual(const Matrix& matrix, ConstVector x, ConstVector b, Vector out) {
  if (!matrix.has_entries()) {
    matrix.multiply(x, out);
    kernels::add_scaled(b, -1, out, out);
  } else if (const auto* sparse = dynamic_cast<const SparseMatrix*>(&matrix)) {
    const Compressed& rows = sparse->by_rows();
    kernels::subtract_lines({rows.starts.data(), rows.indices.data(), rows.values.data(), rows.lines()}, x.data(),
                            b.data(), out.data());
  } else {
    std::vector<kernels::CompensatedSum> sums(b.begin(), b.end());
    matrix.for_each_entry([&](size_t row, size_t col, double value) { sums[row].add_product(-value, x[col]); });
    for (size_t i = 0; i < out.size(); ++i) out[i] = sums[i].rounded();
  }
}

}  // namespace thw
