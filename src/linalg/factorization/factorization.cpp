#include "linalg/factorization/factorization.hpp"

#include <array>

#include "base/error.hpp"
#include "base/names.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

enum class Shape { kSymmetric, kSquare, kAny };

struct Kind {
  std::string_view name;
  Shape shape;
  std::unique_ptr<Factorization> (*make)();
};

constexpr std::array kKinds{
    Kind{"cholesky", Shape::kSymmetric, make_cholesky},
    Kind{"ldlt", Shape::kSymmetric, make_ldlt},
    Kind{"lu", Shape::kSquare, make_lu},
    Kind{"qr", Shape::kAny, make_qr},
    Kind{"svd", Shape::kAny, make_svd},
    Kind{"symmetric-eigen", Shape::kSymmetric, make_symmetric_eigen},
    Kind{"eigen", Shape::kSquare, make_eigen},
    Kind{"sparse-cholesky", Shape::kSymmetric, make_sparse_cholesky},
    Kind{"sparse-lu", Shape::kSquare, make_sparse_lu},
    Kind{"sparse-qr", Shape::kAny, make_sparse_qr},
};

template <class Entries>
const auto& find_named(const Entries& entries, std::string_view name, std::string_view what) {
  std::vector<std::string_view> names;
  for (const auto& entry : entries) {
    if (entry.name == name) return entry;
    names.push_back(entry.name);
  }
  fail_unknown_name(what, name, names);
}

}  // namespace

std::unique_ptr<Factorization> Factorization::create(std::string_view kind, const MatrixPtr& matrix) {
  const Kind& found = find_named(kKinds, kind, "kind of factorization");
  const size_t rows = matrix->rows();
  const size_t cols = matrix->cols();
  require(rows > 0 && cols > 0, "a matrix of {} by {} has nothing to factor", rows, cols);
  require(found.shape == Shape::kAny || rows == cols,
          "{} needs a square matrix, not one of {} by {}; qr takes any shape", kind, rows, cols);
  std::unique_ptr<Factorization> made = found.make();
  made->kind_ = found.name;
  made->needs_symmetry_ = found.shape == Shape::kSymmetric;
  made->rows_ = rows;
  made->cols_ = cols;
  made->refactor(matrix);
  return made;
}

void Factorization::refactor(const MatrixPtr& matrix) {
  require(matrix->rows() == rows_ && matrix->cols() == cols_,
          "the matrix is {} by {}, but the factorization is {} by {}", matrix->rows(), matrix->cols(), rows_, cols_);
  // An operator's entries are found once, and checked on the way.
  const MatrixPtr entries = matrix->has_entries() ? matrix : as_sparse(matrix);
  if (needs_symmetry_) require_symmetric(entries, "the matrix");
  has_factors_ = false;
  factor(entries);
  has_factors_ = true;
}

void Factorization::require_factors() const {
  if (!has_factors_) fail(ErrorCode::kNumerical, "the last matrix could not be factored, so there are no factors");
}

void Factorization::solve(ConstVector b, Vector x) {
  require_factors();
  require_finite(b, "b");
  if (b.empty()) return;
  Buffer copy(b);
  solve_columns(copy, x);
  if (!(kernels::max_norm(x) < kInfinity)) fail(ErrorCode::kNumerical, "the solution overflows; scale the system");
}

Factorization::Field Factorization::field(std::string_view name, Field::Type type) {
  require_factors();
  std::vector<Field> all = fields();
  all.push_back(integer_field("rows", static_cast<int64_t>(rows_)));
  all.push_back(integer_field("cols", static_cast<int64_t>(cols_)));
  const Field& found = find_named(all, name, fmt::format("field of {}", kind_));
  constexpr std::array kTypeNames{"an int", "a double", "an array"};
  require(found.type == type || (found.type == Field::Type::kInteger && type == Field::Type::kReal),
          "the field '{}' is {}", name, kTypeNames[static_cast<size_t>(found.type)]);
  return found;
}

MatrixPtr Factorization::low_rank(size_t rank) const {
  require_factors();
  return truncate(rank);
}

MatrixPtr Factorization::truncate(size_t /*rank*/) const {
  fail(ErrorCode::kUnsupported, "a low-rank approximation comes from svd, not from {}", kind_);
}

Factorization::Field Factorization::integer_field(std::string_view name, int64_t value) {
  return {name, Field::Type::kInteger, 1, [value](Vector out) { out[0] = static_cast<double>(value); }};
}

Factorization::Field Factorization::real_field(std::string_view name, std::function<double()> value) {
  return {name, Field::Type::kReal, 1, [value = std::move(value)](Vector out) { out[0] = value(); }};
}

Factorization::Field Factorization::array_field(std::string_view name, size_t length,
                                                std::function<void(Vector)> write) {
  return {name, Field::Type::kArray, length, std::move(write)};
}

Factorization::Field Factorization::array_field(std::string_view name, ConstVector values) {
  return array_field(name, values.size(),
                     [values](Vector out) { std::copy(values.begin(), values.end(), out.begin()); });
}

Buffer Factorization::dense_copy(const Matrix& matrix) {
  Buffer values(checked_product(matrix.rows(), matrix.cols()));
  copy_to_dense(matrix, Layout::kColumnMajor, values);
  return values;
}

}  // namespace thw
