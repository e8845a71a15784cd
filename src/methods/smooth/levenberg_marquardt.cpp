// The Levenberg-Marquardt method minimizes f = |r|^2 / 2 by trust-region steps on the Gauss-Newton model |r + J s|^2 /
// 2 (More, "The Levenberg-Marquardt algorithm: implementation and theory", 1978).
//
// When the residuals are small, a small gradient says little about the accuracy of the parameters. The method therefore
// continues past the tolerance until the Gauss-Newton step is negligible too.
#include <cmath>

#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/least_squares/gauss_newton_step.hpp"
#include "methods/smooth/second_order/trust_region_loop.hpp"

namespace thw {
namespace {

class LevenbergMarquardt final : public TrustRegionLoop {
 public:
  explicit LevenbergMarquardt(Context& context)
      : TrustRegionLoop(context), model_(oracle_), step_tolerance_(context.options.real("step_tolerance")) {}

  Step step() override {
    const Step step = TrustRegionLoop::step();
    if (step != Step::kStalled) return step;
    prepare();
    const auto [change, rounding] = model_.undamped_change();
    certifier_.offer_gauss_newton_step(change, rounding);
    return step;
  }

  bool is_content() override {
    prepare();
    return model_.is_settled(step_tolerance_);
  }

  void report(Result& result) const override {
    const size_t n = oracle_.dimension();
    if (n > static_cast<size_t>(context_.options.integer("covariance_limit"))) return;
    std::vector<double> covariance = model_.covariance();
    if (covariance.empty()) return;
    std::vector<double> errors(n);
    for (size_t j = 0; j < n; ++j) errors[j] = std::sqrt(covariance[j * n + j]);
    result.set("covariance", std::move(covariance));
    result.set("standard_errors", std::move(errors));
  }

 private:
  ModelStep& model() override { return model_; }
  bool complete(const PointRef& point) override { return model_.differentiate(point); }
  bool refine_differences() override { return model_.refine_differences(); }

  GaussNewtonStep model_;
  double step_tolerance_;
};

}  // namespace

MethodInfo levenberg_marquardt_method() {
  return {
      .name = "levenberg-marquardt",
      .family = "least-squares",
      .summary = "Nonlinear least squares with a dense or sparse Jacobian, with bounds. The result has the covariance.",
      .options = option_table(
          "levenberg-marquardt",
          {real_option("step_tolerance", 1e-8, 0, kInfinity,
                       "After the tolerance is met, go on until the Gauss-Newton step is this small, relatively."),
           radius_option(),
           integer_option("covariance_limit", 1000, 0, kUnlimited,
                          "Report the covariance for up to this many variables.")}),
      .takes = kBounds,
      .needs = kResiduals,
      .create = construct<LevenbergMarquardt>};
}

}  // namespace thw
