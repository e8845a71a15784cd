// Every layer shares these few types and constants.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

namespace thw {

using std::int32_t;
using std::int64_t;
using std::size_t;

using Vector = std::span<double>;
using ConstVector = std::span<const double>;

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
inline constexpr int64_t kUnlimited = std::numeric_limits<int64_t>::max();

// A Range is the half-open interval of indices [begin, end).
struct Range {
  size_t begin = 0;
  size_t end = 0;

  size_t size() const { return end - begin; }

  template <class T>
  std::span<T> of(std::span<T> whole) const {
    return whole.subspan(begin, size());
  }
};

struct NonCopyable {
  NonCopyable() = default;
  NonCopyable(const NonCopyable&) = delete;
  NonCopyable& operator=(const NonCopyable&) = delete;
};

// This is the base of the abstract classes. Their objects are owned through pointers, and a copy would slice them.
struct Interface : NonCopyable {
  virtual ~Interface() = default;
};

constexpr size_t round_up(size_t value, size_t multiple) { return (value + multiple - 1) / multiple * multiple; }

}  // namespace thw
