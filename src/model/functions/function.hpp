// A Function of n variables is immutable and may be shared. Each solve calls it through its own Evaluator, which holds
// the work space.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "base/workers.hpp"
#include "linalg/triangular.hpp"

namespace thw {

class Matrix;
struct Compressed;
struct SampleLosses;

// This is the penalty sum of l1_j |x_j| + l2_j x_j^2 / 2. Both vectors have an entry for every variable.
struct CoordinatePenalty {
  std::vector<double> l1;
  std::vector<double> l2;
};

// The traits say which operations a function offers and what is known about it.
struct FunctionTraits {
  bool gradient = false;
  bool hessian_product = false;
  // The diagonal serves to scale the variables, and may be an approximation.
  bool hessian_diagonal = false;
  bool hessian = false;
  // A sparse Hessian has this pattern, which covers both triangles and the whole diagonal. It is null otherwise.
  std::shared_ptr<const Compressed> hessian_pattern;
  bool complex_gradient = false;
  // For f = |r|^2 / 2, these are the number of residuals and the pattern of a sparse Jacobian by rows.
  size_t residuals = 0;
  std::shared_ptr<const Compressed> jacobian_pattern;
  // A nonsmooth function has kinks or is infinite somewhere, and its gradient is a subgradient.
  bool nonsmooth = false;
  // The derivatives of a formula are computed from its expression. It is piecewise if it contains abs, min or max.
  bool formula = false;
  bool piecewise = false;
  bool prox = false;
  bool conjugate = false;
  // This is null unless the function is exactly such a penalty.
  std::shared_ptr<const CoordinatePenalty> coordinate_penalty;
  // This is a proven bound on the norm of a subgradient, or 0 if none is known.
  double lipschitz = 0;
  // A finite sum has this many terms, and other functions have 0. A linear model exposes its terms through
  // sample_losses, and any other sum through evaluate_batch().
  size_t terms = 0;
  std::shared_ptr<const SampleLosses> sample_losses;
  // A sampled function is an expectation, which evaluate() estimates from `terms` fixed draws.
  bool sampled = false;
  // Such a function prefers to evaluate many points at once, or is known only through ask and tell.
  bool by_population = false;
  // Several of its evaluators may be called at the same time within one solve.
  bool thread_safe = false;
  bool built_in = false;
  bool convex = false;
  bool quadratic = false;
  // These are proven lower and upper bounds on the Hessian's eigenvalues, or 0 if unknown.
  double strong_convexity = 0;
  double smoothness = 0;
  // A ridge penalty contributes this much to the Hessian's diagonal.
  double ridge = 0;
  // These are the costs of a gradient and of a dense Hessian in matrix entries read, or 0 if unknown.
  double gradient_work = 0;
  double hessian_work = 0;
  // For a function built from others, these count the levels below it and the functions in it, including itself.
  int depth = 0;
  double parts = 1;
};

// This holds the residuals of the last evaluation, and the Jacobian of the last evaluation with a gradient. A dense
// Jacobian is stored by columns, and a sparse one in the order of its pattern.
struct Linearization {
  ConstVector residuals;
  ConstVector jacobian;
};

class Evaluator : public Interface {
 public:
  // Returns f(x), and writes the gradient unless `gradient` is empty. Outside the domain the value is not finite.
  virtual double evaluate(ConstVector x, Vector gradient) = 0;

  // Writes the values at points that are stored consecutively.
  virtual void evaluate_many(ConstVector points, Vector values);

  // Lets Hessian products omit terms whose curvature is below this fraction of the ridge. The fraction starts at 0.
  virtual void relax_products(double /*fraction*/) {}

  // Each of the following operations fails unless the traits offer it.
  virtual void hessian_product(ConstVector /*x*/, ConstVector /*v*/, Vector /*out*/) {
    refuse("offers no Hessian products");
  }
  virtual void hessian_diagonal(ConstVector /*x*/, Vector /*out*/) { refuse("does not offer its Hessian's diagonal"); }
  virtual void hessian(ConstVector /*x*/, UpperTriangle /*out*/) { refuse("offers no Hessian"); }
  virtual void sparse_hessian(ConstVector /*x*/, Vector /*values*/) { refuse("offers no sparse Hessian"); }
  // Both arrays hold n pairs of a real and an imaginary part.
  virtual void complex_gradient(ConstVector /*x*/, Vector /*out*/) { refuse("offers no gradient at complex points"); }
  virtual Linearization linearization() const { refuse("has no residuals"); }
  // Works like evaluate() for the mean of these terms, or of the draws with these seeds.
  virtual double evaluate_batch(ConstVector /*x*/, std::span<const int64_t> /*indices*/, Vector /*gradient*/) {
    refuse("evaluates no batches");
  }
  // Writes the minimizer of step f(x) + |x - v|^2 / 2 for a step > 0. `out` may be `v`.
  virtual void prox(ConstVector /*v*/, double /*step*/, Vector /*out*/) { refuse("offers no prox"); }
  // Returns the Fenchel conjugate, the supremum of y'x - f(x), which may be infinite.
  virtual double conjugate(ConstVector /*y*/) { refuse("offers no conjugate"); }
  // Returns the largest a in [0, 1] for which the conjugate is known to be finite at a * y. For a norm this is 1 over
  // the dual norm of y, capped at 1.
  virtual double conjugate_domain_scale(ConstVector y) { return conjugate(y) < kInfinity ? 1 : 0; }
  // Returns the dual norm of y, or NaN unless the function is a norm or a seminorm.
  virtual double dual_norm(ConstVector /*y*/) { return kNaN; }

 private:
  [[noreturn]] static void refuse(std::string_view reason);
};

// This passes every call on to another evaluator. It is the base of those that replace only a few operations.
class ForwardingEvaluator : public Evaluator {
 public:
  explicit ForwardingEvaluator(std::unique_ptr<Evaluator> base) : base_(std::move(base)) {}

  double evaluate(ConstVector x, Vector gradient) override { return base_->evaluate(x, gradient); }
  void evaluate_many(ConstVector points, Vector values) override { base_->evaluate_many(points, values); }
  void relax_products(double fraction) override { base_->relax_products(fraction); }
  void hessian_product(ConstVector x, ConstVector v, Vector out) override { base_->hessian_product(x, v, out); }
  void hessian_diagonal(ConstVector x, Vector out) override { base_->hessian_diagonal(x, out); }
  void hessian(ConstVector x, UpperTriangle out) override { base_->hessian(x, out); }
  void sparse_hessian(ConstVector x, Vector values) override { base_->sparse_hessian(x, values); }
  void complex_gradient(ConstVector x, Vector out) override { base_->complex_gradient(x, out); }
  double evaluate_batch(ConstVector x, std::span<const int64_t> indices, Vector gradient) override {
    return base_->evaluate_batch(x, indices, gradient);
  }
  Linearization linearization() const override { return base_->linearization(); }
  void prox(ConstVector v, double step, Vector out) override { base_->prox(v, step, out); }
  double conjugate(ConstVector y) override { return base_->conjugate(y); }
  double conjugate_domain_scale(ConstVector y) override { return base_->conjugate_domain_scale(y); }
  double dual_norm(ConstVector y) override { return base_->dual_norm(y); }

 protected:
  std::unique_ptr<Evaluator> base_;
};

class Function {
 public:
  Function(size_t dimension, FunctionTraits traits);
  virtual ~Function() = default;

  size_t dimension() const { return dimension_; }
  const FunctionTraits& traits() const { return traits_; }

  // The function and the workers outlive the evaluator.
  virtual std::unique_ptr<Evaluator> evaluator(Workers& workers) const = 0;

  // A linear model returns the same model on other features of the same shape. Other functions return null.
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

// A BasicFunction is a function that consists of constant data. Its evaluator is constructed from that data and the
// workers.
template <class Data, class Kind>
class BasicFunction final : public Function {
 public:
  BasicFunction(size_t n, FunctionTraits traits, Data data) : Function(n, std::move(traits)), data_(std::move(data)) {}

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override {
    return std::make_unique<Kind>(data_, workers);
  }
  const Data& data() const { return data_; }

 private:
  Data data_;
};

template <class Kind, class Data>
FunctionPtr make_function(size_t n, FunctionTraits traits, Data data) {
  return std::make_shared<BasicFunction<Data, Kind>>(n, std::move(traits), std::move(data));
}

}  // namespace thw
