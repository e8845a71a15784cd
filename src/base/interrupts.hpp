// Lets code that knows nothing of solves, such as a factorization, heed the time limit and the cancel flag of the solve
// that it works for.
#pragma once

#include "base/function_ref.hpp"

namespace thw {

// It is told how many seconds will pass before the next check, if that is known to be long.
using InterruptCheck = FunctionRef<void(double seconds_ahead)>;

// Throws what the innermost InterruptScope of this thread throws. Long loops call it every few milliseconds, at places
// from which the work can be started again.
void check_interrupts();

// Precedes a library call that cannot be left, of so many floating-point operations. If even a fast machine would
// overrun the time limit in it, the solve ends now.
void check_time_for(double operations);

class InterruptScope {
 public:
  // While this lives, nothing is interrupted.
  InterruptScope() : InterruptScope(nullptr) {}
  // While this lives, check_interrupts() calls `check`, unless that is null.
  explicit InterruptScope(const InterruptCheck* check);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

  // The check of the innermost scope, or null.
  static const InterruptCheck* current();

 private:
  const InterruptCheck* outer_;
};

// Checks for interrupts once enough work has been done that the cost of reading the clock does not show.
class InterruptPacer {
 public:
  void count(double operations) {
    if ((operations_ += operations) < kOperationsPerCheck) return;
    operations_ = 0;
    check_interrupts();
  }

 private:
  static constexpr double kOperationsPerCheck = 1e6;

  double operations_ = 0;
};

}  // namespace thw
