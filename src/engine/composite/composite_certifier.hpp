// This certifier judges f + h over a region. It grants convergence by a Measure, at the point that it returns.
#pragma once

#include "engine/composite/measure.hpp"
#include "engine/smooth/scale_free_test.hpp"
#include "engine/smooth/wrong_derivative.hpp"

namespace thw::composite {

class CompositeCertifier final : public Certifier {
 public:
  CompositeCertifier(Context& context, ConstVector start) : oracle_(context, start), start_given_(!start.empty()) {}

  CompositeOracle& oracle() { return oracle_; }
  // The method calls this before the solve, to name the kind of measure that its iterates allow.
  template <class Kind, class... Args>
  Kind& judge_by(Args&&... arguments) {
    measure_ = std::make_unique<Kind>(oracle_, std::forward<Args>(arguments)...);
    return static_cast<Kind&>(*measure_);
  }
  const Iterate& answer() const { return answer_.point ? answer_ : measure_->subject(); }

  void begin() override;
  Standing standing() const override;
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  bool is_due(const Point& point) const;
  bool proves(const Iterate& at, const Examination& found);
  void fit_tolerance(const Iterate& at, const Examination& found, bool has_stalled);
  bool passes_scale_free_test(const Iterate& at);
  std::optional<std::string> find_wrong_gradient(const Point& point);
  std::optional<std::string> diagnose();

  CompositeOracle oracle_;
  bool start_given_;
  std::unique_ptr<Measure> measure_;
  Iterate answer_;
  ScaleFreeTest scale_free_;
  SlowProgress slow_progress_;
  // These are the last point that the ScaleFreeTest examined, and what it found.
  PointRef probed_;
  ScaleFreeTest::Verdict verdict_ = ScaleFreeTest::Verdict::kPassed;
  // After a refusal the test waits until the measure is below this.
  double awaited_measure_ = kInfinity;
  // These are the iteration of the last examination, and the ratio of its measure to Point::measure.
  int64_t examined_at_ = 0;
  double ratio_ = 0;
};

// This is the base class of the methods that a CompositeCertifier judges.
class CompositeMethod : public Method {
 protected:
  explicit CompositeMethod(Context& context)
      : context_(context), certifier_(context.certifier_as<CompositeCertifier>()), oracle_(certifier_.oracle()) {}

  Context& context_;
  CompositeCertifier& certifier_;
  CompositeOracle& oracle_;
};

}  // namespace thw::composite
