// The budget holds the stopping options of a solve, and counts what has been spent against them.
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
  // `sign` is the View's factor on the objective, which turns the user's target into one for a minimization.
  Budget(const Options& options, const CancelFlag* cancel, const InterruptCheck* outer_check = nullptr, double sign = 1)
      : cancel_(cancel), outer_check_(outer_check), sign_(sign) {
    read_limits(options);
  }

  void read_limits(const Options& options);

  double tolerance() const { return tolerance_; }
  // A tolerance that the user sets is taken as it is. The default suits problems whose sizes are near 1, so a certifier
  // that finds smaller sizes shrinks it to a fraction of itself.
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

  // These throw the Ending of a limit that has been reached. Long loops inside a step call check_interrupts().
  void check_interrupts(double seconds_ahead = 0) const {
    if (cancel_ != nullptr && cancel_->load(std::memory_order_relaxed)) end(Status::kStopped);
    if (time_limit_ < kInfinity && clock_.seconds() + seconds_ahead >= time_limit_) end(Status::kTimeLimit);
    if (outer_check_ != nullptr) (*outer_check_)(seconds_ahead);
  }
  void check_next_iteration() const {
    if (iterations_ >= max_iterations_) end(Status::kIterationLimit);
    check_interrupts();
  }
  // This precedes every oracle call. The first call is always granted, so that every result has a value.
  void spend_call() {
    if (calls_ >= max_calls_) end(Status::kEvaluationLimit);
    if (calls_ > 0) check_interrupts();
    ++calls_;
  }
  // This precedes a call that was reserved for examining the last point, which no interrupt may refuse.
  void spend_reserved_call() { ++calls_; }

  // Counts calls that were made in a batch or by a nested solve, and that the limit allowed.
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
