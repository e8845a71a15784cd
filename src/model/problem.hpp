#pragma once

#include "base/error.hpp"
#include "linalg/matrix.hpp"
#include "model/bounds.hpp"
#include "model/functions/function.hpp"

namespace thw {

class Constraints;
class Manifold;
struct Program;
class Set;

// What a problem may have that most methods cannot handle, as a set of bits.
using Features = unsigned;
inline constexpr Features kProgram = 1;
inline constexpr Features kDomain = 2;
inline constexpr Features kRegularizer = 4;
inline constexpr Features kNonsmoothObjective = 8;
inline constexpr Features kNonlinearConstraints = 16;
inline constexpr Features kSampledObjective = 32;
inline constexpr Features kManifold = 64;
inline constexpr Features kMoves = 128;

// Ax = b
struct Equalities {
  MatrixPtr matrix;
  Buffer target;
};

// Writes a neighbour of x, chosen by these random bits.
struct Moves {
  int32_t (*propose)(void* user, int64_t n, const double* x, int64_t random, double* out);
  void* user;
};

// What is to be minimized. Its parts are constant and shared, so a solve keeps a cheap copy of its own.
class Problem {
 public:
  explicit Problem(FunctionPtr objective) : objective_(std::move(objective)) {}

  // A x = b for a symmetric A, which need not be definite. Its objective is the Quadratic x'Ax / 2 - b'x, whose
  // stationary point is sought.
  static Problem linear_system(MatrixPtr matrix, ConstVector rhs);

  explicit Problem(Program program);

  size_t dimension() const;
  Features features() const;
  // A problem is either a program, or an objective with the parts below.
  const Program* program() const { return program_.get(); }
  // Copies the program first if a run shares it. Refuses a problem that is none.
  Program& edit_program();

  const Function& objective() const { return *objective_; }
  // By one of the same dimension.
  void replace_objective(FunctionPtr objective) { objective_ = std::move(objective); }
  // Null when no bound is finite.
  const Bounds* bounds() const { return bounds_.get(); }
  bool is_linear_system() const { return is_linear_system_; }
  // The Hessian, if the objective is a Quadratic; else null.
  MatrixPtr quadratic_matrix() const;
  // The user's approximate inverse of the Hessian, or null.
  const MatrixPtr& preconditioner() const { return preconditioner_; }

  // Null when there are none.
  const Equalities* equalities() const { return equalities_.get(); }

  // The nonlinear constraints; null when there are none.
  const Constraints* constraints() const { return constraints_.get(); }
  void set_constraints(std::shared_ptr<const Constraints> constraints);

  // The set in which x must lie, and the convex term h that is added to the objective. Each may be null.
  const std::shared_ptr<const Set>& domain() const { return domain_; }
  const FunctionPtr& regularizer() const { return regularizer_; }
  void set_domain(std::shared_ptr<const Set> domain);
  void set_regularizer(FunctionPtr regularizer);

  // The manifold on which x must lie, or null.
  const std::shared_ptr<const Manifold>& manifold() const { return manifold_; }
  void set_manifold(std::shared_ptr<const Manifold> manifold);

  // The only way from one state to another, or null.
  const Moves* moves() const { return moves_.get(); }
  void set_moves(std::shared_ptr<const Moves> moves);

  // A null matrix removes them.
  void set_equalities(MatrixPtr matrix, ConstVector target);

  void set_bounds(ConstVector lower, ConstVector upper) {
    auto bounds = std::make_shared<const Bounds>(dimension(), lower, upper);
    require(!is_linear_system_ || !bounds->has_finite_bound(), "a linear system cannot have bounds");
    bounds_ = bounds->has_finite_bound() ? std::move(bounds) : nullptr;
  }
  void set_preconditioner(MatrixPtr inverse);

 private:
  std::shared_ptr<Program> program_;
  FunctionPtr objective_;
  std::shared_ptr<const Bounds> bounds_;
  std::shared_ptr<const Equalities> equalities_;
  std::shared_ptr<const Constraints> constraints_;
  std::shared_ptr<const Set> domain_;
  std::shared_ptr<const Manifold> manifold_;
  std::shared_ptr<const Moves> moves_;
  FunctionPtr regularizer_;
  MatrixPtr preconditioner_;
  bool is_linear_system_ = false;
};

}  // namespace thw
