// A caller attaches these hooks to a solve in order to watch it or end it.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>

#include "base/interrupts.hpp"
#include "engine/result.hpp"

namespace thw {

class FactorizationCache;

// The values are those of the public THW_LOG_* constants.
enum class LogLevel : int32_t { kWarning = 1, kInfo = 2, kDetail = 3 };

using CancelFlag = std::atomic<bool>;

struct Hooks {
  // This is called after each iteration, and returns false to stop the solve.
  std::function<bool(const Result& state)> progress;
  // This is called in the same way at each new incumbent of an integer program.
  std::function<bool(const Result& state)> incumbent;
  std::function<void(LogLevel level, const std::string& line)> log;
  std::shared_ptr<const CancelFlag> cancel;
  // A solve nested in another also runs the outer solve's check for interrupts.
  const InterruptCheck* outer_check = nullptr;
  // The cache is never null during a solve.
  std::shared_ptr<FactorizationCache> cache;
};

}  // namespace thw
