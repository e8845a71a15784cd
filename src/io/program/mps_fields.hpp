// These functions split a data line of an MPS file into its six fields, by fixed columns or at blanks.
#pragma once

#include <array>

#include "base/function_ref.hpp"
#include "io/text/document.hpp"

namespace thw {

enum class MpsSection {
  kNone,
  kSense,
  kObjectiveName,
  kRows,
  kColumns,
  kRhs,
  kRanges,
  kBounds,
  kTriangle,
  kFullSquare
};

struct MpsFields {
  struct Pair {
    std::string_view name;
    std::string_view number;
  };

  std::string_view code;
  std::string_view owner;  // It names a row in ROWS, a set in RHS, RANGES and BOUNDS, and otherwise a column.
  std::array<Pair, 2> pairs;
};

// Tells whether a row or column has this name. A field that starts with '$' and is not a name begins a comment.
using IsName = FunctionRef<bool(std::string_view)>;

MpsFields fixed_fields(const Document& document, std::string_view line, IsName is_name);
MpsFields free_fields(const Document& document, std::string_view line, MpsSection section, IsName is_name);

inline bool bound_needs_value(std::string_view code) { return !is_any_word(code, {"fr", "mi", "pl", "bv"}); }

}  // namespace thw
