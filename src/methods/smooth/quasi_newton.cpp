// The dense quasi-Newton methods search along -H g, where H approximates the inverse Hessian. Each step updates H in
// O(n^2) time so that it meets the secant equation H y = s. BFGS keeps H positive definite; SR1 need not. With r = s -
// H y, the updates are
//
//   bfgs   H += (r s' + s r') / s'y - (r'y) s s' / (s'y)^2,   skipped unless s'y > 0
//   sr1    H += r r' / r'y,                                   or as bfgs when r is nearly orthogonal to y
//
// Nocedal and Wright, "Numerical Optimization" (2006), chapter 6.
#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/secant_rules.hpp"

namespace thw {
namespace {

// The SR1 update is unsafe if |r'y| is below this fraction of |r| |y|.
constexpr double kMinCosine = 1e-8;

class QuasiNewtonDirection final : public Direction {
 public:
  QuasiNewtonDirection(const Oracle& oracle, const Options& options, bool rank_one)
      : rules_(options, false),
        rank_one_(rank_one),
        entries_(checked_product(oracle.dimension(), oracle.dimension())),
        inverse_{entries_.data(), oracle.dimension(), oracle.dimension()},
        s_(inverse_.order),
        y_(inverse_.order),
        r_(inverse_.order) {
    set_identity(1);
  }

  Proposal propose(IterateView at, Buffer& direction) override {
    if (!updated_) set_identity(rules_.first_scale(at.x, at.gradient));
    multiply_symmetric(inverse_, at.gradient, direction);
    const double curvature = kernels::dot(direction, at.gradient);
    // An indefinite SR1 matrix can give an ascent direction, and then the opposite direction is used.
    kernels::scale(rank_one_ && curvature < 0 ? 1 : -1, direction, direction);
    return {rank_one_ ? -std::abs(curvature) : -curvature, 1};
  }

  void update(const Move& move) override {
    kernels::add_scaled(move.to.x, -1, move.from.x, s_);
    kernels::add_scaled(move.to.gradient, -1, move.from.gradient, y_);
    kernels::scale(rules_.factor(move), y_, y_);
    const double sy = kernels::dot(s_, y_);
    const bool positive_curvature = sy > kEpsilon * kernels::norm(s_) * kernels::norm(y_);
    if (!positive_curvature && !(rank_one_ && updated_)) return;
    // s'y / y'y itself would make r'y zero, so SR1 starts from half of it.
    if (!updated_)
      set_identity(rules_.next_scale(true, (rank_one_ ? 0.5 : 1) * sy / kernels::dot(y_, y_), inverse_.at(0, 0)));
    updated_ = true;
    multiply_symmetric(inverse_, y_, r_);
    kernels::add_scaled(s_, -1, r_, r_);
    const double ry = kernels::dot(r_, y_);
    if (rank_one_ && std::abs(ry) > kMinCosine * kernels::norm(r_) * kernels::norm(y_)) {
      kernels::scale(0.5 / ry, r_, s_);
    } else if (positive_curvature) {
      kernels::combine(1 / sy, r_, -ry / sy / sy / 2, s_, r_);
    } else {
      return;
    }
    add_symmetric_product(inverse_, r_, s_);
  }

  // A run always restarts before it stalls, so the matrix is saved here to be reported.
  bool restart() override {
    if (updated_) saved_ = Buffer(ConstVector(entries_));
    return std::exchange(updated_, false);
  }

  void report(Result& result) const override {
    const Buffer& source = updated_ || saved_.empty() ? entries_ : saved_;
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
  bool updated_ = false;
  Buffer entries_;
  UpperTriangle inverse_;
  Buffer saved_;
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
          .create = construct_descent<QuasiNewtonDirection, kRankOne>};
}

}  // namespace

MethodInfo bfgs_method() {
  return quasi_newton_method<false>("bfgs", "Dense BFGS. The result has its estimate of the inverse Hessian.");
}

MethodInfo sr1_method() {
  return quasi_newton_method<true>("sr1", "Dense symmetric rank-one updates, whose inverse Hessian may be indefinite.");
}

}  // namespace thw
