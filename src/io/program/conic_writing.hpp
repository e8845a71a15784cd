// The helpers that the writers of CBF and SDPA share.
#pragma once

#include <fmt/format.h>

#include <iterator>

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

struct CountedLines {
  template <class... Args>
  void add(fmt::format_string<const Args&...> format, const Args&... arguments) {
    fmt::vformat_to(std::back_inserter(text), format, fmt::make_format_args(arguments...));
    text += '\n';
    ++count;
  }

  std::string text;
  size_t count = 0;
};

inline void warn_of_lost_names(const Program& program, std::string_view format, Warnings& warnings) {
  const auto has_name = [](const std::vector<std::string>& names) {
    return std::any_of(names.begin(), names.end(), [](const std::string& name) { return !name.empty(); });
  };
  if (has_name({program.name, program.objective_name}) || has_name(program.variable_names) ||
      has_name(program.row_names))
    warnings.push_back(fmt::format("{} has no names, so they are left out", format));
}

}  // namespace thw
