#include "base/interrupts.hpp"

namespace thw {
namespace {

thread_local const FunctionRef<void()>* innermost = nullptr;

}  // namespace

void check_interrupts() {
  if (innermost != nullptr) (*innermost)();
}

InterruptScope::InterruptScope(const FunctionRef<void()>* check) : outer_(std::exchange(innermost, check)) {}

InterruptScope::~InterruptScope() { innermost = outer_; }

const FunctionRef<void()>* InterruptScope::current() { return innermost; }

}  // namespace thw
