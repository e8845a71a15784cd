#pragma once

#include "linalg/matrix.hpp"

namespace thw {

// This is an operator whose products a user's callback computes.
class CallbackMatrix final : public Matrix {
 public:
  using Callback = int32_t (*)(void* user, int32_t transposed, int64_t in_count, const double* in, int64_t out_count,
                               double* out);

  CallbackMatrix(size_t rows, size_t cols, Callback callback, void* user)
      : Matrix(rows, cols), callback_(callback), user_(user) {}

  void multiply_rows(Range rows, ConstVector x, Vector out) const override;
  void multiply_transposed(ConstVector x, Vector out) const override;
  void add_transposed_rows(Range rows, ConstVector weights, Vector out) const override;
  void for_each_entry(EntryVisitor visit) const override;
  bool has_entries() const override { return false; }

 private:
  void call(bool transposed, ConstVector in, Vector out) const;

  Callback callback_;
  void* user_;
};

}  // namespace thw
