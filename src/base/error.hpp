// The core reports errors by exception; the C layer turns them into a code and a message.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "base/types.hpp"

namespace thw {

// The values are those of the public THW_ERROR_* constants.
enum class ErrorCode : int32_t {
  kArgument = 1,
  kName = 2,
  kUnsupported = 3,
  kMemory = 4,
  kFile = 5,
  kFormat = 6,
  kCallback = 7,
  kNumerical = 8,
  kInternal = 9,
};

class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

[[noreturn]] void throw_error(ErrorCode code, fmt::string_view format, fmt::format_args arguments);

template <class... Args>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<const Args&...> format, const Args&... arguments) {
  throw_error(code, format, fmt::make_format_args(arguments...));
}

// Refuses an argument unless `condition` holds.
template <class... Args>
void require(bool condition, fmt::format_string<const Args&...> format, const Args&... arguments) {
  if (!condition) throw_error(ErrorCode::kArgument, format, fmt::make_format_args(arguments...));
}

// Refuses the first entry that is NaN or infinite, as "name[i]".
void require_finite(ConstVector values, std::string_view name);

// Returns a * b, and refuses a product that no array of doubles could have as its length.
size_t checked_product(size_t a, size_t b);

// Objects made from others are used and destroyed by recursion. This many levels fit in the stack of a small thread.
inline void require_shallow(int depth, std::string_view kind) {
  constexpr int kMaxDepth = 2000;
  require(depth <= kMaxDepth, "this {} would be nested more than {} deep; build it from a list of its parts", kind,
          kMaxDepth);
}

#ifdef THALWEG_INVARIANTS
inline constexpr bool kChecksInvariants = true;
#else
inline constexpr bool kChecksInvariants = false;
#endif

}  // namespace thw

// This asserts what the library's own code must keep true. It is checked in builds with a sanitizer or with
// THALWEG_INVARIANTS, and compiled out of the others. A user's input is checked by require() instead.
// The condition must have no side effect. A failure is an internal error, since the library never aborts its host.
#define THW_INVARIANT(...)                                                                                   \
  do {                                                                                                       \
    if (::thw::kChecksInvariants && !(__VA_ARGS__))                                                          \
      ::thw::fail(::thw::ErrorCode::kInternal, "{}:{}: {} does not hold", __FILE__, __LINE__, #__VA_ARGS__); \
  } while (false)
