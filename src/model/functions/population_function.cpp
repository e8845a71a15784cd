#include "model/functions/catalog.hpp"

#include "base/callback.hpp"

namespace thw {
namespace {

class PopulationCaller final : public Evaluator {
 public:
  PopulationCaller(std::pair<PopulationCallback, void*> bound, Workers& /*workers*/)
      : callback_(bound.first), user_(bound.second) {}

  double evaluate(ConstVector x, Vector /*gradient*/) override {
    double value = 0;
    evaluate_many(x, {&value, 1});
    return value;
  }

  void evaluate_many(ConstVector points, Vector values) override {
    if (callback_ == nullptr)
      throw CallbackExit(false,
                         "an external function has no callback; its values come by thw_run_ask and thw_run_tell");
    const int64_t count = std::ssize(values);
    std::fill(values.begin(), values.end(), kUnwritten);
    if (enter_callback("population", [&] {
          return callback_(user_, std::ssize(points) / count, count, points.data(), values.data());
        }))
      return require_written("population", "values", values);
    std::fill(values.begin(), values.end(), kInfinity);
  }

 private:
  PopulationCallback callback_;
  void* user_;
};

}  // namespace

FunctionPtr population_function(size_t n, PopulationCallback callback, void* user) {
  return make_function<PopulationCaller>(n, {.by_population = true}, std::pair(callback, user));
}

}  // namespace thw
