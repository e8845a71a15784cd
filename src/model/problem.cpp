#include "model/problem.hpp"

#include "kernels/vector.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/constraints.hpp"
#include "model/functions/quadratic.hpp"
#include "model/manifolds/manifold.hpp"
#include "model/program/edits.hpp"
#include "model/sets/set.hpp"

namespace thw {
namespace {

std::shared_ptr<Program> blank_program(size_t n) {
  return std::make_shared<Program>(Program{.cost = std::vector<double>(n),
                                           .lower = std::vector(n, -kInfinity),
                                           .upper = std::vector(n, kInfinity),
                                           .integer = std::vector<char>(n)});
}

}  // namespace

Problem Problem::linear_system(MatrixPtr matrix, ConstVector rhs) {
  require(matrix->rows() == matrix->cols(), "the matrix must be square, not {} by {}", matrix->rows(), matrix->cols());
  require(rhs.size() == matrix->rows(), "b has {} entries, but the matrix has {} rows", rhs.size(), matrix->rows());
  require_finite(rhs, "b");
  require(kernels::norm(rhs) < kInfinity, "the norm of b overflows; scale the system down");
  Buffer linear(rhs.size());
  kernels::scale(-1, rhs, linear);
  Problem problem(std::make_shared<Quadratic>(std::move(matrix), linear, 0));
  problem.is_linear_system_ = true;
  return problem;
}

std::shared_ptr<const Program> Problem::program_or_blank() const {
  return program_ ? program_ : blank_program(dimension());
}

Program& Problem::edit_program() {
  if (!program_) program_ = blank_program(dimension());
  if (program_.use_count() > 1) program_ = std::make_shared<Program>(*program_);
  return *program_;
}

bool Problem::has_objective_terms() const {
  return program_ && (program_->constant != 0 || program_->is_quadratic() || kernels::max_norm(program_->cost) > 0);
}

void Problem::require_fit(std::string_view part, size_t variables) const {
  if (is_linear_system_) fail(ErrorCode::kUnsupported, "a linear system takes no {}", part);
  require(variables == dimension(), "the {} has {} variables, but the problem has {}", part, variables, dimension());
}

void Problem::require_extensible() const {
  if (!function_ && !regularizer_ && !constraints_ && !domain_ && !manifold_ && !preconditioner_) return;
  fail(ErrorCode::kUnsupported, "no variable can be added: a function, set or matrix of this problem is made for {}",
       dimension());
}

void Problem::set_domain(std::shared_ptr<const Set> domain) {
  if (domain) require_fit("domain", domain->dimension());
  domain_ = std::move(domain);
}

void Problem::set_manifold(std::shared_ptr<const Manifold> manifold) {
  if (manifold) require_fit("manifold", manifold->dimension());
  manifold_ = std::move(manifold);
}

void Problem::set_moves(std::shared_ptr<const Moves> moves) {
  if (moves) require_fit("move callback", dimension());
  moves_ = std::move(moves);
}

void Problem::set_regularizer(FunctionPtr regularizer) {
  if (regularizer) require_fit("regularizer", regularizer->dimension());
  regularizer_ = std::move(regularizer);
}

void Problem::set_preconditioner(MatrixPtr inverse) {
  if (inverse) {
    require_symmetric(inverse, "the preconditioner");
    require(inverse->rows() == dimension(), "the preconditioner has order {}, but the problem has {} variables",
            inverse->rows(), dimension());
  }
  preconditioner_ = std::move(inverse);
}

void Problem::set_constraints(std::shared_ptr<const Constraints> constraints) {
  if (constraints) {
    require(!is_linear_system_, "a linear system cannot have constraints");
    require(constraints->function().dimension == dimension(),
            "the constraints have {} variables, but the problem has {}", constraints->function().dimension,
            dimension());
  }
  constraints_ = std::move(constraints);
}

size_t Problem::row_count() const {
  return (program_ ? program_->rows() : 0) + (constraints_ ? constraints_->function().count : 0);
}

ConstVector Problem::start() const { return start_ && start_->x.size() == dimension() ? start_->x : ConstVector(); }

bool Problem::has_start_multipliers() const {
  return start_ && start_->multipliers && start_->multipliers->size() == row_count();
}

ConstVector Problem::start_multipliers() const {
  return has_start_multipliers() ? *start_->multipliers : ConstVector();
}

void Problem::set_start(StartingPoint start) {
  require(start.x.empty() || start.x.size() == dimension(),
          "the start has {} entries, but the problem has {} variables", start.x.size(), dimension());
  require_finite(start.x, "x");
  if (start.multipliers) {
    require(start.multipliers->size() == row_count(), "the start has {} multipliers, but the problem has {} rows",
            start.multipliers->size(), row_count());
    require_finite(*start.multipliers, "multipliers");
  }
  start_ = std::make_shared<const StartingPoint>(std::move(start));
}

void Problem::set_equalities(const MatrixPtr& matrix, ConstVector target) {
  if (matrix) {
    require(!is_linear_system_, "a linear system cannot have further equalities");
    require(matrix->cols() == dimension(), "the matrix has {} columns, but the problem has {} variables",
            matrix->cols(), dimension());
    require(target.size() == matrix->rows(), "the target has {} entries for a matrix of {} rows", target.size(),
            matrix->rows());
    require_finite(target, "target");
  }
  if (!matrix && !program_) return;
  auto edited = std::make_shared<Program>(*program_or_blank());
  if (!function_ && edited->equalities.size() == 0) edited->equalities = {edited->rows(), edited->rows()};
  matrix ? replace_equalities(*edited, as_sparse(matrix)->by_rows(), target) : replace_equalities(*edited, {}, {});
  if (!function_) normalize_bounds(*edited);
  program_ = std::move(edited);
}

void Problem::set_bounds(ConstVector lower, ConstVector upper) {
  if (!function_) return thw::set_bounds(edit_program(), lower, upper);
  const Bounds checked(dimension(), lower, upper);
  require(!is_linear_system_ || !checked.has_finite_bound(), "a linear system cannot have bounds");
  if (!program_ && !checked.has_finite_bound()) return;
  Program& program = edit_program();
  std::ranges::copy(checked.view().lower, program.lower.begin());
  std::ranges::copy(checked.view().upper, program.upper.begin());
}

}  // namespace thw
