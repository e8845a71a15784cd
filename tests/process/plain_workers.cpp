// Stands in for base/workers.cpp under ThreadSanitizer, which cannot see how an installed oneTBB orders its threads.
#include <exception>
#include <thread>

#include "base/workers.hpp"

namespace thw {

struct Workers::Arena {};

Workers::Workers(int64_t threads) : threads_(threads) {}

Workers::~Workers() = default;

void Workers::run(size_t count, FunctionRef<void(size_t)> task) {
  const size_t stride = count < 2 || threads_ == 1 ? 1 : 2;
  std::exception_ptr failure;
  std::jthread other;
  if (stride == 2) {
    other = std::jthread([&] {
      try {
        for (size_t i = 1; i < count; i += 2) task(i);
      } catch (...) {
        failure = std::current_exception();
      }
    });
  }
  for (size_t i = 0; i < count; i += stride) task(i);
  if (other.joinable()) other.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace thw
