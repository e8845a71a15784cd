// THW_INVARIANT asserts what the library's own code must keep true. It is checked in builds with a sanitizer or with
// THALWEG_INVARIANTS, and compiled out of the others. A user's input is checked by require() instead.
#pragma once

#include "base/error.hpp"

namespace thw {

#ifdef THALWEG_INVARIANTS
inline constexpr bool kChecksInvariants = true;
#else
inline constexpr bool kChecksInvariants = false;
#endif

}  // namespace thw

// The condition must have no side effect. A failure is an internal error, since the library never aborts its host.
#define THW_INVARIANT(...)                                                                                   \
  do {                                                                                                       \
    if (::thw::kChecksInvariants && !(__VA_ARGS__))                                                          \
      ::thw::fail(::thw::ErrorCode::kInternal, "{}:{}: {} does not hold", __FILE__, __LINE__, #__VA_ARGS__); \
  } while (false)
