// This is the level method, a stabilized cutting-plane method. The maximum of the cuts is a model that lies below the
// convex objective, so its minimum is a lower bound. The next point is the projection of the best point on the set
// where the model is at most a level between that bound and the best value. Kelley's method, which is level 0, takes
// the minimizer of the model instead, and jumps about.
//
// Lemarechal, Nemirovskii and Nesterov, "New variants of bundle methods" (1995).
#include "kernels/vector.hpp"
#include "methods/nonsmooth/localization.hpp"
#include "methods/nonsmooth/methods.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {
namespace composite {
namespace {

// A point outside the region is moved to its boundary by this many bisections.
constexpr int kBisections = 40;

class CuttingPlane final : public Localization {
 public:
  explicit CuttingPlane(Context& context)
      : Localization(context),
        level_(context.options.real("level")),
        lifetime_(static_cast<int>(std::min<size_t>(20 + 2 * oracle_.dimension(), 1000))),
        bundle_(oracle_.dimension(), lifetime_, context.budget) {}

  Step step() override {
    if (bundle_.size() == 0 && !begin()) return give_up();
    if (follow_best()) stagnation_.reset();
    for (;;) {
      if (probes_left_ > 0) return probe();
      const bool found = static_cast<bool>(oracle_.best().point);
      const double best_value = found ? oracle_.best().objective() : 0;
      const std::optional<Bundle::Minimum> minimum = bundle_.minimize(box(), centre(), best_value);
      if (!minimum) return give_up();
      measure_.prove(minimum->proof);
      if (measure_.is_closed()) return Step::kFinished;
      const double gap = best_value - minimum->value;
      // If the region extends beyond the search box, the gap within the box proves nothing. Once that gap is far below
      // the tolerance, the box is enlarged.
      const double box_gap = has_artificial_sides() && found ? relative_gap(gap, best_value) : kInfinity;
      if (box_gap <= context_.budget.tolerance() && !std::exchange(probed_, true)) {
        probes_left_ = 2 * oracle_.dimension();
        continue;
      }
      const bool exhausted = box_gap <= context_.budget.tolerance() / 100;
      if (gap > 0 && !exhausted && !stagnation_.is_stuck(2.0 * lifetime_)) {
        if (!add_cuts_at(found ? next_point(*minimum, gap) : minimum->x)) return give_up();
        stagnation_.observe(best_value, gap, 4 * kEpsilon * std::abs(best_value));
        return Step::kMoved;
      }
      if (!widen()) return give_up();
      probed_ = false;
      stagnation_.reset();
    }
  }

  void report(Result& result) const override { result.set("cuts", static_cast<int64_t>(bundle_.size())); }

 private:
  bool begin() {
    if (!oracle_.best().point) return add_cuts_at(std::vector<double>(centre().begin(), centre().end()));
    bundle_.add({measure_.cut_at(oracle_.best()), true});
    add_to_mean(centre());
    return true;
  }

  // A lower bound on an unbounded region needs cuts from all sides, which level steps are slow to find on a smooth
  // objective. Two probes on each axis through the best point supply them.
  Step probe() {
    std::vector<double> x(centre().begin(), centre().end());
    THW_INVARIANT(probes_left_ >= 1 && probes_left_ <= 2 * x.size());
    const size_t j = (probes_left_ - 1) / 2;
    x[j] += ((probes_left_ % 2 == 0 ? box().lower : box().upper)[j] - x[j]) / 100;
    add_cuts_at(std::move(x));
    --probes_left_;
    return Step::kMoved;
  }

  std::vector<double> next_point(const Bundle::Minimum& minimum, double gap) {
    if (level_ == 0) return minimum.x;
    Buffer move(minimum.x);
    kernels::add_scaled(move, -1, centre(), move);
    return bundle_.project(box(), centre(), minimum.value + level_ * gap, kernels::norm(move)).value_or(minimum.x);
  }

  // Adds the cuts at x. An infeasible x gives a feasibility cut, and also an objective cut from a feasible point near
  // it.
  bool add_cuts_at(std::vector<double> x) {
    const std::optional<Affine> feasibility_cut = oracle_.region().separate(x);
    const bool inside = !feasibility_cut || make_feasible(x);
    std::optional<Cut> cut = inside ? cut_objective(x) : std::nullopt;
    if (feasibility_cut) bundle_.add({*feasibility_cut, false});
    if (!cut) return feasibility_cut.has_value();
    bundle_.add(std::move(*cut));
    add_to_mean(oracle_.iterate().point->x);
    return true;
  }

  // Moves x into the region, by projection or else by bisection toward the mean. Returns false if neither is possible.
  bool make_feasible(std::vector<double>& x) const {
    const Region& region = oracle_.region();
    std::vector<double> trial = x;
    if (region.project(trial)) {
      x = std::move(trial);
      return true;
    }
    if (mean_.empty()) return false;
    double fraction = 0;
    for (int k = 1; k <= kBisections; ++k) {
      const double further = fraction + std::ldexp(1.0, -k);
      kernels::combine(1 - further, mean_, further, x, trial);
      if (!region.separate(trial)) fraction = further;
    }
    kernels::combine(1 - fraction, mean_, fraction, x, x);
    return true;
  }

  void add_to_mean(ConstVector x) {
    if (mean_.empty()) mean_ = Buffer(x.size());
    ++feasible_points_;
    kernels::combine(1 - 1 / feasible_points_, mean_, 1 / feasible_points_, x, mean_);
  }

  double level_;
  int lifetime_;
  Bundle bundle_;
  // This is the mean of the feasible points so far, which lies well inside the region.
  Buffer mean_;
  double feasible_points_ = 0;
  size_t probes_left_ = 0;
  bool probed_ = false;
  Stagnation stagnation_;
};

}  // namespace
}  // namespace composite

MethodInfo cutting_plane_method() {
  return {
      .name = "cutting-plane",
      .family = "nonsmooth",
      .summary = "Models a convex objective and its domain by cuts, with level steps. Few calls, and a lower bound.",
      .options = option_table("cutting-plane",
                              {real_option("level", 0.5, 0, 0.99,
                                           "Where each step aims, from the lower bound at 0 to the best value at 1. "
                                           "0 is the method of Kelley."),
                               composite::search_radius_option()},
                              kBoundDefaults),
      .problem_class = ProblemClass::kComposite,
      .takes = kConvexParts,
      .needs = kCuts,
      .create = construct<composite::CuttingPlane>};
}

}  // namespace thw
