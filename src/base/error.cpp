#include "base/error.hpp"

#include <cmath>

namespace thw {

void throw_error(ErrorCode code, fmt::string_view format, fmt::format_args arguments) {
  throw Error(code, fmt::vformat(format, arguments));
}

void require_finite(ConstVector values, std::string_view name) {
  for (size_t i = 0; i < values.size(); ++i) {
    require(std::isfinite(values[i]), "{}[{}] is {}; every entry must be finite", name, i, values[i]);
  }
}

size_t checked_product(size_t a, size_t b) {
  constexpr size_t kLongestArray = std::numeric_limits<std::ptrdiff_t>::max() / sizeof(double);
  require(b == 0 || a <= kLongestArray / b, "a size of {} by {} overflows", a, b);
  return a * b;
}

}  // namespace thw
