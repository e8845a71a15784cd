#include "base/interrupts.hpp"

namespace thw {
namespace {

thread_local const InterruptCheck* innermost = nullptr;

}  // namespace

void check_interrupts() {
  if (innermost != nullptr) (*innermost)(0);
}

void check_time_for(double operations) {
  // This is the assumed speed of a fast machine.
  constexpr double kOperationsPerSecond = 4e10;
  // A shorter call is not worth reading the clock for, and is allowed to overrun the limit.
  constexpr double kHarmlessSeconds = 0.05;
  const double seconds = operations / kOperationsPerSecond - kHarmlessSeconds;
  if (innermost != nullptr && seconds > 0) (*innermost)(seconds);
}

InterruptScope::InterruptScope(const InterruptCheck* check) : outer_(std::exchange(innermost, check)) {}

InterruptScope::~InterruptScope() { innermost = outer_; }

const InterruptCheck* InterruptScope::current() { return innermost; }

}  // namespace thw
