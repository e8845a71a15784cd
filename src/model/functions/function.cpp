#include "model/functions/function.hpp"

#include "base/error.hpp"
#include "linalg/matrix.hpp"

namespace thw {

void Evaluator::evaluate_many(ConstVector points, Vector values) {
  const size_t n = points.size() / values.size();
  for (size_t k = 0; k < values.size(); ++k) values[k] = evaluate(points.subspan(k * n, n), {});
}

void Evaluator::refuse(std::string_view reason) { fail(ErrorCode::kUnsupported, "this function {}", reason); }

Function::Function(size_t dimension, FunctionTraits traits) : dimension_(dimension), traits_(std::move(traits)) {
  require(dimension >= 1 && dimension <= kLargestDimension, "a function needs 1 to {} variables, not {}",
          kLargestDimension, dimension);
}

}  // namespace thw
