// This header has what the kinds of Factorization share, and the lists of the kinds.
#pragma once

#include "linalg/factorization/factorization.hpp"
#include "linalg/factorization/pivots.hpp"

namespace thw {

using Field = Factorization::Field;

Field integer_field(std::string_view name, std::integral auto value) {
  return {name, Field::Type::kInteger, 1, [value](Vector out) { out[0] = static_cast<double>(value); }};
}

inline Field real_field(std::string_view name, std::function<double()> value) {
  return {name, Field::Type::kReal, 1, [value = std::move(value)](Vector out) { out[0] = value(); }};
}

inline Field array_field(std::string_view name, size_t length, std::function<void(Vector)> write) {
  return {name, Field::Type::kArray, length, std::move(write)};
}

inline Field array_field(std::string_view name, ConstVector values) {
  return array_field(name, values.size(), [values](Vector out) { std::ranges::copy(values, out.begin()); });
}

inline std::vector<Field> inertia_fields(Inertia inertia) {
  return {integer_field("positive", inertia.positive), integer_field("negative", inertia.negative),
          integer_field("zero", inertia.zero)};
}

// Returns the entries in column-major order.
Buffer dense_copy(const Matrix& matrix);

// Finds scales that bring the largest magnitude of each row and column near 1. The two are equal for a symmetric
// matrix.
void equilibrate(const Matrix& matrix, Vector row_scales, Vector col_scales);

// The triangular factorizations of a square matrix share their solves, determinant and condition number.
class TriangularFactorization : public Factorization {
 protected:
  // Computes x = A^-1 x or x = A^-T x, for one column or for several.
  virtual void apply_inverse(Vector x, bool transposed) = 0;
  // Returns the fields that a kind has besides the determinant and the condition number.
  virtual std::vector<Field> factor_fields() = 0;

  // Estimates the condition number, once the factors exist and no pivot is 0. The matrix counts as nonsingular if that
  // number is below 1 / epsilon, either as it is or after equilibration.
  bool is_nonsingular(const Matrix& matrix);
  [[noreturn]] void fail_singular() const;
  [[noreturn]] static void fail_indefinite(size_t row);

  void solve_columns(Vector b, Vector x) override;
  std::vector<Field> fields() final;

  Determinant determinant_;
  double condition_ = kInfinity;

 private:
  double scaled_condition(const Matrix& matrix, ConstVector row_scales, ConstVector col_scales);
};

struct FactorizationKind {
  enum class Shape { kSymmetric, kSquare, kAny };

  std::string_view name;
  Shape shape;
  std::unique_ptr<Factorization> (*make)();
};

template <class Kind>
std::unique_ptr<Factorization> make_kind() {
  return std::make_unique<Kind>();
}

std::vector<FactorizationKind> dense_kinds();
std::vector<FactorizationKind> spectral_kinds();
std::vector<FactorizationKind> sparse_kinds();

}  // namespace thw
