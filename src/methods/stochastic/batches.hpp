// Batches calls a user's finite sum or sampling oracle, one batch at a time.
#pragma once

#include "base/random.hpp"
#include "engine/method.hpp"

namespace thw::stochastic {

class Batches {
 public:
  explicit Batches(Context& context);

  size_t size() const { return size_; }
  Random& random() { return random_; }

  // These set the batch for the next calls. draw() samples terms with replacement, or new seeds; take() selects a range
  // of terms.
  void draw(size_t count);
  void take(Range terms);
  // Returns the mean value over the batch, or NaN if the value or the gradient is not finite.
  double evaluate(ConstVector x, Vector gradient);

  // Estimates L by backtracking on a few batches, until a step of 1/L gives sufficient decrease on each.
  double estimate_smoothness(ConstVector x);

 private:
  Budget& budget_;
  const FunctionTraits& traits_;
  std::unique_ptr<Evaluator> evaluator_;
  Random random_;
  size_t size_;
  std::vector<int64_t> indices_;
  double smoothness_ = 0;
};

}  // namespace thw::stochastic
