// The subgradient method steps to x' = P(x - a g), where P is the prox of the regularizer if there is one, and
// otherwise the projection on the region. For any steps a, f_best - f* <= (R^2 + G^2 sum a^2) / (2 sum a), where R is
// the first distance to a minimizer and G bounds the subgradients. The cuts, averaged with the weights a, give the
// lower bound.
//
// Polyak's step is (f - level) / |g|^2. Without the optimal value the level is estimated as by Goffin and Kiwiel,
// "Convergence of a simple subgradient level method" (1999).
#include <bit>

#include "engine/composite/bound_measure.hpp"
#include "engine/composite/composite_certifier.hpp"
#include "kernels/vector.hpp"
#include "methods/nonsmooth/methods.hpp"
#include "methods/smooth/direction.hpp"

namespace thw {
namespace composite {
namespace {

// The depth of the target level grows by this factor after sufficient descent.
constexpr double kDepthGrowth = 1.5;

// A step that leaves the domain is halved at most this many times.
constexpr int kMaxHalvings = 100;
// A lower bound may cost a linear minimization, so it is computed only once in this many steps.
constexpr int64_t kBoundPeriod = 10;

// The target level lies some depth below the record value. The depth grows when the objective has fallen by half of it,
// and is halved when a long path has achieved less.
class LevelEstimate {
 public:
  LevelEstimate(const Point& start, double objective, double slope, double diameter)
      : start_(ConstVector(start.x)),
        moved_(start.x.size()),
        path_limit_(std::min(first_step_length(start.x), diameter)),
        record_(objective),
        depth_(path_limit_ * slope) {}

  void update(const Iterate& best) {
    const bool descended = best.objective() <= record_ - depth_ / 2;
    if (!descended && path_ < path_limit_) return;
    kernels::add_scaled(best.point->x, -1, start_, moved_);
    path_limit_ = std::max(path_limit_, kernels::norm(moved_));
    depth_ *= descended ? kDepthGrowth : 0.5;
    record_ = best.objective();
    path_ = 0;
  }

  double step(double objective, double lower_bound, double slope) const {
    return std::min((objective - std::max(record_ - depth_, lower_bound)) / slope, path_limit_) / slope;
  }
  void add_path(double length) { path_ += length; }

 private:
  Buffer start_;
  Buffer moved_;
  // This is the largest distance of the best point from the start, or an initial guess for it.
  double path_limit_;
  double record_;
  double depth_;
  double path_ = 0;
};

std::string_view rule_of(const Options& options) {
  if (options.choice("step") != "auto") return options.choice("step");
  return options.real("step_size") > 0 || options.is_set("step_decay") ? "diminishing" : "polyak";
}

class Subgradient final : public CompositeMethod {
 public:
  explicit Subgradient(Context& context)
      : CompositeMethod(context),
        by_prox_(oracle_.term().has_prox()),
        measure_(certifier_.judge_by<BoundMeasure>(!by_prox_)),
        rule_(rule_of(context.options)),
        size_(context.options.real("step_size")),
        decay_(context.options.real("step_decay")),
        optimal_value_(context.options.is_set("optimal_value")
                           ? context.problem.sign() * context.options.real("optimal_value")
                           : -kInfinity),
        recent_(oracle_.dimension()),
        average_(oracle_.dimension()) {}

  Step step() override {
    if (level_) level_->update(oracle_.best());
    const Iterate here = oracle_.iterate();
    const Affine cut = measure_.cut_at(here);
    const double slope = subgradient_norm(here, cut);
    const int64_t k = context_.budget.iterations();
    if (slope == 0) {
      measure_.prove({std::vector<double>(oracle_.dimension()), here.objective()}, here.point->x, 0);
      return measure_.is_closed() ? Step::kFinished : Step::kStalled;
    }
    if (k % kBoundPeriod == 0 && prove(cut)) return Step::kFinished;
    double size = size_at(here, slope, k);
    const Iterate next = move(*here.point, cut, size);
    if (!next.point) return prove(cut) ? Step::kFinished : Step::kStalled;

    if (level_) level_->add_path(size * slope);
    // Early cuts are far from the minimum and weaken the average, so it is restarted whenever k has doubled.
    if (std::has_single_bit(static_cast<std::uint64_t>(k))) recent_ = Minorant(oracle_.dimension());
    recent_.add(size, cut, true);
    total_ += size;
    kernels::combine(1 - size / total_, average_, size / total_, here.point->x, average_);
    oracle_.accept(next);
    return Step::kMoved;
  }

  void report(Result& result) const override {
    result.set_array("average", total_ > 0 ? average_ : oracle_.iterate().point->x);
  }

 private:
  // Returns the norm of a subgradient of f + h. If h offers none, that of f is used, and 1 replaces a norm of 0.
  double subgradient_norm(const Iterate& here, const Affine& cut) const {
    const double own = kernels::norm(cut.slope);
    if (!by_prox_) return own;
    if (!oracle_.term().regularizer()->traits().gradient) return own > 0 ? own : 1;
    Buffer sum(oracle_.dimension());
    oracle_.term().value(here.point->x, sum);
    kernels::add_scaled(sum, 1, cut.slope, sum);
    return kernels::norm(sum);
  }

  bool prove(const Affine& cut) {
    Minorant alone(oracle_.dimension());
    alone.add(1, cut, true);
    measure_.prove(alone);
    measure_.prove(recent_);
    return measure_.is_closed();
  }

  double size_at(const Iterate& here, double slope, int64_t k) {
    if (rule_ == "polyak") {
      if (std::isfinite(optimal_value_)) return (here.objective() - optimal_value_) / slope / slope;
      const SetPtr& domain = context_.problem.domain();
      if (!level_) level_.emplace(*here.point, here.objective(), slope, domain ? domain->traits().diameter : kInfinity);
      return level_->step(here.objective(), measure_.lower_bound(), slope);
    }
    if (size_ == 0) size_ = first_step_length(here.point->x) / (rule_ == "normalized" ? 1 : slope);
    if (rule_ == "diminishing") return size_ / std::pow(static_cast<double>(k + 1), decay_);
    return rule_ == "normalized" ? size_ / slope : size_;
  }

  // Takes the step, and halves it while it leaves the objective's domain. Returns a null point if x does not move.
  Iterate move(const Point& from, const Affine& cut, double& size) {
    for (int halving = 0; halving < kMaxHalvings && size > 0; ++halving, size /= 2) {
      Iterate next{oracle_.new_point()};
      Buffer& x = next.point->x;
      kernels::add_scaled(from.x, -size, cut.slope, x);
      if (std::isnan(kernels::max_norm(x))) continue;
      if (by_prox_) {
        oracle_.term().prox(x, size);
      } else {
        oracle_.region().project(x);
      }
      if (std::equal(x.begin(), x.end(), from.x.begin())) break;
      if (oracle_.evaluate(next)) return next;
    }
    return {};
  }

  bool by_prox_;
  BoundMeasure& measure_;
  std::string_view rule_;
  double size_;
  double decay_;
  double optimal_value_;
  std::optional<LevelEstimate> level_;
  Minorant recent_;
  Buffer average_;
  double total_ = 0;
};

}  // namespace
}  // namespace composite

MethodInfo subgradient_method() {
  return {.name = "subgradient",
          .family = "nonsmooth",
          .summary = "Steps against a subgradient of a convex objective, and projects. Cheap steps, few digits.",
          .options = option_table(
              "subgradient",
              {choice_option("step", {"auto", "polyak", "constant", "normalized", "diminishing"},
                             "polyak is (f - optimal_value) / |g|^2, and normalized is step_size / |g|. auto is "
                             "diminishing if step_size or step_decay is set, and else polyak."),
               real_option("step_size", 0, 0, 1e300,
                           "The constant step, the length of a normalized one, or the first diminishing one; 0 makes "
                           "the first move about 1 long."),
               real_option("step_decay", 0.5, 0, 1, "A diminishing step is step_size / (k+1) to this power."),
               real_option("optimal_value", -kInfinity, -kInfinity, 1e300,
                           "f*, for the step of Polyak; -inf has it estimated. It is not taken as a proof.")},
              kBoundDefaults),
          .problem_class = ProblemClass::kComposite,
          .takes = kConvexParts,
          .needs = kExactProjection | kSubgradients | kPossiblyConvex | kProxOrSubgradients,
          .create = construct<composite::Subgradient>};
}

}  // namespace thw
