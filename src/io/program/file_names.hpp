// The names under which a program's parts stand in a file: one for each, all distinct, and legal in the format.
#pragma once

#include <unordered_map>

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

struct NameRules {
  std::string_view format;  // for warnings
  // Gives a legal name back as it is, and else one that resembles it.
  std::string (*legalize)(std::string_view name);
  size_t longest = std::string::npos;
};

struct FileNames {
  std::vector<std::string> variables;
  std::vector<std::string> rows;
  std::string objective;
  size_t changed = 0;
};

// Variable 3 without a name is x3, and row 3 is r3. Every name that is changed or made up is counted in a warning.
FileNames file_names(const Program& program, const NameRules& rules, Warnings& warnings);

// The names in a solution file, which can hold any.
FileNames plain_names(const Program& program);

// The names in free MPS.
extern const NameRules kFreeMpsNames;

// Views `names`.
class NameIndex {
 public:
  explicit NameIndex(const std::vector<std::string>& names);
  std::optional<size_t> find(std::string_view name) const;

 private:
  std::unordered_map<std::string_view, size_t> places_;
};

}  // namespace thw
