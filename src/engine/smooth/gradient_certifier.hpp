// Smooth problems are judged by the largest entry of the projected gradient. With the default tolerance a point must
// also pass the ScaleFreeTest, and one that rounding keeps from a small gradient passes if a Newton step gains nothing.
#pragma once

#include "engine/smooth/oracle.hpp"
#include "engine/smooth/scale_free_test.hpp"
#include "engine/smooth/wrong_derivative.hpp"

namespace thw {

class GradientCertifier final : public Certifier {
 public:
  GradientCertifier(Context& context, ConstVector start) : oracle_(context, start) {}

  Oracle& oracle() { return oracle_; }

  // For a sum of squares whose iterate has stalled: the length of the change that the Gauss-Newton step would make to
  // the residuals, and the length of their rounding errors.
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
  // The last point that the ScaleFreeTest examined, and what it found.
  PointRef examined_;
  ScaleFreeTest::Verdict verdict_ = ScaleFreeTest::Verdict::kPassed;
  // After a refusal the test waits until the measure is below this.
  double awaited_measure_ = kInfinity;
  // A point that is a minimum as nearly as rounding allows, and what a Newton step could gain as a share of its value.
  PointRef floor_;
  double floor_share_ = 0;
  double last_value_ = kInfinity;
  int64_t next_floor_test_ = 0;
  PointRef answer_;
  std::vector<double> contradiction_;
  double violation_ = kNaN;
  std::string objection_;
};

// The base of the methods that minimize a smooth function through an Oracle.
class SmoothMethod : public Method {
 protected:
  explicit SmoothMethod(Context& context);

  Context& context_;
  GradientCertifier& certifier_;
  Oracle& oracle_;
};

}  // namespace thw
