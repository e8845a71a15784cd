#include "linalg/kkt/supernodes.hpp"

#include <numeric>

#include "base/error.hpp"
#include "base/interrupts.hpp"

namespace thw {
namespace {

// A run that is cut becomes panels of this width.
constexpr int kCutWidth = 128;

// A run is amalgamated with that of its child if the zeros that must then be stored stay a small fraction of the panel.
// Narrow panels gain most from being wider, so they may have more.
bool should_amalgamate(double width, double height, double nonzeros) {
  const double stored = width * (height - (width - 1) / 2);
  const double allowed_zeros = width <= 16 ? 0.3 : width <= 48 ? 0.12 : 0.04;
  return stored - nonzeros <= allowed_zeros * stored;
}

std::vector<Supernode> partition(const EliminationOrder& order) {
  const int n = static_cast<int>(order.size());
  const int sparse = static_cast<int>(order.first_dense);
  std::vector<Supernode> nodes;
  double run_nonzeros = 0;
  for (int first = 0, last = 0; first < n; first = ++last) {
    // The inner loop extends the run from `first` to `last` while the columns have the same rows.
    double nonzeros = order.counts[first] + 1;
    while (last + 1 != sparse && order.parent[last] == last + 1 && order.counts[last] == order.counts[last + 1] + 1)
      nonzeros += order.counts[++last] + 1;
    Supernode node{first, last + 1 - first, order.counts[first] + 1, 0, 0};
    if (first > 0 && first != sparse && order.parent[first - 1] == first &&
        should_amalgamate(nodes.back().width + node.width, nodes.back().width + node.height, run_nonzeros + nonzeros)) {
      nodes.back().height = nodes.back().width + node.height;
      nodes.back().width += node.width;
      run_nonzeros += nonzeros;
    } else {
      nodes.push_back(node);
      run_nonzeros = nonzeros;
    }
  }
  return nodes;
}

// A panel also stores the unused triangle above its diagonal. Where that is much of the panel, the run is cut into
// narrower panels, which share its list of rows.
std::vector<Supernode> cut_wide_runs(const std::vector<Supernode>& runs, size_t first_dense) {
  std::vector<Supernode> nodes;
  nodes.reserve(runs.size());
  for (const Supernode& run : runs) {
    const bool is_cut = 2 * run.width > run.height && static_cast<size_t>(run.first) < first_dense;
    const int width = is_cut ? kCutWidth : run.width;
    for (int done = 0; done < run.width; done += width)
      nodes.push_back(
          {run.first + done, std::min(width, run.width - done), run.height - done, run.rows_begin + done, 0});
  }
  return nodes;
}

std::vector<int> owners_of_columns(const std::vector<Supernode>& nodes) {
  std::vector<int> owner;
  for (size_t k = 0; k < nodes.size(); ++k) owner.insert(owner.end(), nodes[k].width, static_cast<int>(k));
  return owner;
}

// Calls visit(target, update) for each stretch of a supernode's rows that lies in one later supernode.
template <class Visit>
void for_each_update(const Supernodes& all, const std::vector<int>& owner, const Visit& visit) {
  for (size_t source = 0; source < all.nodes.size(); ++source) {
    const Supernode& node = all.nodes[source];
    const int* rows = all.rows_of(node);
    for (int first = node.width, end = first; first < node.height; first = end) {
      while (end < node.height && owner[rows[end]] == owner[rows[first]]) ++end;
      visit(owner[rows[first]], PanelUpdate{static_cast<int>(source), first, end - first});
    }
  }
}

}  // namespace

Supernodes::Supernodes(const QuasiDefinitePattern& pattern, const EliminationOrder& order, WideRuns wide_runs)
    : positions(pattern.entries.size()) {
  std::vector<Supernode> runs = partition(order);
  size_t row_count = 0;
  for (Supernode& run : runs) {
    run.rows_begin = std::exchange(row_count, row_count + run.height);
    tallest = std::max(tallest, run.height);
  }
  nodes = wide_runs == WideRuns::kCut ? cut_wide_runs(runs, order.first_dense) : runs;
  for (Supernode& node : nodes)
    node.values_begin = std::exchange(value_count, value_count + size_t{1} * node.height * node.width);
  const std::vector<int> run_of = owners_of_columns(runs);
  const std::vector<int> owner = owners_of_columns(nodes);
  // Each row is appended to the runs on the paths from its entries up the tree, so the rows of every run are sorted.
  rows.resize(row_count);
  const Adjacency matrix_rows = order.adjacency(pattern, true);
  std::vector<int> filled(runs.size());
  std::vector<int> reached(runs.size(), -1);
  for (int row = 0; row < static_cast<int>(order.size()); ++row) {
    const auto enter = [&](int k) {
      reached[k] = row;
      rows[runs[k].rows_begin + filled[k]++] = row;
    };
    if (row % 256 == 255) check_interrupts();
    enter(run_of[row]);
    for (const auto& [column, entry] : matrix_rows.of(row)) {
      const int own = run_of[column];
      for (int k = own; reached[k] != row; k = run_of[order.parent[runs[k].first + runs[k].width - 1]]) enter(k);
      const Supernode& node = nodes[owner[column]];
      const int local_row = filled[own] - 1 - (node.first - runs[own].first);
      positions[entry] = node.values_begin + size_t{1} * (column - node.first) * node.height + local_row;
    }
  }
  for (size_t k = 0; k < runs.size(); ++k) THW_INVARIANT(filled[k] == runs[k].height);
  for (const Supernode& node : nodes)
    parents.push_back(node.height > node.width ? owner[rows_of(node)[node.width]] : -1);
  update_starts.resize(nodes.size() + 2);
  for_each_update(*this, owner, [&](int target, PanelUpdate) { ++update_starts[target + 2]; });
  std::partial_sum(update_starts.begin(), update_starts.end(), update_starts.begin());
  updates.resize(update_starts.back());
  for_each_update(*this, owner, [&](int target, PanelUpdate update) { updates[update_starts[target + 1]++] = update; });
}

}  // namespace thw
