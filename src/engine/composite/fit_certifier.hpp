// This certifier judges the methods that fit regression models one coordinate at a time.
#pragma once

#include "engine/composite/fit_dual.hpp"
#include "engine/method.hpp"
#include "engine/smooth/scale_free_test.hpp"

namespace thw {

class FitCertifier final : public Certifier {
 public:
  FitCertifier(Context& context, ConstVector start);

  // Evaluates x on all the user's data, as one call, and keeps it if it is the best so far.
  const FitStanding& offer(ConstVector x, ConstVector slopes = {});
  // These describe the last point that was offered, or the start.
  const FitDual& dual() const { return dual_; }
  const FitStanding& last() const { return last_; }
  ConstVector start() const { return best_x_; }

  void begin() override;
  Standing standing() const override { return {best_.objective, best_.measure, best_x_}; }
  bool is_answered() override;
  Ending conclude(Ending cause) override;
  void report(Result& result) const override;

 private:
  bool is_proven(bool has_stalled);

  Budget& budget_;
  Workers& workers_;
  FitDual dual_;
  ScaleFreeTest scale_free_;
  FitStanding last_;
  FitStanding best_;
  Buffer best_x_;
  Buffer best_gradient_;
};

}  // namespace thw
