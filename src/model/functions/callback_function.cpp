#include "model/functions/callback_function.hpp"

#include "base/callback.hpp"
#include "kernels/chunks.hpp"

namespace thw {

class CallbackFunction::Caller final : public Evaluator {
 public:
  Caller(const CallbackFunction& function, Workers& workers) : function_(function), workers_(workers) {}

  // A gradient entry left unwritten stays kUnwritten, for the caller's finiteness check to find.
  double evaluate(ConstVector x, Vector gradient) override {
    double value = kUnwritten;
    kernels::fill(workers_, kUnwritten, gradient);
    const bool inside = enter_callback("objective", [&] {
      return function_.objective_(function_.user_, std::ssize(x), x.data(), &value,
                                  gradient.empty() ? nullptr : gradient.data());
    });
    if (!inside) return kInfinity;
    if (is_unwritten(value)) throw CallbackExit(false, "the objective callback returned 0 without writing the value");
    return value;
  }

 private:
  const CallbackFunction& function_;
  Workers& workers_;
};

std::unique_ptr<Evaluator> CallbackFunction::evaluator(Workers& workers) const {
  return std::make_unique<Caller>(*this, workers);
}

}  // namespace thw
