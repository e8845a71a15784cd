#include "model/view.hpp"

#include <numeric>

#include "kernels/vector.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/constraints.hpp"
#include "model/functions/calculus/rules.hpp"
#include "model/functions/quadratic.hpp"
#include "model/program/edits.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

// Returns `factor` times the program's Q, as a square matrix even where Q has no entries.
MatrixPtr scaled_hessian(const Program& program, double factor) {
  Compressed entries = program.quadratic;
  entries.starts.resize(program.variables() + 1);
  kernels::scale(factor, entries.values, entries.values);
  return std::make_shared<SparseMatrix>(program.variables(), std::move(entries));
}

// Bounds that cross by more than rounding are found infeasible before a method sees them. The others are made equal
// here.
std::shared_ptr<const Program> uncrossed(std::shared_ptr<const Program> program) {
  if (!has_crossed_bounds(*program)) return program;
  auto mended = std::make_shared<Program>(*program);
  for (size_t j = 0; j < mended->variables(); ++j) mended->upper[j] = std::max(mended->upper[j], mended->lower[j]);
  for (size_t i = 0; i < mended->rows(); ++i)
    mended->row_upper[i] = std::max(mended->row_upper[i], mended->row_lower[i]);
  return mended;
}

}  // namespace

const Quadratic* explicit_quadratic(const Problem& problem) {
  const auto* quadratic = dynamic_cast<const Quadratic*>(problem.function().get());
  return quadratic != nullptr && quadratic->matrix()->has_entries() ? quadratic : nullptr;
}

std::shared_ptr<const Program> whole_program(const Problem& problem) {
  if (!problem.function()) return problem.program_or_blank();
  const Quadratic* quadratic = explicit_quadratic(problem);
  THW_INVARIANT(quadratic != nullptr);
  auto program = std::make_shared<Program>(*problem.program_or_blank());
  normalize_bounds(*program);
  program->constant += quadratic->constant();
  kernels::add_scaled(program->cost, 1, quadratic->linear(), program->cost);
  SparseBuilder sum(program->variables(), program->variables(), Part::kUpper);
  for (const MatrixPtr& term : {quadratic->matrix(), scaled_hessian(*program, 1)}) {
    term->for_each_entry([&](size_t i, size_t j, double value) {
      if (i <= j) sum.add(static_cast<int64_t>(i), static_cast<int64_t>(j), value);
    });
  }
  set_quadratic(*program, std::make_shared<SparseMatrix>(sum.build()));
  return program;
}

FunctionPtr minimized_objective(const Problem& problem) {
  FunctionPtr function = problem.function();
  if (function && problem.sense() > 0 && !problem.has_objective_terms()) return function;
  const bool is_explicit = !function || explicit_quadratic(problem) != nullptr;
  const std::shared_ptr<const Program> terms = is_explicit ? whole_program(problem) : problem.program_or_blank();
  const double sense = problem.sense();
  Buffer cost(terms->variables());
  kernels::scale(sense, terms->cost, cost);
  if (is_explicit) return std::make_shared<Quadratic>(scaled_hessian(*terms, sense), cost, sense * terms->constant);
  if (terms->is_quadratic())
    function = calculus::sum({function, std::make_shared<Quadratic>(scaled_hessian(*terms, 1), ConstVector(), 0)});
  return calculus::signed_objective(std::move(function), sense, cost, sense * terms->constant);
}

View::View(Problem problem, Form form) : Problem(std::move(problem)) {
  if (form == Form::kProgram) {
    program_ = whole_program(*this);
  } else if (stored_program() != nullptr) {
    program_ = uncrossed(program_or_blank());
  }
  if (program_) {
    bounds_.emplace(kernels::BoxView{program_->lower, program_->upper}, program_);
    if (!bounds_->has_finite_bound()) bounds_.reset();
    linear_rows_.resize(program_->rows());
    std::iota(linear_rows_.begin(), linear_rows_.end(), 0);
  }
  if (form != Form::kFunction) return;
  objective_ = minimized_objective(*this);
  sign_ = sense();
  separate_equalities();
}

void View::separate_equalities() {
  const auto is_equality = [&](size_t i) { return program_->row_lower[i] == program_->row_upper[i]; };
  const size_t count =
      std::stable_partition(linear_rows_.begin(), linear_rows_.end(), is_equality) - linear_rows_.begin();
  if (count == 0) return;
  Compressed rows;
  Buffer target(count);
  for (size_t k = 0; k < count; ++k) {
    append_line(rows, program_->matrix, linear_rows_[k]);
    target[k] = program_->row_lower[linear_rows_[k]];
  }
  equalities_ = std::make_shared<const Equalities>(
      Equalities{std::make_shared<SparseMatrix>(dimension(), std::move(rows)), std::move(target)});
}

MatrixPtr View::quadratic_matrix() const {
  const auto* quadratic = dynamic_cast<const Quadratic*>(objective_.get());
  return quadratic != nullptr ? quadratic->matrix() : nullptr;
}

size_t View::users_row(size_t k) const {
  const size_t linear = linear_rows_.size();
  const size_t first_nonlinear = function() && program_ ? program_->equalities.end : linear;
  if (k >= linear) return first_nonlinear + (k - linear);
  const bool follows_nonlinear = linear_rows_[k] >= first_nonlinear && constraints() != nullptr;
  return linear_rows_[k] + (follows_nonlinear ? constraints()->function().count : 0);
}

std::vector<double> View::to_users_order(ConstVector by_row) const {
  std::vector<double> ordered(by_row.size());
  for (size_t k = 0; k < ordered.size(); ++k) ordered[users_row(k)] = by_row[k];
  return ordered;
}

std::vector<double> View::to_view_order(ConstVector by_row) const {
  std::vector<double> ordered(by_row.size());
  for (size_t k = 0; k < ordered.size(); ++k) ordered[k] = by_row[users_row(k)];
  return ordered;
}

std::vector<double> View::start_multipliers() const {
  std::vector<double> multipliers = to_view_order(Problem::start_multipliers());
  kernels::scale(sign_, multipliers, multipliers);
  return multipliers;
}

void View::replace_linear_constraints(std::shared_ptr<const Set> polyhedron) {
  THW_INVARIANT(!domain());
  set_domain(std::move(polyhedron));
  program_.reset();
  bounds_.reset();
  linear_rows_.clear();
  equalities_.reset();
}

}  // namespace thw
