// B approximates the Hessian of the Lagrangian f - y'c, as a sparse matrix plus rank-one terms sign * u u'.
#pragma once

#include "engine/nonlinear/constrained_oracle.hpp"
#include "methods/nonlinear/scales.hpp"

namespace thw {

OptionSpec lagrangian_hessian_option();

class LagrangianHessian : public Interface {
 public:
  struct Term {
    double sign;
    Array u;
  };

  // The matrix has both triangles and the whole diagonal, and its pattern never changes.
  const Compressed& matrix() const { return matrix_; }
  const std::vector<Term>& terms() const { return terms_; }
  // Returns the diagonal curvature at which a gradient of the objective's scale moves each variable by its own scale.
  const Array& reference_curvature() const { return reference_curvature_; }
  void multiply(ConstVector v, Vector out) const;
  Array multiply(ConstVector v) const {
    Array out(v.size());
    multiply(v, out);
    return out;
  }

  // Discards what B has learned, and adopts these scales.
  void reset(const Scales& scales);
  // Discards it, and keeps the scales.
  virtual void restart() = 0;
  // Evaluates B at this point, which may take calls. The objective can be included only if the iterate has a value.
  virtual void move_to(const NlpIterate& /*at*/, ConstVector /*y*/, bool /*with_objective*/) {}
  // Updates B after a step, which had this step length in the line search.
  virtual void learn(const NlpIterate& from, const NlpIterate& to, ConstVector y, double step_length) = 0;
  // These make B more positive definite: the first after a step without positive curvature, and the second after a
  // failed line search. They return false if they cannot.
  virtual bool regularize() = 0;
  virtual bool recover() { return regularize(); }

  virtual std::string_view name() const = 0;
  // Returns false for a B that is made of quasi-Newton updates.
  virtual bool is_computed() const { return false; }

 protected:
  void add_to_diagonal(double multiple);

  Compressed matrix_;
  std::vector<Term> terms_;
  Array reference_curvature_;
};

// A computed B has a diagonal shift, unless its method corrects the inertia of the KKT matrix instead.
enum class HessianShift { kAdaptive, kNone };

// Reads the option "hessian".
std::unique_ptr<LagrangianHessian> make_lagrangian_hessian(ConstrainedOracle& oracle, const Options& options,
                                                           HessianShift shift = HessianShift::kAdaptive);

std::unique_ptr<LagrangianHessian> make_quasi_newton_hessian(const Rows& rows);

}  // namespace thw
