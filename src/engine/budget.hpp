// The stopping options of a solve, and what has been spent against them.
#pragma once

#include <algorithm>

#include "base/options.hpp"
#include "base/stopwatch.hpp"
#include "engine/hooks.hpp"
#include "engine/status.hpp"

namespace thw {

class Archive;

class Budget {
 public:
  // `sign` is that of the View, by which the user's target becomes one for the minimized objective.
  Budget(const Options& options, const CancelFlag* cancel, const InterruptCheck* outer_check = nullptr, double sign = 1)
      : cancel_(cancel), outer_check_(outer_check), sign_(sign) {
    read_limits(options);
  }

  void read_limits(const Options& options);

  double tolerance() const { return tolerance_; }
  // A tolerance that the user sets is taken as it is. The default is for problems whose sizes are near 1, and a
  // certifier that finds smaller ones makes it this share of itself.
  bool has_default_tolerance() const { return is_default_; }
  void shrink_default_tolerance(double share) {
    if (is_default_) tolerance_ = stated_tolerance_ * share;
  }
  void set_default_tolerance(double tolerance) {
    if (is_default_) tolerance_ = stated_tolerance_ = tolerance;
  }
  double stated_tolerance() const { return stated_tolerance_; }
  // Tolerance 0 is met by nothing: it asks for a run to the limit of the arithmetic.
  bool meets_tolerance(double measure) const { return measure <= tolerance_ && tolerance_ > 0; }
  double target() const { return target_; }

  int64_t iterations() const { return iterations_; }
  int64_t calls() const { return calls_; }
  int64_t calls_left() const { return max_calls_ - calls_; }
  double seconds() const { return clock_.seconds(); }
  double seconds_left() const { return std::max(0.0, time_limit_ - seconds()); }
  Stopwatch& clock() { return clock_; }

  void count_iteration() { ++iterations_; }

  // Each throws the Ending of a limit that is reached. Long loops inside a step call check_interrupts().
  void check_interrupts(double seconds_ahead = 0) const {
    if (cancel_ != nullptr && cancel_->load(std::memory_order_relaxed)) end(Status::kStopped);
    if (time_limit_ < kInfinity && clock_.seconds() + seconds_ahead >= time_limit_) end(Status::kTimeLimit);
    if (outer_check_ != nullptr) (*outer_check_)(seconds_ahead);
  }
  void check_next_iteration() const {
    if (iterations_ >= max_iterations_) end(Status::kIterationLimit);
    check_interrupts();
  }
  // Precedes every oracle call. The first is always granted, so that a result has a value.
  void spend_call() {
    if (calls_ >= max_calls_) end(Status::kEvaluationLimit);
    if (calls_ > 0) check_interrupts();
    ++calls_;
  }
  // Precedes a call that was kept back to examine the last point, which no interrupt refuses.
  void spend_reserved_call() { ++calls_; }

  // For calls that were made together, or by a solve inside this one, and that the limit allowed.
  void count_calls(int64_t count) { calls_ += count; }

  void persist(Archive& archive);

  [[noreturn]] void end(Status status) const;

 private:
  const CancelFlag* cancel_;
  const InterruptCheck* outer_check_;
  double sign_;
  double tolerance_ = 0;
  double stated_tolerance_ = 0;
  bool is_default_ = true;
  double target_ = 0;
  double time_limit_ = 0;
  int64_t max_iterations_ = 0;
  int64_t max_calls_ = 0;
  int64_t iterations_ = 0;
  int64_t calls_ = 0;
  Stopwatch clock_;
};

}  // namespace thw
