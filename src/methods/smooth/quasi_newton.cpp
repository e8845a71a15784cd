// Dense quasi-Newton methods. The direction is -H g, and each step corrects H so that H y = s. With r = s - H y:
//
//   bfgs   H += (r s' + s r') / s'y - (r'y) s s' / (s'y)^2,   skipped unless s'y > 0
//   sr1    H += r r' / r'y,                                   or as bfgs when r is nearly orthogonal to y
//
// Nocedal and Wright, "Numerical Optimization" (2006), chapter 6.
#include "base/error.hpp"
#include "engine/common_options.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/choice.hpp"
#include "methods/smooth/methods.hpp"
#include "methods/smooth/secant_rules.hpp"

namespace thw {
namespace {

// A denominator below this share of its factors' lengths is unsafe.
constexpr double kLeastCosine = 1e-8;

class QuasiNewtonDirection final : public Direction {
 public:
  QuasiNewtonDirection(const Options& options, size_t n, bool rank_one)
      : rules_(options, false),
        rank_one_(rank_one),
        entries_(checked_product(n, n)),
        inverse_{entries_.data(), n, n},
        s_(n),
        y_(n),
        r_(n) {
    set_identity(1);
  }

  Proposal propose(Site at, Buffer& direction) override {
    if (!learned_) set_identity(rules_.first_scale(at.x, at.gradient));
    multiply_symmetric(inverse_, at.gradient, direction);
    const double curvature = kernels::dot(direction, at.gradient);
    // SR1 may be indefinite. Its direction then climbs along negative curvature, and the opposite one is good.
    kernels::scale(rank_one_ && curvature < 0 ? 1 : -1, direction, direction);
    return {rank_one_ ? -std::abs(curvature) : -curvature, 1};
  }

  void update(const Move& move) override {
    kernels::add_scaled(move.to.x, -1, move.from.x, s_);
    kernels::add_scaled(move.to.gradient, -1, move.from.gradient, y_);
    kernels::scale(rules_.factor(move), y_, y_);
    const double sy = kernels::dot(s_, y_);
    const bool curved = sy > kEpsilon * kernels::norm(s_) * kernels::norm(y_);
    if (!curved && !(rank_one_ && learned_)) return;
    // s'y / y'y itself would make r'y zero, so SR1 starts from half of it.
    if (!learned_)
      set_identity(rules_.next_scale(true, (rank_one_ ? 0.5 : 1) * sy / kernels::dot(y_, y_), inverse_.at(0, 0)));
    learned_ = true;
    multiply_symmetric(inverse_, y_, r_);
    kernels::add_scaled(s_, -1, r_, r_);
    const double ry = kernels::dot(r_, y_);
    if (rank_one_ && std::abs(ry) > kLeastCosine * kernels::norm(r_) * kernels::norm(y_)) {
      kernels::scale(0.5 / ry, r_, s_);
    } else if (curved) {
      kernels::combine(1 / sy, r_, -ry / sy / sy / 2, s_, r_);
    } else {
      return;
    }
    add_symmetric_product(inverse_, r_, s_);
  }

  // Every stall follows a restart, and should still report what had been learned.
  bool restart() override {
    if (learned_) last_learned_ = Buffer(ConstVector(entries_));
    return std::exchange(learned_, false);
  }

  void report(Result& result) const override {
    const Buffer& source = learned_ || last_learned_.empty() ? entries_ : last_learned_;
    std::vector<double> full(source.begin(), source.end());
    mirror({full.data(), inverse_.order, inverse_.order});
    result.set("inverse_hessian", std::move(full));
  }

 private:
  void set_identity(double scale) {
    inverse_.clear();
    for (size_t i = 0; i < inverse_.order; ++i) inverse_.at(i, i) = scale;
  }

  SecantRules rules_;
  bool rank_one_;
  bool learned_ = false;
  Buffer entries_;
  UpperTriangle inverse_;
  Buffer last_learned_;
  Buffer s_;
  Buffer y_;
  Buffer r_;
};

template <bool kRankOne>
MethodInfo quasi_newton_method(std::string_view name, std::string_view summary) {
  return {.name = name,
          .family = "smooth",
          .summary = summary,
          .options = option_table(name, {initial_scaling_option({"first", "none"}), secant_option({"plain", "cubic"}),
                                         line_search_option(), decrease_option(), curvature_option(0.9)}),
          .create = [](Context& context) -> std::unique_ptr<Method> {
            const auto make_direction = [&](Oracle& oracle) -> std::unique_ptr<Direction> {
              return std::make_unique<QuasiNewtonDirection>(context.options, oracle.dimension(), kRankOne);
            };
            return std::make_unique<Descent>(context, make_direction, make_line_search(context.options));
          }};
}

}  // namespace

MethodInfo bfgs_method() {
  return quasi_newton_method<false>("bfgs", "Dense BFGS. The result has its estimate of the inverse Hessian.");
}

MethodInfo sr1_method() {
  return quasi_newton_method<true>("sr1", "Dense symmetric rank-one updates, whose inverse Hessian may be indefinite.");
}

}  // namespace thw
