// A view presents a Problem in the form that one class of methods works on. It borrows the problem's arrays where it
// can, and hides how the problem was built: a quadratic objective looks the same whether it came as a function or as Q.
#pragma once

#include <optional>

#include "model/bounds.hpp"
#include "model/problem.hpp"

namespace thw {

class Quadratic;

// These are the linear equalities Ax = target.
struct Equalities {
  MatrixPtr matrix;
  Buffer target;
};

// Returns the problem's function if it is a Quadratic whose matrix has entries, and otherwise null.
const Quadratic* explicit_quadratic(const Problem& problem);

// Combines the function, the constant, the costs and Q into one function to minimize, which is their negative in a
// maximization.
FunctionPtr minimized_objective(const Problem& problem);

// Combines those parts and the linear and conic constraints into one program. The function must be absent or an
// explicit quadratic.
std::shared_ptr<const Program> whole_program(const Problem& problem);

class View : private Problem {
 public:
  enum class Form {
    // Only the bounds are derived. It is for a method that hands the problem on to others.
    kStated,
    // program() has the whole problem, in the user's sense and order of rows.
    kProgram,
    // objective() is to be minimized. The linear equalities are the first rows, and the nonlinear rows the last.
    kFunction,
  };

  View(Problem problem, Form form);

  using Problem::constraints;
  using Problem::dimension;
  using Problem::domain;
  using Problem::is_linear_system;
  using Problem::manifold;
  using Problem::moves;
  using Problem::preconditioner;
  using Problem::regularizer;

  const Problem& model() const { return *this; }

  // In the function form only its rows have a meaning. It is then null if there are neither rows nor bounds.
  const Program* program() const { return program_.get(); }
  // Returns null when no bound is finite.
  const Bounds* bounds() const { return bounds_ ? &*bounds_ : nullptr; }

  const Function& objective() const { return *objective_; }
  // Returns the Hessian if the objective is a Quadratic, and otherwise null.
  MatrixPtr quadratic_matrix() const;
  // The user's objective is this times that of the view: -1 where a maximization was negated, and otherwise 1.
  double sign() const { return sign_; }

  // Returns the index in program() of each linear row of the view.
  std::span<const size_t> linear_rows() const { return linear_rows_; }
  // Returns the leading linear rows, whose two bounds are equal, or null when there are none.
  const Equalities* equalities() const { return equalities_.get(); }
  // Returns the index that row k of the view has in a result. With a function, that order is the rows of
  // set_equalities, the nonlinear rows and the other linear rows. Without one, the nonlinear rows are last.
  size_t users_row(size_t k) const;
  // Converts a vector with an entry for each row between the two orders.
  std::vector<double> to_users_order(ConstVector by_row) const;
  std::vector<double> to_view_order(ConstVector by_row) const;
  // Returns the multipliers of the problem's starting point in the terms of the view, or nothing.
  std::vector<double> start_multipliers() const;
  using Problem::has_start_multipliers;
  using Problem::start_proof;

  // The new objective has the same dimension.
  void replace_objective(FunctionPtr objective) { objective_ = std::move(objective); }
  // Replaces the rows and bounds by a domain that has the same points.
  void replace_linear_constraints(std::shared_ptr<const Set> polyhedron);

 private:
  void separate_equalities();

  std::shared_ptr<const Program> program_;
  std::optional<Bounds> bounds_;
  FunctionPtr objective_;
  double sign_ = 1;
  std::vector<size_t> linear_rows_;
  std::shared_ptr<const Equalities> equalities_;
};

}  // namespace thw
