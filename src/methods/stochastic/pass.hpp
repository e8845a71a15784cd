// A Pass takes the steps of a variance-reduced method between two evaluations of the whole objective.
//
// Each method keeps an old gradient of every term, and the mean of those gradients. A step follows that mean plus a
// correction, which is the change in one term's gradient. SAG weights the correction as it enters the mean. SAGA and
// SVRG divide it by the probability of the draw, which makes the step unbiased. SAG and SAGA keep the newest gradients,
// and SVRG keeps those of the first point of the pass.
#pragma once

#include "engine/composite/composite_oracle.hpp"

namespace thw::stochastic {

enum class Variant { kSag, kSaga, kSvrg };

// For this many passes, a restart may fill the gradient table with zeros.
inline constexpr int64_t kFirstPasses = 4;

class Pass : public Interface {
 public:
  // Replaces the old gradients by those at this point. In the first passes SAG, and SAGA on a callback, use zeros
  // instead. That is faster far from the optimum, but near it the next pass would undo all progress.
  virtual void restart(const Point& at) = 0;
  // This is called before each run(). It returns an estimate of the largest smoothness constant of a term.
  virtual double prepare(const Point& at) = 0;
  // Draws this many terms and steps for each. Returns false if a term could not be evaluated. After an exception the
  // pass must be restarted.
  virtual bool run(double step, size_t draws, Vector x) = 0;
};

std::unique_ptr<Pass> make_linear_pass(Context& context, const composite::Term& term, Variant variant);
std::unique_ptr<Pass> make_batch_pass(Context& context, const composite::Term& term, Variant variant);

inline std::unique_ptr<Pass> make_local_pass(Context& context, const composite::Term& term, Variant variant) {
  return (context.problem.objective().traits().sample_losses ? make_linear_pass : make_batch_pass)(context, term,
                                                                                                   variant);
}

// Returns whether the objective is a distributed sum whose parts are finite sums.
bool has_distributed_terms(const View& problem);

// The run() of this pass takes the total number of draws of all processes, where 0 means one for each term.
std::unique_ptr<Pass> make_distributed_pass(Context& context, composite::CompositeOracle& oracle);

}  // namespace thw::stochastic
