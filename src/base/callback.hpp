// Every user's callback is entered through this file, which reads its return code: 0 for success, 1 for a point outside
// the domain, 2 for a request to stop, and anything else for a failure.
#pragma once

#include <bit>
#include <string_view>

#include "base/error.hpp"

namespace thw {

// A callback ended the computation. Inside a solve this becomes a status, elsewhere an error.
class CallbackExit : public Error {
 public:
  CallbackExit(bool asked_to_stop, const std::string& message)
      : Error(ErrorCode::kCallback, message), asked_to_stop_(asked_to_stop) {}
  bool asked_to_stop() const { return asked_to_stop_; }

 private:
  bool asked_to_stop_;
};

// Outputs hold this NaN before a call. No arithmetic produces its payload, so it marks an output left unwritten.
inline constexpr std::uint64_t kUnwrittenBits = 0x7ff8'7468'616c'7767;
inline constexpr double kUnwritten = std::bit_cast<double>(kUnwrittenBits);
inline bool is_unwritten(double value) { return std::bit_cast<std::uint64_t>(value) == kUnwrittenBits; }

[[noreturn]] void exit_on_code(std::string_view callback, int32_t code);
[[noreturn]] void exit_on_current_exception(std::string_view callback);

// Fails the callback if it left an entry of `output` unwritten.
void require_written(std::string_view callback, std::string_view name, ConstVector output);

// Fails the callback unless it wrote a finite number to every entry of `output`.
void require_finite_output(std::string_view callback, std::string_view name, ConstVector output);

// Runs `call`. Returns true on success and false outside the domain, and throws CallbackExit otherwise.
template <class Call>
bool enter_callback(std::string_view callback, const Call& call) {
  int32_t code = 0;
  try {
    code = call();
  } catch (...) {
    exit_on_current_exception(callback);
  }
  if (code != 0 && code != 1) exit_on_code(callback, code);
  return code == 0;
}

// Runs a callback that is defined everywhere, so that the code 1 is a failure too.
template <class Call>
void enter_total_callback(std::string_view callback, const Call& call) {
  if (!enter_callback(callback, call)) exit_on_code(callback, 1);
}

}  // namespace thw
