// These are the factorizations that a user asks for by name. They check their input and explain their failures. The
// numerical work is done by the routines of this folder that the methods call too.
#pragma once

#include <functional>
#include <vector>

#include "base/buffer.hpp"
#include "linalg/matrix.hpp"

namespace thw {

class Factorization : public Interface {
 public:
  // A field is a named result of the factorization, which is computed when it is read.
  struct Field {
    enum class Type { kInteger, kReal, kArray };

    std::string_view name;
    Type type;
    size_t length;
    std::function<void(Vector)> write;
  };

  static std::unique_ptr<Factorization> create(std::string_view kind, const MatrixPtr& matrix);

  size_t rows() const { return rows_; }
  size_t cols() const { return cols_; }

  void refactor(const MatrixPtr& matrix);
  // `b` and `x` have the same number of columns, and may overlap.
  void solve(ConstVector b, Vector x);
  // Refuses a field of another type, except an integer that is read as a real.
  Field field(std::string_view name, Field::Type type);
  virtual MatrixPtr low_rank(size_t rank) const;

 protected:
  // `matrix` has stored entries and the shape that the kind needs, and neither dimension is 0.
  virtual void factor(const MatrixPtr& matrix) = 0;
  // There is at least one column, and `b` is a copy that may be overwritten.
  virtual void solve_columns(Vector b, Vector x) = 0;
  virtual std::vector<Field> fields() = 0;

  // A singular value below this fraction of the largest is taken for rounding error.
  double rank_tolerance() const { return static_cast<double>(std::max(rows_, cols_)) * kEpsilon; }

  void require_factors() const;

 private:
  std::string_view kind_;
  bool needs_symmetry_ = false;
  size_t rows_ = 0;
  size_t cols_ = 0;
  bool has_factors_ = false;
};

}  // namespace thw
