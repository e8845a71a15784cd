#include "linalg/factorization/factorization.hpp"

#include <array>

#include "base/error.hpp"
#include "base/names.hpp"
#include "kernels/vector.hpp"
#include "linalg/factorization/kinds.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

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
  using enum FactorizationKind::Shape;
  std::vector<FactorizationKind> kinds;
  for (const auto list : {dense_kinds, spectral_kinds, sparse_kinds})
    std::ranges::copy(list(), std::back_inserter(kinds));
  const FactorizationKind& found = find_named(kinds, kind, "kind of factorization");
  const size_t rows = matrix->rows();
  const size_t cols = matrix->cols();
  require(rows > 0 && cols > 0, "a matrix of {} by {} has nothing to factor", rows, cols);
  require(found.shape == kAny || rows == cols, "{} needs a square matrix, not one of {} by {}; qr takes any shape",
          kind, rows, cols);
  std::unique_ptr<Factorization> made = found.make();
  made->kind_ = found.name;
  made->needs_symmetry_ = found.shape == kSymmetric;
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
  all.push_back(integer_field("rows", rows_));
  all.push_back(integer_field("cols", cols_));
  const Field& found = find_named(all, name, fmt::format("field of {}", kind_));
  constexpr std::array kTypeNames{"an int", "a double", "an array"};
  require(found.type == type || (found.type == Field::Type::kInteger && type == Field::Type::kReal),
          "the field '{}' is {}", name, kTypeNames[static_cast<size_t>(found.type)]);
  return found;
}

MatrixPtr Factorization::low_rank(size_t /*rank*/) const {
  require_factors();
  fail(ErrorCode::kUnsupported, "a low-rank approximation comes from svd, not from {}", kind_);
}

}  // namespace thw
