#include "methods/composite/proximal_iteration.hpp"

#include "engine/composite/mapping_measure.hpp"
#include "engine/smooth/oracle.hpp"

namespace thw::composite {

OptionSpec step_size_option() {
  return real_option("step_size", 0, 0, 1e300, "The constant step, or the first of a rule that adapts; 0 is 1/L.");
}

OptionSpec duality_gap_option() {
  return switch_option("duality_gap", true,
                       "Stop on the duality gap where it is known, and not on the gradient mapping alone.");
}

ProximalIteration::ProximalIteration(Context& context, std::string_view usual_rule)
    : CompositeMethod(context), prox_step_(oracle_, context.options, usual_rule) {
  certifier_.judge_by<MappingMeasure>(context, context.problem.regularizer() && context.options.enabled("duality_gap"));
}

double ProximalIteration::noise() const { return prox_step_.noise() + 2 * rounding_of(oracle_.iterate().penalty); }

bool ProximalIteration::search() {
  for (;;) {
    const double size = prox_step_.size();
    const PointRef from = origin(size);
    Iterate next;
    const ProxStep::Outcome outcome = prox_step_.attempt(*from, next);
    if (outcome == ProxStep::Outcome::kFailed) {
      prox_step_.reset();
      if (!restart()) return false;
    }
    if (outcome != ProxStep::Outcome::kAccepted || !admit(*from, next, size)) continue;
    if (prox_step_.is_fixed()) stagnation_.allow_climbing();
    stagnation_.observe(next.objective(), next.point->measure, noise());
    oracle_.accept(std::move(next));
    return true;
  }
}

Step ProximalIteration::step() {
  while (stagnation_.is_stuck(patience()) || !search()) {
    if (!oracle_.sharpen()) return Step::kStalled;
    restart();
    stagnation_.forgive();
  }
  return Step::kMoved;
}

}  // namespace thw::composite
