// What a caller attaches to a solve in order to watch it or end it.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>

#include "base/interrupts.hpp"
#include "engine/result.hpp"

namespace thw {

class Keepsake;

// The values are those of the public THW_LOG_* constants.
enum class LogLevel : int32_t { kWarning = 1, kInfo = 2, kDetail = 3 };

using CancelFlag = std::atomic<bool>;

struct Hooks {
  // Returns false to stop.
  std::function<bool(const Result& state)> progress;
  // The same at each new best solution of an integer program.
  std::function<bool(const Result& state)> incumbent;
  std::function<void(LogLevel level, const std::string& line)> log;
  std::shared_ptr<const CancelFlag> cancel;
  // For a solve inside another, that one's check for interrupts.
  const InterruptCheck* outer_check = nullptr;
  // Never null in a solve.
  std::shared_ptr<Keepsake> keepsake;
};

}  // namespace thw
