#pragma once

#include <algorithm>
#include <stdexcept>
#include <thalweg/cpp/dataset.hpp>

#include "cli/commands.hpp"

namespace thalweg::cli {

// Returns the name in lower case and without .gz, so that its extension can be compared.
inline std::string plain_name(std::string name) {
  std::transform(name.begin(), name.end(), name.begin(),
                 [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  return name;
}

// The flag --format decides, and otherwise the extension does.
inline bool is_table(const DataArguments& data) {
  if (data.format == "csv" || data.format == "libsvm") return data.format == "csv";
  if (!data.format.empty()) throw std::runtime_error("--format is csv or libsvm, not '" + data.format + "'");
  const std::string name = plain_name(data.file);
  return name.ends_with(".csv") || name.ends_with(".tsv") || data.label.has_value();
}

inline Dataset read_labelled_table(const DataArguments& data) {
  Dataset table = Dataset::read_csv(data.file, data.label, data.features);
  if (!table.names("label").empty()) return table;
  throw std::runtime_error(data.file + " has no column '" + data.label.value_or("") + "' beside its features");
}

}  // namespace thalweg::cli
