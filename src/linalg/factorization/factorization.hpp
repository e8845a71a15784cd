// The factorizations that a user asks for by name. They check their input and explain their failures.
#pragma once

#include <functional>
#include <vector>

#include "base/buffer.hpp"
#include "linalg/matrix.hpp"

namespace thw {

class Factorization {
 public:
  // Something that the factors tell, computed when it is read.
  struct Field {
    enum class Type { kInteger, kReal, kArray };

    std::string_view name;
    Type type;
    size_t length;
    std::function<void(Vector)> write;
  };

  static std::unique_ptr<Factorization> create(std::string_view kind, const MatrixPtr& matrix);

  Factorization() = default;
  Factorization(const Factorization&) = delete;
  Factorization& operator=(const Factorization&) = delete;
  virtual ~Factorization() = default;

  size_t rows() const { return rows_; }
  size_t cols() const { return cols_; }

  void refactor(const MatrixPtr& matrix);
  // `b` and `x` hold equally many columns, and may overlap.
  void solve(ConstVector b, Vector x);
  // Refuses a field of another type, except an integer that is read as a real.
  Field field(std::string_view name, Field::Type type);
  MatrixPtr low_rank(size_t rank) const;

 protected:
  // `matrix` has entries and the shape that the kind needs, and neither side is 0.
  virtual void factor(const MatrixPtr& matrix) = 0;
  // There is at least one column, and `b` is a copy that may be overwritten.
  virtual void solve_columns(Vector b, Vector x) = 0;
  virtual std::vector<Field> fields() = 0;
  virtual MatrixPtr truncate(size_t rank) const;

  static Field integer_field(std::string_view name, int64_t value);
  static Field real_field(std::string_view name, std::function<double()> value);
  static Field array_field(std::string_view name, size_t length, std::function<void(Vector)> write);
  static Field array_field(std::string_view name, ConstVector values);

  // The entries, column by column.
  static Buffer dense_copy(const Matrix& matrix);
  // What is below this share of the largest singular value is rounding.
  double rank_tolerance() const { return static_cast<double>(std::max(rows_, cols_)) * kEpsilon; }

 private:
  void require_factors() const;

  std::string_view kind_;
  bool needs_symmetry_ = false;
  size_t rows_ = 0;
  size_t cols_ = 0;
  bool has_factors_ = false;
};

}  // namespace thw
