#pragma once

#include <thalweg/linear.h>
#include <thalweg/problem.h>

#include <algorithm>
#include <thalweg/cpp/function.hpp>
#include <thalweg/cpp/manifold.hpp>
#include <thalweg/cpp/nonlinear.hpp>
#include <thalweg/cpp/result.hpp>

namespace thalweg {

class Problem : public detail::Handle<thw_problem, thw_problem_free> {
 public:
  using Handle::Handle;

  Problem(const Function& objective) { detail::check(thw_problem_create(objective.handle(), &handle_)); }

  // A x = b for a symmetric A.
  static Problem linear_system(const Matrix& a, Values b) {
    return detail::make<Problem>(thw_problem_from_linear_system, a.handle(), b.count(), b.data());
  }

  // A symmetric positive definite matrix that is close to the inverse of A, or of the Hessian.
  Problem& set_preconditioner(const Matrix& inverse) {
    detail::check(thw_problem_set_preconditioner(handle_, inverse.handle()));
    return *this;
  }

  // An empty side has no bounds.
  Problem& set_bounds(Values lower, Values upper) {
    detail::require(lower.empty() || upper.empty() || lower.size() == upper.size(),
                    "there must be as many lower bounds as upper bounds");
    const std::int64_t given = std::max(lower.count(), upper.count());
    detail::check(thw_problem_set_bounds(handle_, given == 0 ? dimension() : given, lower.or_null(), upper.or_null()));
    return *this;
  }

  // Ax = target
  Problem& set_equalities(const Matrix& a, Values target) {
    detail::check(thw_problem_set_equalities(handle_, a.handle(), target.count(), target.data()));
    return *this;
  }

  // Appends lower <= sum of values[k] x[variables[k]] <= upper, and gives its index among the linear rows.
  std::int64_t add_row(Indices variables, Values values, double lower, double upper) {
    detail::require(variables.size() == values.size(), "there must be as many indices as values");
    detail::check(thw_problem_add_row(handle_, lower, upper, variables.count(), variables.data(), values.data()));
    return rows() - 1;
  }
  Problem& set_row_bounds(std::int64_t i, double lower, double upper) {
    detail::check(thw_problem_set_row_bounds(handle_, i, lower, upper));
    return *this;
  }
  Problem& delete_rows(Indices rows) {
    detail::check(thw_problem_delete_rows(handle_, rows.count(), rows.data()));
    return *this;
  }

  Problem& set_maximize(bool maximize = true) {
    detail::check(thw_problem_set_maximize(handle_, maximize));
    return *this;
  }
  Problem& set_integer(std::int64_t j, bool integer = true) {
    detail::check(thw_problem_set_integer(handle_, j, integer));
    return *this;
  }

  // lower <= g(x) <= upper. An empty side has no bounds, and Constraints() removes them all.
  Problem& set_nonlinear_constraints(const Constraints& g, Values lower, Values upper) {
    detail::require(lower.empty() || upper.empty() || lower.size() == upper.size(),
                    "there must be as many lower sides as upper sides");
    const std::int64_t given = std::max(lower.count(), upper.count());
    const std::int64_t m = given == 0 && g.handle() != nullptr ? g.count() : given;
    detail::check(thw_problem_set_nonlinear_constraints(handle_, g.handle(), m, lower.or_null(), upper.or_null()));
    return *this;
  }

  // Such as "x^2 + y^2 <= 1"; see thalweg/formula.h.
  Problem& set_formula_constraints(const Texts& formulas, const Texts& variables) {
    detail::check(thw_problem_set_formula_constraints(handle_, std::ssize(formulas),
                                                      detail::pointers_to(formulas).data(), std::ssize(variables),
                                                      detail::pointers_to(variables).data()));
    return *this;
  }

  // x must lie in this set. Set() removes it.
  Problem& set_domain(const Set& set) {
    detail::check(thw_problem_set_domain(handle_, set.handle()));
    return *this;
  }

  // x must lie on this manifold. Manifold() removes it.
  Problem& set_manifold(const Manifold& manifold) {
    detail::check(thw_problem_set_manifold(handle_, manifold.handle()));
    return *this;
  }

  // move(span<const double> x, int64_t random, span<double> out); see thw_move_fn.
  template <class Move>
  Problem& set_move(Move move) {
    const thw_move_fn call = [](void* user, std::int64_t n, const double* x, std::int64_t random, double* out) {
      return detail::shield([&] { (*static_cast<Move*>(user))(detail::view(x, n), random, detail::view(out, n)); });
    };
    detail::hand_over(std::move(move), [&](void* user, thw_release_fn release) {
      return thw_problem_set_move(handle_, call, user, release);
    });
    return *this;
  }

  // Adds the convex term h to the objective. Function() removes it.
  Problem& set_regularizer(const Function& h) {
    detail::check(thw_problem_set_regularizer(handle_, h.handle()));
    return *this;
  }

  // A solve that is given no start begins here. With multipliers it is a warm start. Either may be empty.
  Problem& set_start(Values x, Values multipliers = {}) {
    detail::check(thw_problem_set_start(handle_, x.count(), x.or_null(), multipliers.count(), multipliers.or_null()));
    return *this;
  }
  // Takes the basis from a result, or else its point and multipliers.
  Problem& warm_start(const Result& result) {
    detail::check(thw_problem_warm_start(handle_, result.handle()));
    return *this;
  }
  std::vector<double> start() const { return detail::fetch_array(thw_problem_get_array, handle_, "start"); }

  // See thw_problem_check_kkt. Without multipliers it estimates them.
  Result check_kkt(Values x, Values multipliers = {}, double tolerance = 1e-6) const {
    return detail::make<Result>(thw_problem_check_kkt, handle_, x.count(), x.data(), multipliers.count(),
                                multipliers.or_null(), tolerance);
  }

  std::int64_t dimension() const { return detail::fetch<std::int64_t>(thw_problem_get_dimension, handle_); }
  // The linear rows, which include those of set_equalities.
  std::int64_t rows() const { return get_int("rows"); }
  std::int64_t nonlinear_rows() const { return get_int("nonlinear_rows"); }
  // Whether it is a linear, quadratic or conic program, which can be written to a file.
  bool is_program() const { return get_int("is_program") != 0; }
  std::int64_t integer_count() const { return get_int("integers"); }
  bool maximizes() const { return get_int("maximize") != 0; }

 protected:
  std::int64_t get_int(const char* name) const {
    return detail::fetch<std::int64_t>(thw_problem_get_int, handle_, name);
  }
};

inline Set Set::polyhedron(const Problem& program) { return detail::make<Set>(thw_set_polyhedron, program.handle()); }

}  // namespace thalweg
