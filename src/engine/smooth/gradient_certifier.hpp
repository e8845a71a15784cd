// Smooth problems are judged by the largest entry of the projected gradient. With the default tolerance a point must
// also pass the ScaleFreeTest. A point at the rounding floor, where rounding keeps the gradient from becoming small,
// passes if a Newton step would gain nothing.
#pragma once

#include "engine/smooth/oracle.hpp"
#include "engine/smooth/scale_free_test.hpp"
#include "engine/smooth/wrong_derivative.hpp"

namespace thw {

class GradientCertifier final : public Certifier {
 public:
  GradientCertifier(Context& context, ConstVector start) : oracle_(context, start) {}

  Oracle& oracle() { return oracle_; }

  // A least-squares method that has stalled reports here the norm of the change that the Gauss-Newton step would make
  // to the residuals, and the norm of their rounding errors.
  void offer_gauss_newton_step(double change, double rounding);

  void begin() override;
  Standing standing() const override;
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  bool has_small_gradient(const Point& point) const;
  bool passes_scale_free_test(const PointRef& point);
  bool is_at_rounding_floor(const PointRef& point);
  bool has_levelled_off_at_floor(const PointRef& point);
  void follow_progress(const Point& point);
  bool proves_convergence_at_end(Status cause);
  double reported_measure(const Point& point) const;
  const char* measure_name() const;
  void report_equalities(const Point& point, Result& result) const;
  Ending examine_on_manifold(Ending cause);
  void report_manifold(const Point& point, Result& result) const;

  Oracle oracle_;
  ScaleFreeTest scale_free_;
  SlowProgress slow_progress_;
  // These are the last point that the ScaleFreeTest examined, and its verdict.
  PointRef examined_;
  ScaleFreeTest::Verdict verdict_ = ScaleFreeTest::Verdict::kPassed;
  // After a point fails that test, the next test waits until the measure is below this.
  double retest_measure_ = kInfinity;
  // These are a point at the rounding floor, and what a Newton step could gain there relative to its value.
  PointRef floor_point_;
  double floor_relative_gain_ = 0;
  double last_value_ = kInfinity;
  int64_t next_floor_test_ = 0;
  PointRef answer_;
  std::vector<double> farkas_;
  double violation_ = kNaN;
  std::string invalid_reason_;
};

// The methods that minimize a smooth function through an Oracle derive from this.
class SmoothMethod : public Method {
 protected:
  explicit SmoothMethod(Context& context);

  Context& context_;
  GradientCertifier& certifier_;
  Oracle& oracle_;
};

}  // namespace thw
