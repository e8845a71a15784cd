#include "model/functions/function.hpp"

#include "base/error.hpp"
#include "linalg/matrix.hpp"

namespace thw {

void Evaluator::hessian_product(ConstVector /*x*/, ConstVector /*v*/, Vector /*out*/) {
  fail(ErrorCode::kUnsupported, "this function offers no Hessian products");
}

void Evaluator::hessian_diagonal(ConstVector /*x*/, Vector /*out*/) {
  fail(ErrorCode::kUnsupported, "this function does not offer its Hessian's diagonal");
}

void Evaluator::hessian(ConstVector /*x*/, UpperTriangle /*out*/) {
  fail(ErrorCode::kUnsupported, "this function offers no Hessian");
}

Function::Function(size_t dimension, const FunctionTraits& traits) : dimension_(dimension), traits_(traits) {
  require(dimension >= 1 && dimension <= kLargestDimension, "a function needs 1 to {} variables, not {}",
          kLargestDimension, dimension);
}

}  // namespace thw
