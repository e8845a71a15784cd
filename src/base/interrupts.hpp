// Lets code that knows nothing of solves, such as a factorization, heed the time limit and the cancel flag of the solve
// that it works for.
#pragma once

#include "base/function_ref.hpp"

namespace thw {

// Throws what the innermost InterruptScope of this thread throws. Long loops call it every few milliseconds, at places
// from which the work can be started again.
void check_interrupts();

class InterruptScope {
 public:
  // While this lives, nothing is interrupted.
  InterruptScope() : InterruptScope(nullptr) {}
  // While this lives, check_interrupts() calls `check`, unless that is null.
  explicit InterruptScope(const FunctionRef<void()>* check);
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
  ~InterruptScope();

  // The check of the innermost scope, or null.
  static const FunctionRef<void()>* current();

 private:
  const FunctionRef<void()>* outer_;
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
