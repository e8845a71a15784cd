// The one model of an optimization problem:
//
//   minimize or maximize  f(x) + constant + cost'x + x'Qx / 2 + h(x)
//   subject to  bounds, integrality, linear rows, cones, nonlinear rows, a domain and a manifold.
//
// Each part is stored once, and each may be absent. The parts that are plain numbers make up the Program. No method
// reads a Problem: it is given a View of one.
#pragma once

#include <array>
#include <optional>

#include "base/error.hpp"
#include "model/functions/function.hpp"
#include "model/program/program.hpp"

namespace thw {

class Constraints;
class Manifold;
class Set;

// This is the user's callback that writes a neighbour of x, chosen by the given random bits.
struct Moves {
  int32_t (*propose)(void* user, int64_t n, const double* x, int64_t random, double* out);
  void* user;
};

// A solve begins here unless it is given a start of its own. x may be empty. The multipliers are in the user's sense
// and order of rows, as in a result, and make it a warm start even if there are no rows.
struct StartingPoint {
  std::vector<double> x;
  std::optional<std::vector<double>> multipliers;
  // If a solve has proven the pair to be a solution in the problem's own sizes, these are the size of its objective and
  // its three KKT residuals. The proof holds as long as they are the same.
  std::optional<std::array<double, 4>> proof;
};

// The parts are constant and shared, and the program is copied on write, so a solve keeps a cheap copy of its own.
class Problem {
 public:
  explicit Problem(FunctionPtr function) : function_(std::move(function)) {}
  explicit Problem(Program program) : program_(std::make_shared<Program>(std::move(program))) {}

  // Makes the system A x = b for a symmetric A, which need not be definite. Its function is the Quadratic x'Ax / 2 -
  // b'x, whose stationary point is sought.
  static Problem linear_system(MatrixPtr matrix, ConstVector rhs);

  size_t dimension() const { return function_ ? function_->dimension() : program_->variables(); }
  bool is_linear_system() const { return is_linear_system_; }

  // The program is null until one of its parts is set, so that a function of many variables pays nothing for it.
  const Program* stored_program() const { return program_.get(); }
  // Returns the stored program, or else one of free variables without costs.
  std::shared_ptr<const Program> program_or_blank() const;
  Program& edit_program();

  // Returns 1 for a minimization, and -1 for a maximization.
  double sense() const { return program_ ? program_->sense() : 1; }
  // Returns whether the program adds a constant, a cost or Q to the objective.
  bool has_objective_terms() const;

  // Each of these is null if the problem lacks it. The regularizer is the convex term h, the preconditioner an
  // approximate inverse of the Hessian, and the moves are the only way from one state to another.
  const FunctionPtr& function() const { return function_; }
  const FunctionPtr& regularizer() const { return regularizer_; }
  const Constraints* constraints() const { return constraints_.get(); }
  const std::shared_ptr<const Set>& domain() const { return domain_; }
  const std::shared_ptr<const Manifold>& manifold() const { return manifold_; }
  const MatrixPtr& preconditioner() const { return preconditioner_; }
  const Moves* moves() const { return moves_.get(); }

  // Returns the number of linear and nonlinear rows.
  size_t row_count() const;
  // Each is empty if it was not set, or if variables or rows have been added or deleted since.
  ConstVector start() const;
  ConstVector start_multipliers() const;
  bool has_start_multipliers() const;
  std::optional<std::array<double, 4>> start_proof() const { return start_ ? start_->proof : std::nullopt; }

  // Each replaces what it set before, and null removes that.
  void set_regularizer(FunctionPtr regularizer);
  void set_constraints(std::shared_ptr<const Constraints> constraints);
  void set_domain(std::shared_ptr<const Set> domain);
  void set_manifold(std::shared_ptr<const Manifold> manifold);
  void set_preconditioner(MatrixPtr inverse);
  void set_moves(std::shared_ptr<const Moves> moves);
  void set_start(StartingPoint start);
  // Sets the rows Ax = target. They are the first rows of a problem with a function, and are otherwise appended.
  void set_equalities(const MatrixPtr& matrix, ConstVector target);

  // With a function, crossed bounds are an error and every finite bound is taken as it is. Without one they make the
  // problem infeasible, and 1e20 is infinite.
  void set_bounds(ConstVector lower, ConstVector upper);

  // Refuses a problem with a part whose number of variables is fixed.
  void require_extensible() const;

 private:
  void require_fit(std::string_view part, size_t variables) const;

  std::shared_ptr<Program> program_;
  FunctionPtr function_;
  FunctionPtr regularizer_;
  std::shared_ptr<const Constraints> constraints_;
  std::shared_ptr<const Set> domain_;
  std::shared_ptr<const Manifold> manifold_;
  std::shared_ptr<const Moves> moves_;
  std::shared_ptr<const StartingPoint> start_;
  MatrixPtr preconditioner_;
  bool is_linear_system_ = false;
};

}  // namespace thw
