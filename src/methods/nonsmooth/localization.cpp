#include "methods/nonsmooth/localization.hpp"

#include "kernels/vector.hpp"

namespace thw {

namespace composite {
namespace {

// The box grows by the first factor when the best point nears its side, and by the second when a search is exhausted.
constexpr double kFollowGrowth = 4;
constexpr double kWidenGrowth = 30;

// The search box is enlarged at most this many times without a proof.
constexpr int kMaxWidenings = 5;
// The search for a cut at the edge of the objective's domain takes at most this many bisections.
constexpr int kMaxBisections = 60;

}  // namespace

OptionSpec search_radius_option() {
  return real_option("search_radius", 0, 0, 1e300,
                     "How far from the start to search first, where the region has no bound; 0 is 10 max(1, |start|). "
                     "It grows as needed.");
}

Localization::Localization(Context& context)
    : CompositeMethod(context),
      measure_(certifier_.judge_by<BoundMeasure>(true)),
      radius_(context.options.real("search_radius")) {}

void Localization::place_box() {
  const kernels::BoxView outer = measure_.enclosure().view();
  if (radius_ == 0) radius_ = 10 * scale_of(centre());
  middle_ = Buffer(centre());
  lower_ = Buffer(outer.lower);
  upper_ = Buffer(outer.upper);
  for (size_t j = 0; j < middle_.size(); ++j) {
    artificial_sides_ = artificial_sides_ || upper_[j] - lower_[j] == kInfinity;
    if (lower_[j] == -kInfinity) lower_[j] = middle_[j] - radius_;
    if (upper_[j] == kInfinity) upper_[j] = middle_[j] + radius_;
  }
}

bool Localization::follow_best() {
  if (has_box()) {
    if (!artificial_sides_) return false;
    const kernels::BoxView outer = measure_.enclosure().view();
    bool far = false;
    for (size_t j = 0; j < middle_.size(); ++j) {
      const double move = centre()[j] - middle_[j];
      far = far || (std::abs(move) > radius_ / 2 && std::isinf(move > 0 ? outer.upper[j] : outer.lower[j]));
    }
    if (!far) return false;
    radius_ *= kFollowGrowth;
  }
  place_box();
  return true;
}

bool Localization::widen() {
  if (!artificial_sides_ || widenings_ == kMaxWidenings) return false;
  ++widenings_;
  radius_ *= kWidenGrowth;
  place_box();
  return true;
}

std::optional<Cut> Localization::cut_objective(ConstVector x) {
  const Iterate from = oracle_.best();
  double inside = 0;
  double outside = 1;
  for (int bisection = 0; bisection < (from.point ? kMaxBisections : 1); ++bisection) {
    Iterate trial{oracle_.new_point()};
    trial.point->x.assign(x);
    const double fraction = bisection == 0 ? 1 : (inside + outside) / 2;
    if (bisection > 0) kernels::combine(1 - fraction, from.point->x, fraction, x, trial.point->x);
    if (const Bounds* bounds = oracle_.region().box()) bounds->project(trial.point->x);
    if (!oracle_.evaluate(trial)) {
      outside = fraction;
      continue;
    }
    Cut cut{measure_.cut_at(trial), true};
    oracle_.accept(trial);
    if (bisection == 0 || cut.plane.at(x) >= oracle_.best().objective()) return cut;
    inside = fraction;
  }
  at_edge_ = true;
  return std::nullopt;
}

Step Localization::give_up() const {
  if (measure_.is_closed()) return Step::kFinished;
  if (at_edge_) {
    throw Ending{Status::kStalled,
                 "no cut excludes a point where the objective is not finite; give its domain as bounds or a set"};
  }
  if (!oracle_.best().point) throw Ending{Status::kStalled, "no point of the region was found; it may be empty"};
  if (measure_.lower_bound() == -kInfinity) {
    throw Ending{Status::kStalled, "the cuts give no lower bound on this unbounded region; finite bounds would"};
  }
  return Step::kStalled;
}

}  // namespace composite
}  // namespace thw
