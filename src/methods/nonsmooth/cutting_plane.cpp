// The cutting-plane method in its level form. The maximum of the cuts is a model below the objective, and its least
// value a lower bound. The next point is the one nearest to the best at which the model is down to a level between the
// two; the model's own minimizer, which Kelley's method takes, jumps about.
//
// Lemarechal, Nemirovskii and Nesterov, "New variants of bundle methods" (1995).
#include "kernels/vector.hpp"
#include "methods/nonsmooth/localization.hpp"
#include "methods/nonsmooth/methods.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {
namespace composite {
namespace {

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
    if (follow_best()) stagnation_.forgive();
    for (;;) {
      if (probes_left_ > 0) return probe();
      const bool found = static_cast<bool>(oracle_.best().point);
      const double height = found ? oracle_.best().objective() : 0;
      const std::optional<Bundle::Minimum> minimum = bundle_.minimize(box(), centre(), height);
      if (!minimum) return give_up();
      measure_.prove(minimum->proof);
      if (measure_.is_closed()) return Step::kFinished;
      const double gap = height - minimum->value;
      // The gap within an open box proves nothing, and far below the tolerance it is of no use.
      const double open_gap = is_open() && found ? relative_gap(gap, height) : kInfinity;
      if (open_gap <= context_.budget.tolerance() && !std::exchange(probed_, true)) {
        probes_left_ = 2 * oracle_.dimension();
        continue;
      }
      const bool spent = open_gap <= context_.budget.tolerance() / 100;
      if (gap > 0 && !spent && !stagnation_.is_stuck(2.0 * lifetime_)) {
        if (!visit(found ? next_point(*minimum, gap) : minimum->x)) return give_up();
        stagnation_.observe(height, gap, 4 * kEpsilon * std::abs(height));
        return Step::kMoved;
      }
      if (!widen()) return give_up();
      probed_ = false;
      stagnation_.forgive();
    }
  }

  void report(Result& result) const override { result.set("cuts", static_cast<int64_t>(bundle_.size())); }

 private:
  bool begin() {
    if (!oracle_.best().point) return visit(std::vector<double>(centre().begin(), centre().end()));
    bundle_.add({measure_.cut_at(oracle_.best()), true});
    note_inside(centre());
    return true;
  }

  // A bound on an unbounded region needs cuts from all sides, which level steps are slow to find on a smooth objective.
  // Two points on each axis through the best one give them.
  Step probe() {
    std::vector<double> x(centre().begin(), centre().end());
    const size_t j = (probes_left_ - 1) / 2;
    x[j] += ((probes_left_ % 2 == 0 ? box().lower : box().upper)[j] - x[j]) / 100;
    visit(std::move(x));
    --probes_left_;
    return Step::kMoved;
  }

  std::vector<double> next_point(const Bundle::Minimum& minimum, double gap) {
    if (level_ == 0) return minimum.x;
    Buffer move(minimum.x);
    kernels::add_scaled(move, -1, centre(), move);
    return bundle_.project(box(), centre(), minimum.value + level_ * gap, kernels::norm(move)).value_or(minimum.x);
  }

  // Adds the cuts that x gives. A point outside also gives one of the objective, from a point of the region near it.
  bool visit(std::vector<double> x) {
    const std::optional<Affine> wall = oracle_.region().separate(x);
    const bool inside = !wall || pull_inside(x);
    std::optional<Cut> cut = inside ? cut_objective(x) : std::nullopt;
    if (wall) bundle_.add({*wall, false});
    if (!cut) return wall.has_value();
    bundle_.add(std::move(*cut));
    note_inside(oracle_.iterate().point->x);
    return true;
  }

  bool pull_inside(std::vector<double>& x) const {
    const Region& region = oracle_.region();
    std::vector<double> trial = x;
    if (region.project(trial)) {
      x = std::move(trial);
      return true;
    }
    if (mean_.empty()) return false;
    double share = 0;
    for (int k = 1; k <= kBisections; ++k) {
      const double further = share + std::ldexp(1.0, -k);
      kernels::combine(1 - further, mean_, further, x, trial);
      if (!region.separate(trial)) share = further;
    }
    kernels::combine(1 - share, mean_, share, x, x);
    return true;
  }

  void note_inside(ConstVector x) {
    if (mean_.empty()) mean_ = Buffer(x.size());
    ++visits_;
    kernels::combine(1 - 1 / visits_, mean_, 1 / visits_, x, mean_);
  }

  double level_;
  int lifetime_;
  Bundle bundle_;
  // Of the points found in the region, so that it lies well inside.
  Buffer mean_;
  double visits_ = 0;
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
