// The flow polytope holds the flows on a graph that meet given supplies and capacities. If there is one source or one
// sink, no capacity is below the total supply and no cycle has a negative cost, then the cheapest flow follows a
// shortest-path tree. Every other case is solved as a general polyhedron.
#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <vector>

#include "kernels/vector.hpp"
#include "methods/sets/catalog.hpp"
#include "methods/sets/polyhedron.hpp"
#include "model/sets/parts.hpp"

namespace thw::sets {
namespace {

// A PathTree sends flow from one root to each node with a demand, along a shortest path.
// Shortest paths come from one pass in topological order if the graph is acyclic, and from Dijkstra's algorithm
// otherwise.
class PathTree {
 public:
  // Arc k leads from node from[k] to node to[k]. The root's demand is not read.
  PathTree(std::vector<int32_t> from, std::vector<int32_t> to, int32_t root, std::vector<double> demands)
      : from_(std::move(from)),
        to_(std::move(to)),
        root_(root),
        demands_(std::move(demands)),
        starts_(demands_.size() + 1),
        arcs_(from_.size()) {
    demands_[root] = 0;
    for (const int32_t node : from_) ++starts_[node];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto arc = static_cast<int32_t>(from_.size()); arc-- > 0;) arcs_[--starts_[from_[arc]]] = arc;

    // Kahn's algorithm finds the topological order.
    std::vector<int32_t> entering(demands_.size());
    for (const int32_t node : to_) ++entering[node];
    for (int32_t node = 0; node < std::ssize(entering); ++node) {
      if (entering[node] == 0) order_.push_back(node);
    }
    for (size_t next = 0; next < order_.size(); ++next) {
      for (int32_t k = starts_[order_[next]]; k < starts_[order_[next] + 1]; ++k) {
        if (--entering[to_[arcs_[k]]] == 0) order_.push_back(to_[arcs_[k]]);
      }
    }
    if (order_.size() < demands_.size()) order_.clear();
  }

  // Returns whether route() works for these costs, which it does if the graph is acyclic or no cost is negative.
  bool handles(ConstVector cost) const {
    const bool sums_fit = std::isfinite(kernels::max_norm(cost) * static_cast<double>(demands_.size()));
    return sums_fit && (!order_.empty() || std::ranges::min(cost) >= 0);
  }

  // Writes the flow on each arc. Returns false if no path leads to some node with a demand.
  bool route(ConstVector cost, Vector flow) const {
    Search search(demands_.size());
    search.distance[root_] = 0;
    for (const int32_t node : order_) relax(node, cost, search);
    if (order_.empty()) search.open.emplace(0, root_);
    while (!search.open.empty()) {
      const auto [distance, node] = search.open.top();
      search.open.pop();
      if (distance == search.distance[node]) relax(node, cost, search);
    }

    // Demands accumulate from the deepest nodes upward. The order of the additions depends on the tree alone, so the
    // same vertex always gets the same bits.
    std::vector<int32_t> nodes(demands_.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::ranges::sort(nodes, {}, [&](int32_t node) { return std::pair(-search.depth[node], node); });
    std::vector<double> loads = demands_;
    kernels::fill(0, flow);
    for (const int32_t node : nodes) {
      if (node == root_ || loads[node] == 0) continue;
      const int32_t arc = search.last_arc[node];
      if (arc < 0) return false;
      THW_INVARIANT(to_[arc] == node);
      flow[arc] = loads[node];
      loads[from_[arc]] += loads[node];
    }
    return true;
  }

 private:
  struct Search {
    using Entry = std::pair<double, int32_t>;

    explicit Search(size_t nodes) : distance(nodes, kInfinity), last_arc(nodes, -1), depth(nodes) {}

    std::vector<double> distance;
    std::vector<int32_t> last_arc;
    std::vector<int32_t> depth;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  };

  void relax(int32_t node, ConstVector cost, Search& search) const {
    for (int32_t k = starts_[node]; k < starts_[node + 1]; ++k) {
      const int32_t arc = arcs_[k];
      const int32_t head = to_[arc];
      const double through = search.distance[node] + cost[arc];
      if (through >= search.distance[head]) continue;
      search.distance[head] = through;
      search.last_arc[head] = arc;
      search.depth[head] = search.depth[node] + 1;
      if (order_.empty()) search.open.emplace(through, head);
    }
  }

  std::vector<int32_t> from_;
  std::vector<int32_t> to_;
  int32_t root_;
  std::vector<double> demands_;
  // The arcs that leave node i are arcs_[starts_[i]] up to arcs_[starts_[i + 1]].
  std::vector<int32_t> starts_;
  std::vector<int32_t> arcs_;
  // Every arc leads forward in this order of the nodes. It is empty if there is a cycle.
  std::vector<int32_t> order_;
};

class FlowPolytope final : public Polyhedron {
 public:
  FlowPolytope(const Program& program, std::optional<PathTree> paths)
      : Polyhedron(program,
                   {.name = "flow polytope",
                    .projection = true,
                    .linear_minimization = true,
                    .polytope = true,
                    .bounded = true,
                    .diameter = kernels::norm(program.upper)},
                   kernels::max_norm(program.upper)),
        paths_(std::move(paths)) {}

  void minimize_linear(ConstVector cost, Vertex& out) const override {
    if (!paths_ || !paths_->handles(cost)) return Polyhedron::minimize_linear(cost, out);
    std::vector<double> flow(cost.size());
    paths_->route(cost, flow);
    gather_vertex(flow, out);
  }

 private:
  std::optional<PathTree> paths_;
};

std::vector<int32_t> checked_nodes(std::span<const int64_t> ends, size_t nodes, std::string_view name) {
  std::vector<int32_t> all(ends.size());
  for (size_t k = 0; k < ends.size(); ++k) {
    require(ends[k] >= 0 && static_cast<size_t>(ends[k]) < nodes,
            "{}[{}] is {}, but there are {} nodes, counted from 0", name, k, ends[k], nodes);
    all[k] = static_cast<int32_t>(ends[k]);
  }
  return all;
}

// Returns the node-arc incidence matrix, whose row for a node has 1 for the arcs that leave it and -1 for those that
// enter.
Compressed incidence(const std::vector<int32_t>& tails, const std::vector<int32_t>& heads, size_t nodes) {
  Compressed by_arcs;
  for (size_t k = 0; k < tails.size(); ++k) {
    if (tails[k] != heads[k]) {
      by_arcs.indices.insert(by_arcs.indices.end(), {tails[k], heads[k]});
      by_arcs.values.insert(by_arcs.values.end(), {1.0, -1.0});
    }
    by_arcs.end_line();
  }
  return transpose(by_arcs, nodes);
}

// The paths to a single sink are those from it in the reversed graph.
std::optional<PathTree> paths_of(ConstVector supplies, const std::vector<int32_t>& tails,
                                 const std::vector<int32_t>& heads) {
  for (const double sign : {1.0, -1.0}) {
    std::vector<double> demands(supplies.size());
    kernels::scale(-sign, supplies, demands);
    if (std::ranges::count_if(demands, [](double demand) { return demand < 0; }) > 1) continue;
    const auto root = static_cast<int32_t>(std::ranges::min_element(demands) - demands.begin());
    return PathTree(sign > 0 ? tails : heads, sign > 0 ? heads : tails, root, std::move(demands));
  }
  return std::nullopt;
}

}  // namespace

SetPtr flow_polytope(ConstVector supplies, std::span<const int64_t> tails, std::span<const int64_t> heads,
                     ConstVector capacities) {
  const size_t arcs = checked_set_dimension(tails.size());
  const size_t nodes = supplies.size();
  require(nodes < kLargestDimension, "a graph must have fewer than {} nodes, not {}", kLargestDimension, nodes);
  require_finite(supplies, "supplies");
  const std::vector<int32_t> from = checked_nodes(tails, nodes, "tails");
  const std::vector<int32_t> to = checked_nodes(heads, nodes, "heads");
  double total = 0;
  for (const double supply : supplies) total += std::max(supply, 0.0);
  require(total < kInfiniteBound, "the supply is {}, but must be below {}", total, kInfiniteBound);
  const double rounding = 4 * static_cast<double>(nodes) * kEpsilon * total;
  require(std::abs(kernels::sum(supplies)) <= rounding, "the supplies must add up to 0, not {}",
          kernels::sum(supplies));

  Program program{.cost = std::vector<double>(arcs),
                  .lower = std::vector<double>(arcs),
                  .upper = std::vector<double>(arcs, total),
                  .integer = std::vector<char>(arcs),
                  .row_lower = {supplies.begin(), supplies.end()},
                  .row_upper = {supplies.begin(), supplies.end()},
                  .matrix = incidence(from, to, nodes)};
  for (size_t k = 0; k < capacities.size(); ++k) {
    require(capacities[k] >= 0, "capacities[{}] must not be negative, but is {}", k, capacities[k]);
    if (capacities[k] < kInfiniteBound) program.upper[k] = capacities[k];
  }
  std::optional<PathTree> paths;
  if (std::ranges::min(program.upper) >= total) paths = paths_of(supplies, from, to);
  std::vector<double> flow(arcs);
  require(paths ? paths->route(program.cost, flow) : !minimize_on(program, program.cost).infeasible,
          "the flow polytope is empty: the arcs cannot carry the supplies to the demands");
  return std::make_shared<FlowPolytope>(program, std::move(paths));
}

}  // namespace thw::sets
