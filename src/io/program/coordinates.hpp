// The helpers that the readers and writers of CBF and SDPA share. Both formats declare sizes, and then list entries by
// index.
#pragma once

#include <fmt/format.h>

#include <iterator>

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

// Variables and rows take memory even when they are empty, so a file may declare only limits::kEmptyLines more of them
// than it has bytes.
class SizeBudget {
 public:
  explicit SizeBudget(const Document& document);
  // Refuses the file once the sizes add up to too much.
  void claim(int64_t size);

 private:
  const Document& document_;
  int64_t left_;
};

// Collects the entries of symmetric matrices, each of which may be given in either triangle.
class SymmetricEntries {
 public:
  explicit SymmetricEntries(Document& document) : document_(document) {}

  void add_matrix(size_t order) { matrices_.push_back({order, {}}); }
  int64_t count() const { return std::ssize(matrices_); }
  int64_t order(size_t matrix) const { return static_cast<int64_t>(matrices_[matrix].order); }
  // The indices must have been checked, and start at 0.
  void add(size_t matrix, int64_t variable, int64_t i, int64_t j, double value);

  // Refuses a position that was given twice: it could mean a sum, or a file with both triangles.
  std::vector<MatrixInequality> finish();

 private:
  struct Given {
    MatrixEntry entry;
    int64_t line;
  };
  struct Collected {
    size_t order;
    std::vector<Given> entries;
  };

  Document& document_;
  std::vector<Collected> matrices_;
};

// Returns a row bound as a Program stores it. `sign` is -1 for a lower bound and 1 for an upper bound.
double row_bound(Document& document, double value, double sign);

// Neither format has an end marker, so a missing final newline is the only sign of a file cut inside its last number.
void warn_of_missing_newline(Document& document);

// Collects lines of output and counts them, since a list is preceded by its length.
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
    return std::ranges::any_of(names, [](const std::string& name) { return !name.empty(); });
  };
  if (has_name({program.name, program.objective_name}) || has_name(program.variable_names) ||
      has_name(program.row_names))
    warnings.push_back(fmt::format("{} has no names, so they are left out", format));
}

}  // namespace thw
