// A function of n variables. It is constant and shared; each solve works through an Evaluator of its own.
#pragma once

#include <memory>
#include <vector>

#include "base/types.hpp"
#include "base/workers.hpp"
#include "linalg/triangular.hpp"

namespace thw {

class Matrix;
struct Compressed;
struct SampleLosses;

// The sum of l1_j |x_j| + l2_j x_j^2 / 2, with an entry of each for every variable.
struct CoordinatePenalty {
  std::vector<double> l1;
  std::vector<double> l2;
};

// What a function offers, and what is known of it.
struct FunctionTraits {
  bool gradient = false;
  bool hessian_product = false;
  // The diagonal serves to scale the variables, and may be an approximation.
  bool hessian_diagonal = false;
  bool hessian = false;
  // Where the Hessian can be nonzero, in both triangles and on the whole diagonal; null unless it is given sparse.
  std::shared_ptr<const Compressed> hessian_pattern;
  bool complex_gradient = false;
  // For f = |r|^2 / 2: how many residuals there are, and where a sparse Jacobian's rows can be nonzero.
  size_t residuals = 0;
  std::shared_ptr<const Compressed> jacobian_pattern;
  // It has kinks, or is infinite somewhere, and its gradient is a subgradient.
  bool nonsmooth = false;
  // Its derivatives are taken from a formula, which has abs, min or max in it if it is piecewise.
  bool formula = false;
  bool piecewise = false;
  bool prox = false;
  bool conjugate = false;
  // Null unless the function is exactly this.
  std::shared_ptr<const CoordinatePenalty> coordinate_penalty;
  // A proven bound on the length of a subgradient, or 0.
  double lipschitz = 0;
  // The number of terms of a finite sum, or 0. A linear model has sample_losses, and any other sum evaluates batches.
  size_t terms = 0;
  std::shared_ptr<const SampleLosses> sample_losses;
  // It is an expectation, of which evaluate() gives an estimate from so many fixed draws.
  bool sampled = false;
  // It prefers many points at once, or is known by ask and tell alone.
  bool by_population = false;
  // Several of its evaluators may be called at the same time within one solve.
  bool thread_safe = false;
  bool built_in = false;
  bool convex = false;
  bool quadratic = false;
  // Proven lower and upper bounds on the Hessian's eigenvalues, or 0.
  double strong_convexity = 0;
  double smoothness = 0;
  // The part of the Hessian's diagonal that comes from a ridge penalty.
  double ridge = 0;
  // The cost of a gradient and of a dense Hessian, counted in matrix entries read; 0 when unknown.
  double gradient_work = 0;
  double hessian_work = 0;
  // For a function made from others: the levels below it, and how many functions they hold, with itself.
  int depth = 0;
  double parts = 1;
};

// The residuals of the last evaluation, and the Jacobian of the last one with a gradient: by columns if it is dense,
// else in the order of its pattern.
struct Linearization {
  ConstVector residuals;
  ConstVector jacobian;
};

class Evaluator {
 public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  // f(x), and its gradient unless `gradient` is empty. Outside the domain the value is not finite.
  virtual double evaluate(ConstVector x, Vector gradient) = 0;

  // The values at points that lie one after another.
  virtual void evaluate_many(ConstVector points, Vector values);

  // Lets Hessian products leave out terms whose curvature is below this share of the ridge. It starts at 0.
  virtual void relax_products(double /*share*/) {}

  // Each of these refuses unless the traits offer it.
  virtual void hessian_product(ConstVector x, ConstVector v, Vector out);
  virtual void hessian_diagonal(ConstVector x, Vector out);
  virtual void hessian(ConstVector x, UpperTriangle out);
  virtual void sparse_hessian(ConstVector x, Vector values);
  // Both arrays hold n pairs of a real and an imaginary part.
  virtual void complex_gradient(ConstVector x, Vector out);
  virtual Linearization linearization() const;
  // As evaluate(), for the mean of these terms, or of the draws with these seeds.
  virtual double evaluate_batch(ConstVector x, std::span<const int64_t> indices, Vector gradient);
  // The minimizer of step f(x) + |x - v|^2 / 2, for a step > 0. `out` may be `v`.
  virtual void prox(ConstVector v, double step, Vector out);
  // The supremum of y'x - f(x), which may be infinite.
  virtual double conjugate(ConstVector y);
  // The largest a in [0, 1] that is known to give a y a finite conjugate, as 1 over its dual norm does for a norm.
  virtual double conjugate_share(ConstVector y);
};

class Function {
 public:
  Function(size_t dimension, FunctionTraits traits);
  virtual ~Function() = default;

  size_t dimension() const { return dimension_; }
  const FunctionTraits& traits() const { return traits_; }

  // The function and the workers outlive the evaluator.
  virtual std::unique_ptr<Evaluator> evaluator(Workers& workers) const = 0;

  // For a linear model, the same model of other features of the same shape; otherwise null.
  virtual std::shared_ptr<const Function> with_features(const std::shared_ptr<const Matrix>& /*features*/) const {
    return nullptr;
  }

 protected:
  FunctionTraits& edit_traits() { return traits_; }

 private:
  size_t dimension_;
  FunctionTraits traits_;
};

using FunctionPtr = std::shared_ptr<const Function>;

}  // namespace thw
