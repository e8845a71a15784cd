#pragma once

#include "base/buffer.hpp"
#include "linalg/matrix.hpp"
#include "model/functions/function.hpp"

namespace thw {

// A Quadratic is f(x) = x'Px / 2 + q'x + constant, with P symmetric.
class Quadratic final : public Function {
 public:
  // An empty `linear` is zero.
  Quadratic(MatrixPtr matrix, ConstVector linear, double constant);

  // Makes Nesterov's worst-case function for first-order methods, with P = L/4 tridiag(-1, 2, -1) and q = -L/4 e_1.
  static FunctionPtr worst_case(size_t dimension, double smoothness);

  const MatrixPtr& matrix() const { return matrix_; }
  ConstVector linear() const { return linear_; }
  double constant() const { return constant_; }

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override;

 private:
  MatrixPtr matrix_;
  Buffer linear_;
  double constant_;
};

}  // namespace thw
