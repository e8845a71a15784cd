#include "boundary.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "base/interrupts.hpp"

namespace thw::capi {
namespace {

// A fixed buffer, so that running out of memory can be reported too.
thread_local std::array<char, 2048> last_error;

int32_t report(ErrorCode code, const char* call, const char* message) {
  // These name a file or a name of the user's already, and read better without the call.
  const bool bare = code == ErrorCode::kFile || code == ErrorCode::kFormat || code == ErrorCode::kName;
  std::snprintf(last_error.data(), last_error.size(), "%s%s%s", bare ? "" : call, bare ? "" : ": ", message);
  return static_cast<int32_t>(code);
}

}  // namespace

int32_t guarded(const char* call, FunctionRef<void()> body) noexcept {
  // A call from a callback is no part of the solve that made the callback.
  const InterruptScope uninterrupted;
  try {
    body();
    return THW_OK;
  } catch (const Error& error) {
    return report(error.code(), call, error.what());
  } catch (const std::bad_alloc&) {
    return report(ErrorCode::kMemory, call, "out of memory");
  } catch (const std::length_error&) {
    return report(ErrorCode::kMemory, call, "a size is too large to allocate");
  } catch (const std::exception& error) {
    return report(ErrorCode::kInternal, call, error.what());
  } catch (...) {
    return report(ErrorCode::kInternal, call, "unknown exception");
  }
}

size_t size(int64_t value, std::string_view name, std::string_view prefix) {
  constexpr int64_t kLongestArray = kUnlimited / sizeof(double);
  require(value >= 0, "{}{} is {}; it cannot be negative", prefix, name, value);
  require(value <= kLongestArray, "{}{} is {}, which overflows", prefix, name, value);
  return static_cast<size_t>(value);
}

size_t index(int64_t value, size_t count) {
  require(static_cast<size_t>(value) < count, "index {} is out of range; there are {}, counted from 0", value, count);
  return static_cast<size_t>(value);
}

bool flag(int32_t value, std::string_view name) {
  require(value == 0 || value == 1, "{} must be 0 or 1, not {}", name, value);
  return value == 1;
}

void require_length(int64_t stated, size_t expected, std::string_view name, std::string_view owner) {
  require(static_cast<size_t>(stated) == expected, "{} is {}, but {} needs {}", name, stated, owner, expected);
}

void copy_out(ConstVector values, int64_t capacity, double* out, int64_t* length) {
  if (length != nullptr) *length = std::ssize(values);
  if (out == nullptr && capacity == 0) return;
  require(array(out, capacity, "out").size() >= values.size(), "capacity is {}, but the array has {} entries", capacity,
          values.size());
  std::copy(values.begin(), values.end(), out);
}

}  // namespace thw::capi

const char* thw_last_error() { return thw::capi::last_error.data(); }
