// SgdSteps takes the steps of stochastic gradient descent between two evaluations of the whole objective.
#pragma once

#include <cmath>

#include "engine/composite/composite_oracle.hpp"

namespace thw::stochastic {

// Step k has the length first / (k + 1)^decay.
struct Schedule {
  double at(int64_t k) const { return decay == 0 ? first : first * std::pow(static_cast<double>(k + 1), -decay); }

  double first;
  double decay;
};

struct SgdState {
  int64_t steps = 0;
  std::vector<double> x;
  // This is the sum of the iterates, each weighted by the step taken from it. It is empty without averaging.
  std::vector<double> sum;
  double weight = 0;
  // These are the running means of the gradient and of its squares. They are empty if the update does not use them.
  std::vector<double> momentum;
  std::vector<double> squares;
};

class SgdSteps : public Interface {
 public:
  virtual size_t batch_size() const = 0;
  // This is called before the first run(). It returns an estimate of the smoothness constant of a batch.
  virtual double prepare(ConstVector x) = 0;
  // Returns false if a term could not be evaluated. After that, or after an exception, the state is invalid.
  virtual bool run(Schedule schedule, size_t steps, SgdState& state) = 0;
};

std::unique_ptr<SgdSteps> make_dense_sgd(Context& context, const composite::Term& term);
// Returns null unless the update is plain, and all weights of a linear model have the same penalty and no bounds.
std::unique_ptr<SgdSteps> make_lazy_sgd(Context& context);

}  // namespace thw::stochastic
