#include "methods/composite/active_set.hpp"

#include "kernels/vector.hpp"

namespace thw::composite {
namespace {

// The vertices may take 48 MB, or the memory of this many dense vectors if that is more. The plain variant only reports
// them, so it gets the second limit alone, which keeps its steps linear in n.
constexpr size_t kMaxEntries = size_t{1} << 22;
constexpr size_t kMaxVectors = 16;
// The extreme points of a curved set never recur, so only this many are kept.
constexpr size_t kMaxCurved = 64;

}  // namespace

ActiveSet::ActiveSet(ConstVector start, bool of_polytope, Variant variant)
    : dimension_(start.size()),
      of_polytope_(of_polytope),
      max_entries_(std::max(variant == Variant::kPlain ? 0 : kMaxEntries, kMaxVectors * dimension_)),
      atoms_{{nonzeros_of(start), 1}} {}

size_t ActiveSet::find_or_add(const Vertex& vertex, double cost) {
  for (size_t k = 0; k < atoms_.size(); ++k) {
    if (atoms_[k].cost == cost && atoms_[k].vertex == vertex) return k;
  }
  atoms_.push_back({vertex, 0, 0, cost});
  return atoms_.size() - 1;
}

void ActiveSet::plan_toward(size_t to, ConstVector x, Segment& segment) {
  for (Atom& atom : atoms_) atom.planned = 0;
  atoms_[to].planned = 1;
  segment.longest = 1;
  kernels::scale(-1, x, segment.direction);
  add_vertex(1, atoms_[to].vertex, segment.direction);
}

void ActiveSet::plan_away(size_t from, ConstVector x, Segment& segment) {
  atoms_[from].planned = 0;
  double others = 0;
  for (const Atom& atom : atoms_) others += atom.planned;
  for (Atom& atom : atoms_) atom.planned /= others;
  segment.longest = atoms_[from].weight / others;
  segment.direction.assign(x);
  add_vertex(-1, atoms_[from].vertex, segment.direction);
  kernels::scale(segment.longest, segment.direction, segment.direction);
}

void ActiveSet::plan_pair(size_t from, size_t to, Segment& segment) {
  segment.longest = std::exchange(atoms_[from].planned, 0);
  atoms_[to].planned += segment.longest;
  segment.direction.fill(0);
  add_vertex(segment.longest, atoms_[to].vertex, segment.direction);
  add_vertex(-segment.longest, atoms_[from].vertex, segment.direction);
}

void ActiveSet::plan(Variant variant, ConstVector x, ConstVector gradient, const Vertex& toward, Segment& segment) {
  drop_zero_weights();
  THW_INVARIANT(!atoms_.empty());
  size_t worst = 0;
  size_t best = 0;
  for (size_t k = 0; k < atoms_.size(); ++k) {
    atoms_[k].planned = atoms_[k].weight;
    atoms_[k].cost = dot(gradient, atoms_[k].vertex);
    if (atoms_[k].cost > atoms_[worst].cost) worst = k;
    if (atoms_[k].cost < atoms_[best].cost) best = k;
  }
  const double current_cost = kernels::dot(gradient, x);
  const double lowest = dot(gradient, toward);
  const double highest = atoms_[worst].cost;
  if (variant == Variant::kAway && atoms_.size() > 1 && highest - current_cost > current_cost - lowest) {
    plan_away(worst, x, segment);
  } else if (variant == Variant::kBlended && worst != best && highest - atoms_[best].cost >= current_cost - lowest) {
    plan_pair(worst, best, segment);
  } else if (variant == Variant::kPairwise) {
    plan_pair(worst, find_or_add(toward, lowest), segment);
  } else {
    plan_toward(find_or_add(toward, lowest), x, segment);
  }
  // The end point is rebuilt from nonnegative weights, so it has exact zeros and never leaves the region.
  segment.end.fill(0);
  for (const Atom& atom : atoms_) {
    if (atom.planned > 0) add_vertex(atom.planned, atom.vertex, segment.end);
  }
}

void ActiveSet::drop_zero_weights() {
  std::erase_if(atoms_, [](const Atom& atom) { return atom.weight <= 0; });
}

void ActiveSet::advance(double step) {
  double total = 0;
  for (Atom& atom : atoms_) {
    atom.weight = step == 1 ? atom.planned : atom.weight + step * (atom.planned - atom.weight);
    total += atom.weight;
  }
  for (Atom& atom : atoms_) atom.weight /= total;
  drop_zero_weights();
  merge_if_large();
}

// Replaces the lighter half of the atoms by their weighted mean, which is also a point of the region.
void ActiveSet::merge_if_large() {
  size_t entries = 0;
  for (const Atom& atom : atoms_) entries += atom.vertex.values.size();
  if (entries <= max_entries_ && (of_polytope_ || size() <= kMaxCurved)) return;
  std::stable_sort(atoms_.begin(), atoms_.end(), [](const Atom& a, const Atom& b) { return a.weight > b.weight; });
  const size_t kept = size() / 2;
  double weight = 0;
  for (size_t k = kept; k < size(); ++k) weight += atoms_[k].weight;
  Buffer mean(dimension_);
  for (size_t k = kept; k < size(); ++k) add_vertex(atoms_[k].weight / weight, atoms_[k].vertex, mean);
  atoms_.resize(kept);
  atoms_.push_back({nonzeros_of(mean), weight});
}

void ActiveSet::report(Result& result) const {
  std::vector<double> weights;
  std::vector<double> starts{0};
  std::vector<double> indices;
  std::vector<double> values;
  for (const Atom& atom : atoms_) {
    if (atom.weight <= 0) continue;
    weights.push_back(atom.weight);
    indices.insert(indices.end(), atom.vertex.indices.begin(), atom.vertex.indices.end());
    values.insert(values.end(), atom.vertex.values.begin(), atom.vertex.values.end());
    starts.push_back(static_cast<double>(values.size()));
  }
  result.set("vertices.weights", std::move(weights));
  result.set("vertices.starts", std::move(starts));
  result.set("vertices.indices", std::move(indices));
  result.set("vertices.values", std::move(values));
}

}  // namespace thw::composite
