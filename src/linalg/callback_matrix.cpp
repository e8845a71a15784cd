#include "linalg/callback_matrix.hpp"

#include "base/buffer.hpp"
#include "base/callback.hpp"
#include "kernels/vector.hpp"

namespace thw {

void CallbackMatrix::call(bool transposed, ConstVector in, Vector out) const {
  kernels::fill(kUnwritten, out);
  enter_total_callback("matrix", [&] {
    return callback_(user_, transposed ? 1 : 0, std::ssize(in), in.data(), std::ssize(out), out.data());
  });
  if (!(kernels::max_norm(out) < kInfinity)) require_written("matrix", "out", out);
}

void CallbackMatrix::multiply_rows(Range /*all rows*/, ConstVector x, Vector out) const { call(false, x, out); }

void CallbackMatrix::multiply_transposed(ConstVector x, Vector out) const { call(true, x, out); }

void CallbackMatrix::add_transposed_rows(Range /*all rows*/, ConstVector weights, Vector out) const {
  Buffer product(cols());
  call(true, weights, product);
  kernels::add_scaled(out, 1, product, out);
}

void CallbackMatrix::for_each_entry(EntryVisitor visit) const {
  Buffer unit(cols());
  Buffer column(rows());
  for (size_t j = 0; j < cols(); ++j) {
    unit[j] = 1;
    call(false, unit, column);
    unit[j] = 0;
    for (size_t i = 0; i < rows(); ++i) {
      if (column[i] != 0) visit(i, j, column[i]);
    }
  }
}

}  // namespace thw
