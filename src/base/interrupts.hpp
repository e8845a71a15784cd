// These functions let code that knows nothing of solves, such as a factorization, obey the time limit and the cancel
// flag of the solve that it works for.
#pragma once

#include "base/function_ref.hpp"
#include "base/types.hpp"

namespace thw {

// A check is told how many seconds will pass before the next one, if that is known to be long.
using InterruptCheck = FunctionRef<void(double seconds_ahead)>;

// Runs the check of this thread's innermost InterruptScope, which throws to interrupt. Long loops call this every few
// milliseconds, at places from which the work can be started again.
void check_interrupts();

// Call this before a library routine that cannot be interrupted, with its number of floating-point operations. If even
// a fast machine would overrun the time limit in that routine, the solve ends at once.
void check_time_for(double operations);

class InterruptScope : NonCopyable {
 public:
  // While this lives, nothing is interrupted.
  InterruptScope() : InterruptScope(nullptr) {}
  // While this lives, check_interrupts() calls `check`, unless that is null.
  explicit InterruptScope(const InterruptCheck* check);
  ~InterruptScope();

  // Returns the check of the innermost scope, or null.
  static const InterruptCheck* current();

 private:
  const InterruptCheck* outer_;
};

// A pacer checks for interrupts whenever so much work has been done that the cost of reading the clock does not show.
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
