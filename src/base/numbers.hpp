// Numbers from text, whatever the locale.
#pragma once

#include <optional>
#include <string_view>

#include "base/types.hpp"

namespace thw {

// The whole of `text` as a number, with an optional sign. A magnitude too small for a double is 0, and one too
// large is infinite. "inf" and "nan" are read, so callers check finiteness.
std::optional<double> parse_double(std::string_view text);

std::optional<int64_t> parse_integer(std::string_view text);

}  // namespace thw
