// The Frank-Wolfe method: move toward the vertex s that minimizes g's. With the step 2/(k+1), f - f* <= 2 L D^2 /
// (k+1). The other variants can also take weight off a vertex, and so converge linearly on a polytope if f is strongly
// convex.
//
// Lacoste-Julien and Jaggi, "On the global linear convergence of Frank-Wolfe optimization variants" (2015); Tsuji,
// Tanaka and Pokutta, "Pairwise conditional gradients without swap steps and sparser kernel herding" (2022), for
// blended.
#include "engine/common_options.hpp"
#include "engine/composite/composite_certifier.hpp"
#include "engine/composite/vertex_measure.hpp"
#include "kernels/vector.hpp"
#include "methods/composite/methods.hpp"
#include "methods/composite/vertex_mixture.hpp"
#include "methods/smooth/line_search/more_thuente.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"
#include "methods/smooth/momentum/constants.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {
namespace composite {
namespace {

constexpr int kMostHalvings = 100;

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
    if (!mixture_) {
      const Set* set = oracle_.region().set();
      mixture_.emplace(oracle_.iterate().point->x, set == nullptr || set->traits().polytope, variant_);
    }
    // Steps that only drop a vertex may gain nothing.
    const auto is_stuck = [&] { return stagnation_.is_stuck(100 + static_cast<double>(mixture_->size())); };
    while (is_stuck() || !(move(variant_) || (variant_ != Variant::kPlain && move(Variant::kPlain)))) {
      if (!oracle_.sharpen()) return Step::kStalled;
      stagnation_.forgive();
    }
    return Step::kMoved;
  }

  void report(Result& result) const override {
    if (mixture_ && certifier_.answer().point == oracle_.iterate().point) mixture_->report(result);
  }

 private:
  bool move(Variant variant) {
    const Point& here = *oracle_.iterate().point;
    const double gap = measure_.examine(oracle_.iterate()).gap;
    mixture_->plan(variant, here.x, here.gradient, measure_.vertex(), segment_);
    slope_ = kernels::dot(here.gradient, segment_.direction);
    squares_ = kernels::dot(segment_.direction, segment_.direction);
    if (!(slope_ < 0 && squares_ > 0)) return false;
    floor_.begin(here.value, slope_);
    Iterate next;
    const double share = rule_ == "line-search" ? search(next) : follow_rule(next);
    if (share == 0) return false;
    mixture_->advance(share);
    floor_.note_decrease(here.value - next.objective());
    if (rule_ != "line-search") stagnation_.allow_climbing();
    stagnation_.observe(here.value, gap, floor_.noise());
    oracle_.accept(std::move(next));
    return true;
  }

  Trial try_share(double share, Iterate& next) {
    const Point& here = *oracle_.iterate().point;
    next = {oracle_.new_point()};
    Buffer& x = next.point->x;
    if (share == 1) {
      x.assign(segment_.end);
    } else {
      kernels::add_scaled(segment_.end, -1, here.x, x);
      kernels::add_scaled(here.x, share, x, x);
    }
    if (const Bounds* box = oracle_.region().box()) box->project(x);
    if (!oracle_.evaluate(next)) return {share, kInfinity, kNaN};
    Trial trial{share, next.objective() - here.value, kernels::dot(next.point->gradient, segment_.direction)};
    floor_.learn(trial);
    trial.rise = oracle_.traits().quadratic ? share * (slope_ + trial.slope) / 2 : floor_.rise(trial);
    return trial;
  }

  // Where a parabola of this curvature has its minimum.
  double short_share(double curvature) const {
    return curvature > 0 ? std::min(1.0, -slope_ / (curvature * squares_)) : 1;
  }

  // Each returns the share of the segment that was gone, or 0.
  double search(Iterate& next) {
    // The first trial overshoots on purpose: interpolation within a bracket is exact on a quadratic.
    search_.begin({oracle_.iterate().objective(), slope_, short_share(curvature_ / 3), 1});
    for (;;) {
      const Trial trial = try_share(search_.step(), next);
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
    double curvature = estimating ? 0.9 * curvature_ : smoothness_;
    double share = rule_ == "short" ? short_share(curvature) : std::min(1.0, scheduled / segment_.longest);
    for (int halving = 0; halving < kMostHalvings; ++halving, share /= 2) {
      const Trial trial = try_share(share, next);
      if (trial.rise == kInfinity || (estimating && trial.rise > share * slope_ / 2)) continue;
      if (halving > 0) curvature = -slope_ / (share * squares_);
      curvature_ = curvature;
      return share;
    }
    return 0;
  }

  VertexMeasure& measure_;
  Variant variant_;
  std::string_view rule_;
  double smoothness_;
  std::optional<VertexMixture> mixture_;
  Segment segment_;
  // g'd and d'd for the segment's direction, and the curvature of f along the last one.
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
