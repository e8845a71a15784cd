// The proximal methods share this backtracking loop. By itself it is the proximal gradient method, which steps from the
// iterate. FISTA overrides the hooks to add momentum.
#pragma once

#include "engine/common_options.hpp"
#include "engine/composite/composite_certifier.hpp"
#include "engine/composite/mapping_measure.hpp"
#include "engine/smooth/oracle.hpp"
#include "methods/composite/prox_step.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw::composite {

class ProximalIteration : public CompositeMethod {
 public:
  ProximalIteration(Context& context, std::string_view default_rule)
      : CompositeMethod(context), prox_step_(oracle_, context.options, default_rule) {
    certifier_.judge_by<MappingMeasure>(context,
                                        context.problem.regularizer() && context.options.enabled("duality_gap"));
  }

  Step step() override {
    while (stagnation_.is_stuck(kExtraIdleSteps) || !search()) {
      if (!oracle_.refine_differences()) return Step::kStalled;
      restart();
      stagnation_.reset();
    }
    return Step::kMoved;
  }

  void report(Result& result) const override { result.set("smoothness", prox_step_.smoothness()); }

 protected:
  // Returns the evaluated point from which a step of this size starts.
  virtual PointRef base_point(double /*size*/) { return oracle_.iterate().point; }
  // Updates the momentum for an accepted step, before the iterate moves. Returning false discards the step.
  virtual bool accept_step(const Point& /*base_point*/, const Iterate& /*next*/, double /*size*/) { return true; }
  // Drops the momentum, and returns false if there was none.
  virtual bool restart() { return false; }

  double noise() const { return prox_step_.noise() + 2 * rounding_of(oracle_.iterate().penalty); }

 private:
  // These methods are not monotone, so they may take this many more steps than others without progress.
  static constexpr double kExtraIdleSteps = 30;

  bool search() {
    for (;;) {
      const double size = prox_step_.size();
      const PointRef from = base_point(size);
      Iterate next;
      const ProxStep::Outcome outcome = prox_step_.attempt(*from, next);
      if (outcome == ProxStep::Outcome::kFailed) {
        prox_step_.reset();
        if (!restart()) return false;
      }
      if (outcome != ProxStep::Outcome::kAccepted || !accept_step(*from, next, size)) continue;
      if (prox_step_.is_fixed()) stagnation_.allow_increase();
      stagnation_.observe(next.objective(), next.point->measure, noise());
      oracle_.accept(std::move(next));
      return true;
    }
  }

  ProxStep prox_step_;
  Stagnation stagnation_;
};

inline OptionSpec step_size_option() {
  return real_option("step_size", 0, 0, 1e300, "The constant step, or the first of a rule that adapts; 0 is 1/L.");
}

inline OptionSpec duality_gap_option() {
  return switch_option("duality_gap", true,
                       "Stop on the duality gap where it is known, and not on the gradient mapping alone.");
}

inline MethodInfo proximal_method_info(std::string_view name, std::string_view summary, std::vector<OptionSpec> own,
                                       decltype(MethodInfo::create) create) {
  return {.name = name,
          .family = "composite",
          .summary = summary,
          .options = option_table(
              name, std::move(own),
              {.tolerance_description =
                   "Converged when the largest entry of the gradient mapping is at most this, or a duality gap at most "
                   "this times max(1, |objective|). 0 runs until no progress is possible."}),
          .problem_class = ProblemClass::kComposite,
          .takes = kRegion | kRegularizer,
          .needs = kExactProx,
          .create = create};
}

}  // namespace thw::composite
