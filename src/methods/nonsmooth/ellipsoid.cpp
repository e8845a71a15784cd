// The ellipsoid method keeps an ellipsoid E = {c + Bu : |u| <= 1} that contains a minimizer. A cut g at the depth a
// |B'g| replaces E by the smallest ellipsoid around the remaining part. Each step shrinks the volume by the factor
// exp(-1 / (2(n+1))) or more, and the minimum of an objective cut over E is a lower bound. The method updates B,
// because rounding would make BB' indefinite.
//
// Bland, Goldfarb and Todd, "The ellipsoid method: a survey" (1981).
#include "kernels/vector.hpp"
#include "linalg/dense_block.hpp"
#include "methods/nonsmooth/localization.hpp"
#include "methods/nonsmooth/methods.hpp"

namespace thw {
namespace composite {
namespace {

// The bundle only serves to prove bounds here, so it drops a cut after this many solves without a use.
constexpr int kEllipsoidCutLifetime = 3;

class Ellipsoid final : public Localization {
 public:
  explicit Ellipsoid(Context& context)
      : Localization(context),
        n_(oracle_.dimension()),
        deep_(context.options.enabled("deep_cuts")),
        centre_(n_),
        normal_(n_),
        axis_(n_),
        bundle_(n_, kEllipsoidCutLifetime, context.budget) {}

  Step step() override {
    if (follow_best()) enclose_box();
    while (!shrink()) {
      if (has_artificial_sides()) prove_by_bundle();
      if (measure_.is_closed() || !widen()) return give_up();
      enclose_box();
    }
    return Step::kMoved;
  }

  void report(Result& result) const override { result.set("log_volume", log_volume_); }

 private:
  DenseBlock factor() { return {factor_.data(), n_, n_, n_}; }

  void enclose_box() {
    require_memory_for(checked_product(n_, n_));
    factor_ = Buffer(n_ * n_);
    for (size_t j = 0; j < n_; ++j) {
      centre_[j] = box().lower[j] / 2 + box().upper[j] / 2;
      factor().at(j, j) = std::sqrt(static_cast<double>(n_)) * (box().upper[j] / 2 - box().lower[j] / 2);
    }
    log_volume_ = 0;
  }

  // Returns the bound that the centre violates most, as a cut. These cuts also keep E from becoming long and thin.
  std::optional<Affine> cut_by_box() {
    const kernels::BoxView sides = measure_.enclosure().view();
    const auto excess = [&](size_t j) { return std::max(sides.lower[j] - centre_[j], centre_[j] - sides.upper[j]); };
    size_t worst = 0;
    for (size_t j = 1; j < n_; ++j) worst = excess(j) > excess(worst) ? j : worst;
    if (excess(worst) <= 0) return std::nullopt;
    const bool above = centre_[worst] > sides.upper[worst];
    Affine side{std::vector<double>(n_), above ? -sides.upper[worst] : sides.lower[worst]};
    side.slope[worst] = above ? 1 : -1;
    return side;
  }

  std::optional<Cut> find_cut() {
    std::optional<Affine> feasibility_cut = cut_by_box();
    if (!feasibility_cut) feasibility_cut = oracle_.region().separate(centre_);
    return feasibility_cut ? Cut{std::move(*feasibility_cut), false} : cut_objective(centre_);
  }

  // On an unbounded region E need not contain a minimizer, and proves nothing. The recent cuts still prove a bound once
  // they surround one.
  void prove_by_bundle() {
    if (!oracle_.best().point) return;
    const auto minimum = bundle_.minimize(box(), centre(), oracle_.best().objective());
    if (minimum) measure_.prove(minimum->proof);
    unused_cuts_ = 0;
  }

  // Applies one cut. Returns false once the ellipsoid cannot be cut any further.
  bool shrink() {
    if (unused_cuts_ > 2 * n_) prove_by_bundle();
    const std::optional<Cut> cut = find_cut();
    if (!cut) return false;
    if (has_artificial_sides()) {
      bundle_.add(*cut);
      ++unused_cuts_;
    }
    const Affine& plane = cut->plane;
    multiply_vector(1, factor().transpose(), plane.slope.data(), 0, normal_.data());
    const double width = kernels::norm(normal_);
    // This bounds the effect on the cut of the rounding errors in B and c.
    const double rounding =
        4 * kEpsilon * kernels::norm(plane.slope) * (kernels::norm(factor_) + kernels::norm(centre_));
    const double excess = plane.at(centre_) - (cut->is_objective_cut ? oracle_.best().objective() : 0);
    if (cut->is_objective_cut && (!has_artificial_sides() || rounding == 0))
      measure_.prove(plane, centre_, width + rounding);
    if (!(width > rounding && excess < width)) return false;
    update(deep_ ? std::max(0.0, excess - rounding) / width : 0, width);
    return true;
  }

  void update(double depth, double width) {
    const auto n = static_cast<double>(n_);
    const double along = n * (1 - depth) / (n + 1);
    const double across = n_ == 1 ? along : n * std::sqrt((1 - depth * depth) / (n * n - 1));
    kernels::scale(1 / width, normal_, normal_);
    multiply_vector(1, factor(), normal_.data(), 0, axis_.data());
    kernels::add_scaled(centre_, -(1 + n * depth) / (n + 1), axis_, centre_);
    for (size_t j = 0; j < n_; ++j) {
      kernels::combine(across, factor().column(j), (along - across) * normal_[j], axis_, factor().column(j));
    }
    log_volume_ += std::log(along) + (n - 1) * std::log(across);
  }

  size_t n_;
  bool deep_;
  Buffer centre_;
  Buffer factor_;
  Buffer normal_;
  Buffer axis_;
  double log_volume_ = 0;
  Bundle bundle_;
  size_t unused_cuts_ = 0;
};

}  // namespace
}  // namespace composite

MethodInfo ellipsoid_method() {
  CommonDefaults defaults = kBoundDefaults;
  defaults.max_iterations = 1'000'000;
  return {.name = "ellipsoid",
          .family = "nonsmooth",
          .summary = "Shrinks an ellipsoid around the minimum of a convex objective. For a few dozen variables.",
          .options = option_table(
              "ellipsoid",
              {switch_option("deep_cuts", true, "Cut past the centre, as far as the best value or the domain allows."),
               composite::search_radius_option()},
              defaults),
          .problem_class = ProblemClass::kComposite,
          .takes = kConvexParts,
          .needs = kCuts | kInterior,
          .create = construct<composite::Ellipsoid>};
}

}  // namespace thw
