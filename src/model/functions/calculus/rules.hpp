// These rules build functions from others, and thalweg/prox.h defines each. Every rule checks its numeric arguments. A
// list of terms must not be empty.
#pragma once

#include "linalg/matrix.hpp"
#include "model/functions/function.hpp"

namespace thw::calculus {

FunctionPtr scale(FunctionPtr f, double factor);
FunctionPtr shift(FunctionPtr f, ConstVector center);
// `linear` may be empty.
FunctionPtr add_linear(FunctionPtr f, ConstVector linear, double constant);
// Returns sign f + linear'x + constant for a sign of 1 or -1. Unlike the other rules it preserves evaluation by batches
// and by populations, and it may negate a nonsmooth f, which is then assumed to be concave.
FunctionPtr signed_objective(FunctionPtr f, double sign, ConstVector linear, double constant);

FunctionPtr separable_sum(std::vector<FunctionPtr> terms);
FunctionPtr sum(std::vector<FunctionPtr> terms);
FunctionPtr maximum(std::vector<FunctionPtr> terms);

// `offset` may be empty.
FunctionPtr compose_affine(FunctionPtr f, MatrixPtr a, ConstVector offset);

// Returns a function's value, and writes its gradient unless that is empty. It checks for entries that a callback left
// unwritten, because later arithmetic could erase the marker.
double evaluate_part(Evaluator& part, ConstVector x, Vector gradient);

}  // namespace thw::calculus
