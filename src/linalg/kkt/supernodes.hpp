// A supernode is a run of consecutive columns of L that have the same rows, and is stored as a dense panel. Runs with
// nearly the same rows are amalgamated, at the price of some stored zeros (Ashcraft and Grimes, 1989).
#pragma once

#include "linalg/kkt/elimination.hpp"

namespace thw {

struct Supernode {
  int first;
  int width;
  // The first `width` rows are the supernode's own columns.
  int height;
  size_t rows_begin;
  size_t values_begin;
};

// The rows of the supernode `source` from `first_row` on update a later supernode. The first `count` of them are
// columns of that target.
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
  // The parent of a root is -1.
  std::vector<int> parents;
  std::vector<int> rows;
  // These are sorted by their target.
  std::vector<PanelUpdate> updates;
  std::vector<size_t> update_starts;
  // This gives the position of each entry of the pattern among the values of the panels.
  std::vector<size_t> positions;
  size_t value_count = 0;
  int tallest = 0;
};

}  // namespace thw
