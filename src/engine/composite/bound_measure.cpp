#include "engine/composite/bound_measure.hpp"

#include <bit>

#include "base/callback.hpp"
#include "engine/smooth/oracle.hpp"
#include "kernels/vector.hpp"

namespace thw::composite {
namespace {

// A slope counts as cancelled when it is below this fraction of the terms that it was summed from.
constexpr double kCancelled = 1e-12;

// A cut may pass above a value by this fraction of their terms before the objective counts as not convex.
constexpr double kConvexitySlack = 1e-7;

// The points kept for checking convexity have at most this many entries, so that the checks stay cheap.
constexpr size_t kWitnessEntries = 10'000;

double size_at(const Affine& affine, ConstVector x) {
  double size = std::abs(affine.offset);
  for (size_t i = 0; i < x.size(); ++i) size += std::abs(affine.slope[i] * x[i]);
  return size;
}

}  // namespace

void Minorant::add(double weight, const Affine& cut, bool of_objective) {
  kernels::add_scaled(sum_.slope, weight, cut.slope, sum_.slope);
  for (size_t i = 0; i < cut.slope.size(); ++i) sizes_.slope[i] += weight * std::abs(cut.slope[i]);
  sum_.offset += weight * cut.offset;
  sizes_.offset += weight * std::abs(cut.offset);
  if (of_objective) weight_ += weight;
}

bool BoundMeasure::place_start(Vector x, bool /*given*/) {
  if (!oracle_.region().project(x)) return false;
  if (std::isfinite(oracle_.term().value(x))) return true;
  oracle_.term().prox(x, 1);
  return oracle_.region().contains(x);
}

Examination BoundMeasure::recall(const Iterate& at) const {
  double gap = at.point->has_gradient() ? at.objective() - lower_ : kNaN;
  // A value well below the bound refutes it.
  if (gap < 0) gap = relative_gap(-gap, at.objective()) <= kConvexitySlack ? 0 : kInfinity;
  // No gap is known more finely than the value itself.
  gap = std::max(gap, kEpsilon * std::abs(at.objective()));
  return {.kind = "lower_bound",
          .name = "relative gap to the lower bound",
          .measure = relative_gap(gap, at.objective()),
          .gap = gap};
}

void BoundMeasure::check_convexity(const Affine& cut, const Iterate& at) {
  const double value = cuts_regularizer_ ? at.objective() : at.point->value;
  const double excess = cut.at(at.point->x) - value;
  if (excess > 0) check_excess(excess, size_at(cut, at.point->x));
}

void BoundMeasure::check_excess(double excess, double size) {
  if (!(excess > kConvexitySlack * std::max(1.0, size))) return;
  lower_ = -kInfinity;
  throw Ending{Status::kStalled,
               fmt::format("a subgradient's plane passes {:.3g} above a value: the objective is not convex, or value "
                           "and gradient disagree",
                           excess)};
}

void BoundMeasure::consult_witnesses(const Affine& cut, const Iterate& at) {
  check_convexity(cut, oracle_.best());
  for (const auto& [point, own_cut] : witnesses_) {
    check_convexity(cut, point);
    check_convexity(own_cut, at);
  }
  const bool keeps_last = std::has_single_bit(cuts_++) && witnesses_.size() * cut.slope.size() < kWitnessEntries;
  if (!keeps_last && !witnesses_.empty()) witnesses_.pop_back();
  witnesses_.emplace_back(at, cut);
}

Affine BoundMeasure::cut_at(const Iterate& at) {
  const Point& point = *at.point;
  Affine cut{std::vector<double>(point.x.size()), point.value};
  if (cuts_regularizer_) {
    cut.offset += oracle_.term().value(point.x, cut.slope);
    require_finite_output("regularizer", "subgradient", cut.slope);
  }
  kernels::add_scaled(point.gradient, 1, cut.slope, cut.slope);
  cut.offset -= kernels::dot(cut.slope, point.x);
  if (!oracle_.traits().convex) consult_witnesses(cut, at);
  return cut;
}

const Bounds& BoundMeasure::enclosure() {
  const PointRef& inside = oracle_.best().point;
  if (!enclosure_) enclosure_ = oracle_.region().enclosure(inside ? ConstVector(inside->x) : ConstVector());
  return *enclosure_;
}

double BoundMeasure::least_over_region(ConstVector slope) {
  if (!cuts_regularizer_ && oracle_.term().regularizer() != nullptr) return oracle_.term().least(slope);
  const Region& region = oracle_.region();
  double least = -kInfinity;
  if (const Set* set = region.set(); set != nullptr && set->traits().linear_minimization) {
    Vertex vertex;
    set->minimize_linear(slope, vertex);
    least = dot(slope, vertex);
    if (!enclosure_) return least;
  }
  const kernels::BoxView box = enclosure().view();
  double sum = 0;
  for (size_t i = 0; i < slope.size(); ++i) {
    if (slope[i] != 0) sum += slope[i] * (slope[i] > 0 ? box.lower[i] : box.upper[i]);
  }
  return std::max(least, sum);
}

void BoundMeasure::prove(const Minorant& minorant) {
  if (!(minorant.weight_ > 0)) return;
  const ConstVector best = oracle_.best().point->x;
  Affine mean = minorant.sum_;
  // Along an unbounded variable only a slope of 0 gives a bound, and a sum reaches 0 only up to rounding.
  for (size_t i = 0; i < best.size(); ++i) {
    if (std::abs(mean.slope[i]) > kCancelled * minorant.sizes_.slope[i]) continue;
    mean.offset += std::exchange(mean.slope[i], 0) * best[i];
  }
  kernels::scale(1 / minorant.weight_, mean.slope, mean.slope);
  const double size = size_at(minorant.sizes_, best) / minorant.weight_;
  raise(mean.offset / minorant.weight_ + least_over_region(mean.slope), size);
}

void BoundMeasure::prove(const Affine& cut, ConstVector centre, double fall) {
  raise(cut.at(centre) - fall, size_at(cut, centre));
}

bool BoundMeasure::is_closed() const {
  const Iterate& best = oracle_.best();
  return best.point && oracle_.budget().meets_tolerance(recall(best).measure) &&
         std::isfinite(kernels::max_norm(best.point->x));
}

// `size` is that of the terms that the bound was summed from.
void BoundMeasure::raise(double bound, double size) {
  const double best = oracle_.best().objective();
  bound -= rounding_of(size);
  check_excess(bound - best, size);
  if (bound > lower_) lower_ = std::min(bound, best);
}

}  // namespace thw::composite
