#pragma once

#include <chrono>

namespace thw {

// A stopwatch sums the wall time over the periods between resume() and pause().
class Stopwatch {
 public:
  void resume() {
    resumed_ = Clock::now();
    running_ = true;
  }
  void pause() {
    earlier_ = seconds();
    running_ = false;
  }
  void set(double seconds) { earlier_ = seconds; }
  double seconds() const {
    return running_ ? earlier_ + std::chrono::duration<double>(Clock::now() - resumed_).count() : earlier_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point resumed_;
  double earlier_ = 0;
  bool running_ = false;
};

}  // namespace thw
