#include "model/functions/catalog.hpp"

#include <numeric>

#include "base/buffer.hpp"
#include "base/callback.hpp"
#include "kernels/vector.hpp"
#include "linalg/matrix.hpp"

namespace thw {
namespace {

struct FiniteSum {
  size_t terms;
  BatchCallback callback;
  void* user;
};

class BatchCaller final : public Evaluator {
 public:
  BatchCaller(const FiniteSum& sum, Workers& /*workers*/) : sum_(sum), all_(sum.terms) {
    std::iota(all_.begin(), all_.end(), 0);
  }

  double evaluate(ConstVector x, Vector gradient) override { return evaluate_batch(x, all_, gradient); }

  double evaluate_batch(ConstVector x, std::span<const int64_t> indices, Vector gradient) override {
    double value = kUnwritten;
    kernels::fill(kUnwritten, gradient);
    const bool inside = enter_callback("batch", [&] {
      return sum_.callback(sum_.user, std::ssize(x), x.data(), std::ssize(indices), indices.data(), &value,
                           gradient.empty() ? nullptr : gradient.data());
    });
    if (!inside) return kInfinity;
    if (is_unwritten(value)) throw CallbackExit(false, "the batch callback returned 0 without writing the value");
    return value;
  }

 private:
  const FiniteSum& sum_;
  std::vector<int64_t> all_;
};

}  // namespace

FunctionPtr finite_sum(size_t dimension, size_t terms, bool sampled, BatchCallback callback, void* user) {
  require(terms >= 1 && terms <= kLargestDimension, "there must be 1 to {} terms, not {}", kLargestDimension, terms);
  require_memory_for(terms);
  return make_function<BatchCaller>(dimension, {.gradient = true, .terms = terms, .sampled = sampled},
                                    FiniteSum{terms, callback, user});
}

}  // namespace thw
