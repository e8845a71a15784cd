// Functions made from others; thalweg/prox.h defines each. Every rule checks its numbers, and no list is empty.
#pragma once

#include "linalg/matrix.hpp"
#include "model/functions/function.hpp"

namespace thw::calculus {

FunctionPtr scale(FunctionPtr f, double factor);
FunctionPtr shift(FunctionPtr f, ConstVector center);
// `linear` may be empty.
FunctionPtr add_linear(FunctionPtr f, ConstVector linear, double constant);
// sign f + linear'x + constant for a sign of 1 or -1. Unlike the other rules it keeps f's batches and populations, and
// it negates a nonsmooth f, which is then taken to be concave.
FunctionPtr signed_objective(FunctionPtr f, double sign, ConstVector linear, double constant);

FunctionPtr separable_sum(std::vector<FunctionPtr> terms);
FunctionPtr sum(std::vector<FunctionPtr> terms);
FunctionPtr maximum(std::vector<FunctionPtr> terms);

// `offset` may be empty.
FunctionPtr compose_affine(FunctionPtr f, MatrixPtr a, ConstVector offset);

// A function whose evaluator is a Worker, made from the constant Parts and the workers.
template <class Parts, class Worker>
class Derived final : public Function {
 public:
  Derived(size_t n, FunctionTraits traits, Parts parts) : Function(n, std::move(traits)), parts_(std::move(parts)) {}

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override {
    return std::make_unique<Worker>(parts_, workers);
  }
  const Parts& parts() const { return parts_; }

 private:
  Parts parts_;
};

// A function's value, and its gradient unless that is empty. Arithmetic on an entry that a callback left unwritten
// could hide that, so it is looked for first.
double evaluate_part(Evaluator& part, ConstVector x, Vector gradient);

}  // namespace thw::calculus
