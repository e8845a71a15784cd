// This is SVRG across processes. The snapshot's gradient is that of the whole sum, each process makes a pass over its
// own terms, and the end points are averaged by weight. At the minimizer no process moves, so it is a fixed point
// however the terms are partitioned.

#include <cmath>

#include "engine/distributed/distributed_sum.hpp"
#include "methods/stochastic/pass.hpp"

namespace thw::stochastic {
namespace {

using distributed::Purpose;

View with_objective(View whole, FunctionPtr part) {
  whole.replace_objective(std::move(part));
  return whole;
}

class DistributedPass final : public Pass {
 public:
  DistributedPass(Context& context, composite::CompositeOracle& oracle, const distributed::DistributedSum& sum)
      : context_(context),
        oracle_(oracle),
        share_(sum.share()),
        lockstep_(sum.lockstep()),
        weight_(share_.weight / share_.total_weight) {
    if (!share_.part) return;
    own_ = std::make_unique<Context>(with_objective(context.problem, share_.part), own_options(), context.hooks);
    pass_ = make_local_pass(*own_, oracle.term(), Variant::kSvrg);
  }

  void restart(const Point& at) override {
    if (!pass_) return;
    own_->budget.read_limits(own_options());
    own_->budget.clock() = context_.budget.clock();
    lockstep_.defer([&] { pass_->restart(at); });
  }

  double prepare(const Point& at) override {
    return mean_smoothness_ = lockstep_.round(Purpose::kSmoothness, at.x, weight_, {},
                                              [&](Vector) { return smoothness_ = pass_->prepare(at); });
  }

  bool run(double step, size_t draws, Vector x) override {
    const double failures = lockstep_.round(Purpose::kPass, x, weight_, x, [&](Vector end) {
      // A part whose smoothness constant is above the mean shortens its steps. One below the mean does not lengthen
      // them, since it also follows the gradient of the other parts.
      if (context_.options.real("step_size") == 0 && smoothness_ > mean_smoothness_)
        step *= mean_smoothness_ / smoothness_;
      std::copy(x.begin(), x.end(), end.begin());
      return pass_->run(step, own_draws(draws), end) ? 0.0 : 1.0;
    });
    if (failures > 0 || !std::all_of(x.begin(), x.end(), [](double entry) { return std::isfinite(entry); }))
      return false;
    // Rounding can put a mean of feasible points outside the region.
    oracle_.region().project(x);
    return true;
  }

 private:
  // The processes make different numbers of batch calls, so those cannot count against a shared limit.
  Options own_options() const {
    Options options = context_.options;
    options.set("max_evaluations", kUnlimited);
    options.set("seed", options.integer("seed") ^ (static_cast<int64_t>(lockstep_.communicator().rank()) << 8));
    return options;
  }

  size_t own_draws(size_t draws) const {
    const size_t terms = share_.part->traits().terms;
    if (draws == 0) return terms;
    return static_cast<size_t>(std::ceil(static_cast<double>(draws) * static_cast<double>(terms) / share_.total_terms));
  }

  Context& context_;
  composite::CompositeOracle& oracle_;
  const distributed::LocalPart& share_;
  distributed::Lockstep& lockstep_;
  double weight_;
  // These hold the problem and the pass of this process's part alone. Both are null if the part is empty.
  std::unique_ptr<Context> own_;
  std::unique_ptr<Pass> pass_;
  double smoothness_ = 0;
  double mean_smoothness_ = 0;
};

}  // namespace

bool has_distributed_terms(const View& problem) {
  const distributed::DistributedSum* sum = distributed::sum_of(problem.model());
  return sum != nullptr && sum->share().total_terms > 0;
}

std::unique_ptr<Pass> make_distributed_pass(Context& context, composite::CompositeOracle& oracle) {
  return std::make_unique<DistributedPass>(context, oracle, *distributed::sum_of(context.problem.model()));
}

}  // namespace thw::stochastic
