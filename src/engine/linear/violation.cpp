#include "engine/linear/violation.hpp"

#include <fmt/format.h>

#include "base/names.hpp"

namespace thw {

std::string describe_place(const Program& program, const Violation& violation) {
  using enum Place;
  if (violation.place == kCone) return fmt::format("cone {}", violation.index);
  if (violation.place == kMatrix) return fmt::format("matrix inequality {}", violation.index);
  const std::vector<std::string>& names = violation.place == kRow ? program.row_names : program.variable_names;
  const char* kind = violation.place == kRow ? "row" : "variable";
  if (names.empty() || names[violation.index].empty()) return fmt::format("{} {}", kind, violation.index);
  return fmt::format("{} '{}'", kind, excerpt(names[violation.index]));
}

}  // namespace thw
