#pragma once

#include "model/functions/function.hpp"

namespace thw {

// A CallbackFunction gets its value, and optionally its gradient, from a user's callback.
class CallbackFunction final : public Function {
 public:
  using Objective = int32_t (*)(void* user, int64_t n, const double* x, double* value, double* gradient);

  CallbackFunction(size_t dimension, bool has_gradient, Objective objective, void* user)
      : Function(dimension, {.gradient = has_gradient}), objective_(objective), user_(user) {}

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override;

 private:
  class Caller;

  Objective objective_;
  void* user_;
};

}  // namespace thw
