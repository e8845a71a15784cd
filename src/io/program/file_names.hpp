// The names under which variables and rows are written to a file. Each gets one, and all are distinct and legal in the
// format.
#pragma once

#include <unordered_map>

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

struct NameRules {
  std::string_view format;  // Warnings call the format by this name.
  // This returns a legal name unchanged, and turns any other into a similar legal one.
  std::string (*legalize)(std::string_view name);
  size_t longest = std::string::npos;
};

struct FileNames {
  std::vector<std::string> variables;
  std::vector<std::string> rows;
  std::string objective;
  size_t changed = 0;
};

// Variable 3 is called x3 if it has no name, and row 3 is called r3. A warning counts the changed and invented names.
FileNames file_names(const Program& program, const NameRules& rules, Warnings& warnings);

// Returns the names for a solution file, in which any name is legal.
FileNames plain_names(const Program& program);

// These are the rules of free MPS.
extern const NameRules kFreeMpsNames;

// Looks names up by views into `names`, which must outlive it.
class NameIndex {
 public:
  explicit NameIndex(const std::vector<std::string>& names);
  std::optional<size_t> find(std::string_view name) const;

 private:
  std::unordered_map<std::string_view, size_t> places_;
};

}  // namespace thw
