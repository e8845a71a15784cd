// A function of n variables. It is constant and shared; each solve works through an Evaluator of its own.
#pragma once

#include <memory>

#include "base/types.hpp"
#include "base/workers.hpp"
#include "linalg/triangular.hpp"

namespace thw {

// What a function offers, and what is known of it.
struct FunctionTraits {
  bool gradient = false;
  bool hessian_product = false;
  bool hessian_diagonal = false;
  bool hessian = false;
  bool built_in = false;
  bool quadratic = false;
  // A proven lower bound on the Hessian's eigenvalues, or 0.
  double strong_convexity = 0;
  // The cost of a gradient and of a dense Hessian, counted in matrix entries read; 0 when unknown.
  double gradient_work = 0;
  double hessian_work = 0;
};

class Evaluator {
 public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  // f(x), and its gradient unless `gradient` is empty. Outside the domain the value is not finite.
  virtual double evaluate(ConstVector x, Vector gradient) = 0;

  // Each of these refuses unless the traits offer it.
  virtual void hessian_product(ConstVector x, ConstVector v, Vector out);
  virtual void hessian_diagonal(ConstVector x, Vector out);
  virtual void hessian(ConstVector x, UpperTriangle out);
};

class Function {
 public:
  Function(size_t dimension, const FunctionTraits& traits);
  virtual ~Function() = default;

  size_t dimension() const { return dimension_; }
  const FunctionTraits& traits() const { return traits_; }

  // The function and the workers outlive the evaluator.
  virtual std::unique_ptr<Evaluator> evaluator(Workers& workers) const = 0;

 private:
  size_t dimension_;
  FunctionTraits traits_;
};

using FunctionPtr = std::shared_ptr<const Function>;

}  // namespace thw
