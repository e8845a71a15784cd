// Runs of columns of L that share their rows, and so are stored as dense panels.
#pragma once

#include "linalg/kkt/elimination.hpp"

namespace thw {

struct Supernode {
  int first;
  int width;
  int height;  // its own columns count as its first rows
  size_t rows_begin;
  size_t values_begin;
};

// The rows of an earlier supernode from `first_row` on change a later one. `count` of them are columns of that.
struct PanelUpdate {
  int source;
  int first_row;
  int count;
};

struct Supernodes {
  enum class WideRuns { kCut, kWhole };

  Supernodes(const QuasiDefinitePattern& pattern, const EliminationOrder& order, WideRuns wide_runs = WideRuns::kCut);

  const int* rows_of(const Supernode& node) const { return rows.data() + node.rows_begin; }

  std::vector<Supernode> nodes;
  std::vector<int> rows;
  std::vector<PanelUpdate> updates;  // by their target
  std::vector<size_t> update_starts;
  // Where each entry of the pattern lies among the panels' values.
  std::vector<size_t> places;
  size_t value_count = 0;
  int tallest = 0;
};

}  // namespace thw
