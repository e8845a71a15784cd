// These functions parse numbers independently of the locale.
#pragma once

#include <optional>
#include <string_view>

#include "base/types.hpp"

namespace thw {

// Parses the whole of `text` as a number, with an optional sign. A magnitude too small for a double gives 0, and one
// too large gives infinity. "inf" and "nan" are accepted, so callers must check finiteness.
std::optional<double> parse_double(std::string_view text);

std::optional<int64_t> parse_integer(std::string_view text);

}  // namespace thw
