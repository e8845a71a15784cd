#include "methods/stochastic/pass_method.hpp"

#include "engine/composite/mapping_measure.hpp"
#include "engine/smooth/oracle.hpp"
#include "kernels/vector.hpp"
#include "methods/stochastic/methods.hpp"
#include "methods/stochastic/pass.hpp"

namespace thw {

MethodInfo stochastic_method_info(std::string_view name, std::string_view summary, const std::vector<OptionSpec>& own,
                                  CommonDefaults defaults) {
  std::vector<OptionSpec> options{
      real_option("step_size", 0, 0, kInfinity, "0 estimates it from the smoothness of the terms, and adapts it."),
      choice_option("sampling", {"smoothness", "uniform"},
                    "Whether the samples of a linear model are drawn the more often the stiffer and heavier they are."),
      integer_option(
          "pass_length", 0, 0, kUnlimited,
          "The terms that are drawn between two evaluations of the whole objective; 0 is as many as there are."),
      integer_option(
          "batch_size", 0, 0, 1 << 30,
          "The terms of a step; 0 is a thousandth of them. For a linear model only sgd takes more than one."),
      switch_option("lazy", true, "Let a step of a linear model touch only the features of its samples.")};
  options.insert(options.end(), own.begin(), own.end());
  defaults.tolerance_description =
      "Bounds the full gradient's mapping, or with a regularizer the duality gap where there is one.";
  return {.name = name,
          .family = "stochastic",
          .summary = summary,
          .options = option_table(name, std::move(options), defaults),
          .problem_class = ProblemClass::kComposite};
}

namespace stochastic {

PassMethod::PassMethod(Context& context, size_t memory)
    : CompositeMethod(context),
      adapts_(context.options.real("step_size") == 0),
      memory_(oracle_.traits().sampled ? 0 : memory),
      draws_(context.options.integer("pass_length")) {
  certifier_.judge_by<composite::MappingMeasure>(context, true);
  if (draws_ == 0) draws_ = oracle_.traits().terms;
}

double PassMethod::step_for(double smoothness) const {
  const double stated = context_.options.real("step_size");
  return step_fraction_ * (stated > 0 ? stated : smoothness > 0 ? 1 / smoothness : 1);
}

bool PassMethod::is_worse(double objective) const {
  const double highest = *std::max_element(recent_.begin(), recent_.end());
  return objective > highest + 16 * rounding_of(highest);
}

void PassMethod::reject_pass() {
  step_fraction_ /= 2;
  ++rejected_passes_;
  restart_ = true;
  if (!oracle_.traits().sampled) oracle_.accept(oracle_.best());
}

// Progress is noisy, so the method stalls only after 50 passes plus a third of the run without any.
bool PassMethod::has_stalled() {
  const composite::Iterate& here = oracle_.iterate();
  const int64_t now = context_.budget.iterations();
  if (here.objective() < lowest_ - rounding_of(here.objective()) || here.point->measure < 0.99 * least_measure_)
    last_progress_ = now;
  lowest_ = std::min(lowest_, here.objective());
  least_measure_ = std::min(least_measure_, here.point->measure);
  return adapts_ && !oracle_.traits().sampled && (now - last_progress_ > 50 + now / 3 || step_fraction_ < 1e-30);
}

Step PassMethod::step() {
  // The step grows by the first factor after a pass that lowers the objective. Without a memory, it shrinks by the
  // second after one that does not.
  constexpr double kGrowth = 1.1;
  constexpr double kNoiseShrinkage = 0.8;
  if (!pending_.point) {
    if (has_stalled()) return Step::kStalled;
    const Point& from = *oracle_.iterate().point;
    if (recent_.empty()) recent_.push_back(oracle_.iterate().objective());
    composite::Iterate next{oracle_.new_point()};
    next.point->x.assign(from.x);
    last_step_ = run_pass(from, std::exchange(restart_, true), next.point->x);
    restart_ = false;
    pending_ = std::move(next);
  }
  THW_INVARIANT(!recent_.empty());
  const bool is_finite =
      !std::isnan(last_step_) && std::isfinite(kernels::max_norm(pending_.point->x)) && oracle_.evaluate(pending_);
  const composite::Iterate next = std::exchange(pending_, {});
  if (!is_finite && !adapts_)
    throw Ending{Status::kDiverged, "the objective is no longer finite; the steps are too long"};
  if (!is_finite || (adapts_ && is_worse(next.objective()))) {
    reject_pass();
    return Step::kMoved;
  }
  const bool improved = next.objective() < oracle_.iterate().objective();
  if (adapts_)
    step_fraction_ = std::min(1.0, step_fraction_ * (improved ? kGrowth : memory_ == 0 ? kNoiseShrinkage : 1));
  oracle_.accept(next);
  if (memory_ == 0) return Step::kMoved;
  recent_.push_back(next.objective());
  if (recent_.size() > memory_) recent_.pop_front();
  return Step::kMoved;
}

void PassMethod::report(Result& result) const {
  result.set("step_size", last_step_);
  result.set("passes_taken_back", rejected_passes_);
}

}  // namespace stochastic
}  // namespace thw
