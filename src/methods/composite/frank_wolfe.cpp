// The Frank-Wolfe (conditional gradient) method moves toward the vertex s of the domain that minimizes g's. Every
// iterate is a convex combination of points of the domain, and the gap g'(x - s) bounds f - f* for a convex f. The step
// 2/(k+1) gives f - f* <= 2 L D^2 / (k+1), where D is the diameter. The away, pairwise and blended variants can also
// take weight off a vertex, so they converge linearly on a polytope if f is strongly convex.
//
// Lacoste-Julien and Jaggi, "On the global linear convergence of Frank-Wolfe optimization variants" (2015); Tsuji,
// Tanaka and Pokutta, "Pairwise conditional gradients without swap steps and sparser kernel herding" (2022), for
// blended.
#include "engine/common_options.hpp"
#include "engine/composite/composite_certifier.hpp"
#include "engine/composite/vertex_measure.hpp"
#include "kernels/vector.hpp"
#include "methods/composite/active_set.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/line_search/more_thuente.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"
#include "methods/smooth/momentum/constants.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {
namespace composite {
namespace {

// An estimate of L shrinks by this factor before each step, so that it can follow the local curvature.
constexpr double kCurvatureDecay = 0.9;

// A step rule gives up after halving the step this many times.
constexpr int kMaxHalvings = 100;

std::string_view rule_of(const Options& options) {
  if (options.choice("step") != "auto") return options.choice("step");
  return options.real("smoothness") > 0 ? "short" : "line-search";
}

Variant variant_of(const Options& options) {
  const std::string_view name = options.choice("variant");
  if (name == "auto") return rule_of(options) == "diminishing" ? Variant::kPlain : Variant::kBlended;
  if (name == "plain") return Variant::kPlain;
  return name == "away" ? Variant::kAway : name == "pairwise" ? Variant::kPairwise : Variant::kBlended;
}

class FrankWolfe final : public CompositeMethod {
 public:
  explicit FrankWolfe(Context& context)
      : CompositeMethod(context),
        measure_(certifier_.judge_by<VertexMeasure>()),
        variant_(variant_of(context.options)),
        rule_(rule_of(context.options)),
        smoothness_(context.options.real("smoothness") > 0 ? context.options.real("smoothness")
                                                           : oracle_.traits().smoothness),
        segment_{Buffer(oracle_.dimension()), Buffer(oracle_.dimension())} {}

  Step step() override {
    if (!active_set_) {
      const Set* set = oracle_.region().set();
      active_set_.emplace(oracle_.iterate().point->x, set == nullptr || set->traits().polytope, variant_);
    }
    // Drop steps may make no progress, so the allowance grows with the number of vertices.
    const auto is_stuck = [&] { return stagnation_.is_stuck(100 + static_cast<double>(active_set_->size())); };
    while (is_stuck() || !(move(variant_) || (variant_ != Variant::kPlain && move(Variant::kPlain)))) {
      if (!oracle_.refine_differences()) return Step::kStalled;
      stagnation_.reset();
    }
    return Step::kMoved;
  }

  void report(Result& result) const override {
    if (active_set_ && certifier_.answer().point == oracle_.iterate().point) active_set_->report(result);
  }

 private:
  bool move(Variant variant) {
    const Point& here = *oracle_.iterate().point;
    const double gap = measure_.examine(oracle_.iterate()).gap;
    active_set_->plan(variant, here.x, here.gradient, measure_.vertex(), segment_);
    slope_ = kernels::dot(here.gradient, segment_.direction);
    squares_ = kernels::dot(segment_.direction, segment_.direction);
    if (!(slope_ < 0 && squares_ > 0)) return false;
    floor_.begin(here.value, slope_);
    Iterate next;
    const double step = rule_ == "line-search" ? search(next) : follow_rule(next);
    if (step == 0) return false;
    active_set_->advance(step);
    floor_.note_decrease(here.value - next.objective());
    if (rule_ != "line-search") stagnation_.allow_increase();
    stagnation_.observe(here.value, gap, floor_.noise());
    oracle_.accept(std::move(next));
    return true;
  }

  Trial try_step(double step, Iterate& next) {
    const Point& here = *oracle_.iterate().point;
    next = {oracle_.new_point()};
    Buffer& x = next.point->x;
    if (step == 1) {
      x.assign(segment_.end);
    } else {
      kernels::add_scaled(segment_.end, -1, here.x, x);
      kernels::add_scaled(here.x, step, x, x);
    }
    if (const Bounds* box = oracle_.region().box()) box->project(x);
    if (!oracle_.evaluate(next)) return {step, kInfinity, kNaN};
    Trial trial{step, next.objective() - here.value, kernels::dot(next.point->gradient, segment_.direction)};
    floor_.learn(trial);
    trial.rise = oracle_.traits().quadratic ? step * (slope_ + trial.slope) / 2 : floor_.rise(trial);
    return trial;
  }

  // Returns the short step, which minimizes a parabola of this curvature on the segment.
  double short_step(double curvature) const {
    return curvature > 0 ? std::min(1.0, -slope_ / (curvature * squares_)) : 1;
  }

  // This function and the next return the step as a fraction of the segment, or 0 if they fail.
  double search(Iterate& next) {
    // The first trial overshoots on purpose: interpolation within a bracket is exact on a quadratic.
    search_.begin({oracle_.iterate().objective(), slope_, short_step(curvature_ / 3), 1});
    for (;;) {
      const Trial trial = try_step(search_.step(), next);
      const Verdict verdict = search_.tell(trial.rise, trial.slope);
      if (verdict == Verdict::kContinue) continue;
      if (verdict == Verdict::kFail && !(trial.rise < 0)) return 0;
      curvature_ = (trial.slope - slope_) / (trial.step * squares_);
      return trial.step;
    }
  }

  double follow_rule(Iterate& next) {
    const bool estimating = rule_ == "short" && smoothness_ == 0;
    const double scheduled = 2 / static_cast<double>(context_.budget.iterations() + 2);
    double curvature = estimating ? kCurvatureDecay * curvature_ : smoothness_;
    double step = rule_ == "short" ? short_step(curvature) : std::min(1.0, scheduled / segment_.longest);
    for (int halving = 0; halving < kMaxHalvings; ++halving, step /= 2) {
      const Trial trial = try_step(step, next);
      if (trial.rise == kInfinity || (estimating && trial.rise > step * slope_ / 2)) continue;
      if (halving > 0) curvature = -slope_ / (step * squares_);
      curvature_ = curvature;
      return step;
    }
    return 0;
  }

  VertexMeasure& measure_;
  Variant variant_;
  std::string_view rule_;
  double smoothness_;
  std::optional<ActiveSet> active_set_;
  Segment segment_;
  // These are g'd and d'd for the segment's direction d, and the curvature of f along the previous direction.
  double slope_ = 0;
  double squares_ = 0;
  double curvature_ = 0;
  MoreThuente search_{1e-4, 0.05};
  RoundingFloor floor_;
  Stagnation stagnation_;
};

}  // namespace
}  // namespace composite

MethodInfo frank_wolfe_method() {
  return {.name = "frank-wolfe",
          .family = "composite",
          .summary = "Mixes vertices of a bounded domain, found by linear minimization. It needs no projection.",
          .options = option_table(
              "frank-wolfe",
              {choice_option("variant", {"auto", "blended", "away", "pairwise", "plain"},
                             "All but plain can take weight off a vertex; blended prefers to shift it between those in "
                             "use. auto is blended, or plain for a diminishing step."),
               choice_option("step", {"auto", "line-search", "short", "diminishing"},
                             "short minimizes the parabola of curvature L, and diminishing is 2/(k+1) from k = 1. auto "
                             "is short if smoothness is set, and else a line search."),
               smoothness_option()},
              {.tolerance_description = "Converged when the Frank-Wolfe gap is at most this times max(1, |objective|). "
                                        "0 runs until no progress is possible."}),
          .problem_class = ProblemClass::kComposite,
          .takes = kRegion,
          .needs = kUsableRegion | kSingleSet | kLinearMinimization,
          .create = construct<composite::FrankWolfe>};
}

}  // namespace thw
