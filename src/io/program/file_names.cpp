#include "io/program/file_names.hpp"

#include <unordered_set>

#include "base/names.hpp"
#include "base/utf8.hpp"

namespace thw {
namespace {

class Namer {
 public:
  explicit Namer(const NameRules& rules) : rules_(rules) {}

  // The names that can stay are claimed first, so that no new name displaces them.
  std::vector<std::string> assign(const std::vector<std::string>& given, const std::string& prefix) {
    std::vector<std::string> names(given.size());
    taken_.clear();
    for (size_t i = 0; i < given.size(); ++i) {
      if (!given[i].empty() && fitted(given[i]) == given[i] && taken_.insert(given[i]).second) names[i] = given[i];
    }
    for (size_t i = 0; i < given.size(); ++i) {
      if (!names[i].empty()) continue;
      names[i] = unused(fitted(given[i].empty() ? prefix + std::to_string(i) : given[i]));
      if (given[i].empty()) {
        ++invented;
      } else if (++changed == 1) {
        first_change = fmt::format("'{}' is written as '{}'", excerpt(given[i]), excerpt(names[i]));
      }
    }
    return names;
  }

  size_t changed = 0;
  size_t invented = 0;
  std::string first_change;

 private:
  std::string fitted(std::string_view name) const {
    return std::string(trimmed(utf8_prefix(rules_.legalize(utf8_prefix(name, rules_.longest)), rules_.longest)));
  }

  std::string unused(const std::string& stem) {
    std::string name = stem;
    while (!taken_.insert(name).second) {
      const std::string suffix = fmt::format("_{}", ++suffixes_);
      require(suffix.size() <= rules_.longest, "{} has too few names for this model", rules_.format);
      name = std::string(utf8_prefix(stem, rules_.longest - suffix.size())) + suffix;
    }
    return name;
  }

  const NameRules& rules_;
  std::unordered_set<std::string> taken_;
  size_t suffixes_ = 0;
};

std::string free_mps_name(std::string_view name) {
  std::string legal(is_word(name, "'marker'") ? "marker" : name);
  std::ranges::replace_if(legal, is_blank, '_');
  return legal;
}

}  // namespace

const NameRules kFreeMpsNames{"free MPS", free_mps_name};

FileNames file_names(const Program& program, const NameRules& rules, Warnings& warnings) {
  Namer namer(rules);
  FileNames names{program.variable_names, program.row_names};
  names.variables.resize(program.variables());
  names.variables = namer.assign(names.variables, "x");
  // The objective is named as one more row.
  names.rows.resize(program.rows());
  const auto is_free = [&](const char* name) { return std::count(names.rows.begin(), names.rows.end(), name) == 0; };
  names.rows.push_back(program.objective_name.empty() && is_free("obj") ? "obj" : program.objective_name);
  names.rows = namer.assign(names.rows, "r");
  names.objective = std::move(names.rows.back());
  names.rows.pop_back();
  names.changed = namer.changed;
  if (namer.changed > 0) {
    warnings.push_back(fmt::format("names that are repeated, or that {} cannot hold, are changed ({} in all): {}",
                                   rules.format, namer.changed, namer.first_change));
  }
  if (namer.invented > 0) {
    warnings.push_back(fmt::format("variables and rows without a name ({} in all) are named by position, as x0 and r0",
                                   namer.invented));
  }
  return names;
}

FileNames plain_names(const Program& program) {
  Warnings ignored;
  return file_names(program, {"a solution file", [](std::string_view name) { return std::string(name); }}, ignored);
}

NameIndex::NameIndex(const std::vector<std::string>& names) : places_(names.size()) {
  for (size_t i = 0; i < names.size(); ++i) places_.try_emplace(names[i], i);
}

std::optional<size_t> NameIndex::find(std::string_view name) const {
  const auto found = places_.find(name);
  return found == places_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace thw
