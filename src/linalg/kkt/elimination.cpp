#include "linalg/kkt/elimination.hpp"

#include <amd.h>

#include <numeric>

#include "base/error.hpp"
#include "base/interrupts.hpp"

namespace thw {
namespace {

// Returns the sparse nodes in AMD's order, followed by the dense nodes.
std::vector<int> minimum_degree_order(const QuasiDefinitePattern& pattern) {
  const size_t n = pattern.order();
  if (n == pattern.dense_nodes.size()) return pattern.dense_nodes;
  std::vector<char> is_dense(n);
  for (const int node : pattern.dense_nodes) is_dense[node] = 1;
  std::vector<int> starts(n + 2);
  for (const auto& [row, col] : pattern.entries) ++starts[row + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> indices(pattern.entries.size() + 1);
  for (const auto& [row, col] : pattern.entries) indices[starts[row + 1]++] = col;
  std::vector<int> order(n);
  if (amd_order(static_cast<int>(n), starts.data(), indices.data(), order.data(), nullptr, nullptr) < AMD_OK) {
    fail(ErrorCode::kMemory, "the ordering of the KKT matrix does not fit in memory");
  }
  std::erase_if(order, [&](int node) { return is_dense[node] != 0; });
  order.insert(order.end(), pattern.dense_nodes.begin(), pattern.dense_nodes.end());
  return order;
}

std::vector<int> inverse(const std::vector<int>& permutation) {
  std::vector<int> result(permutation.size());
  for (size_t k = 0; k < permutation.size(); ++k) result[permutation[k]] = static_cast<int>(k);
  return result;
}

// Postorders the first `count` positions, and returns the new position of each. Among the children of a node, the one
// with the longest column comes last, where it can join its parent's supernode.
std::vector<int> postorder(const std::vector<int>& parent, const std::vector<int>& counts, int count) {
  std::vector<int> sizes(count, 1);
  std::vector<int> largest_child(count, -1);
  const auto is_root = [&](int k) { return parent[k] < 0 || parent[k] >= count; };
  for (int k = 0; k < count; ++k) {
    if (is_root(k)) continue;
    sizes[parent[k]] += sizes[k];
    if (largest_child[parent[k]] < 0 || counts[k] >= counts[largest_child[parent[k]]]) largest_child[parent[k]] = k;
  }
  std::vector<int> new_position(parent.size());
  std::iota(new_position.begin(), new_position.end(), 0);
  std::vector<int> free_end(count);
  for (int k = count - 1, roots_end = count; k >= 0; --k) {
    if (!is_root(k) && largest_child[parent[k]] == k) {
      new_position[k] = new_position[parent[k]] - 1;
    } else {
      int& end = is_root(k) ? roots_end : free_end[parent[k]];
      new_position[k] = end - 1;
      end -= sizes[k];
    }
    free_end[k] = new_position[k] - (largest_child[k] < 0 ? 0 : sizes[largest_child[k]]);
  }
  return new_position;
}

// The parent of a column is the first row below its diagonal in L (Liu, 1986).
std::vector<int> elimination_tree(const Adjacency& rows, int n) {
  std::vector<int> parent(n, -1);
  std::vector<int> ancestor(n, -1);
  for (int k = 0; k < n; ++k) {
    for (const Adjacency::Edge& edge : rows.of(k)) {
      for (int j = edge.position; j >= 0 && j != k; j = std::exchange(ancestor[j], k)) {
        if (ancestor[j] < 0) parent[j] = k;
      }
    }
  }
  return parent;
}

// Each row of L is a subtree of the elimination tree, and the count of a column is the number of row subtrees that
// contain it. A subtree adds 1 at each of its leaves and subtracts 1 at the least common ancestor of two successive
// leaves. The counts are then sums over descendants, and the time does not grow with the fill (Gilbert, Ng and Peyton,
// 1994).
std::vector<int> column_counts(const Adjacency& columns, const std::vector<int>& parent) {
  const int n = static_cast<int>(parent.size());
  std::vector<int> counts(n);
  const std::vector<int> number = postorder(parent, counts, n);
  std::vector<int> first_descendant = number;
  for (int j = 0; j < n; ++j) {
    if (parent[j] >= 0) first_descendant[parent[j]] = std::min(first_descendant[parent[j]], first_descendant[j]);
  }
  std::vector<int> last_leaf(n, -1);
  std::vector<int> representative(n);
  std::iota(representative.begin(), representative.end(), 0);
  for (const int j : inverse(number)) {
    counts[j] += first_descendant[j] == number[j] ? 1 : 0;
    for (const Adjacency::Edge& edge : columns.of(j)) {
      int ancestor = last_leaf[edge.position];
      if (ancestor >= 0 && number[ancestor] >= first_descendant[j]) continue;
      last_leaf[edge.position] = j;
      ++counts[j];
      if (ancestor < 0) continue;
      while (representative[ancestor] != ancestor)
        ancestor = representative[ancestor] = representative[representative[ancestor]];
      --counts[ancestor];
    }
    if (parent[j] < 0) continue;
    --counts[parent[j]];
    representative[j] = parent[j];
  }
  for (int j = 0; j < n; ++j) {
    if (parent[j] >= 0) counts[parent[j]] += counts[j];
    --counts[j];
  }
  return counts;
}

}  // namespace

Adjacency EliminationOrder::adjacency(const QuasiDefinitePattern& pattern, bool earlier) const {
  Adjacency result{std::vector<int>(size() + 2), std::vector<Adjacency::Edge>(pattern.entries.size())};
  const auto ends = [&](std::pair<int, int> entry) {
    const int first = position_of[entry.first];
    const int second = position_of[entry.second];
    return (first > second) == earlier ? std::pair(first, second) : std::pair(second, first);
  };
  for (const auto& entry : pattern.entries) ++result.starts[ends(entry).first + 2];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  for (size_t k = 0; k < pattern.entries.size(); ++k) {
    const auto [owner, other] = ends(pattern.entries[k]);
    result.edges[result.starts[owner + 1]++] = {other, static_cast<int>(k)};
  }
  return result;
}

EliminationOrder::EliminationOrder(const QuasiDefinitePattern& pattern)
    : first_dense(pattern.order() - pattern.dense_nodes.size()) {
  if (pattern.entries.size() + pattern.order() > std::numeric_limits<int>::max() / 3) {
    fail(ErrorCode::kMemory, "the KKT matrix has {} entries, which is too many to index", pattern.entries.size());
  }
  check_interrupts();
  node_at = minimum_degree_order(pattern);
  position_of = inverse(node_at);
  check_interrupts();
  parent = elimination_tree(adjacency(pattern, true), static_cast<int>(size()));
  counts = column_counts(adjacency(pattern, false), parent);
  const int n = static_cast<int>(size());
  const int sparse = static_cast<int>(first_dense);
  for (int k = sparse; k < n; ++k) {
    parent[k] = k + 1 < n ? k + 1 : -1;
    counts[k] = n - 1 - k;
  }
  const std::vector<int> new_position = postorder(parent, counts, sparse);
  const std::vector<int> old_parent = parent;
  const std::vector<int> old_counts = counts;
  for (int k = 0; k < n; ++k) {
    THW_INVARIANT(old_parent[k] < 0 || new_position[old_parent[k]] > new_position[k]);
    parent[new_position[k]] = old_parent[k] < 0 ? -1 : new_position[old_parent[k]];
    counts[new_position[k]] = old_counts[k];
    position_of[node_at[k]] = new_position[k];
    entries += old_counts[k];
    multiplications += 0.5 * old_counts[k] * (old_counts[k] + 1.0);
  }
  node_at = inverse(position_of);
}

}  // namespace thw
