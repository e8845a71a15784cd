#include "methods/integer/node_queue.hpp"

namespace thw::integer {
namespace {

// Best-estimate selection looks at this many nodes, so that it needs no second heap.
constexpr size_t kSampleSize = 50;
// The allocator adds about this many bytes to a NodeWarmStart and its two lists.
constexpr size_t kAllocationOverhead = 48;

Node take_last(std::vector<Node>& nodes) {
  THW_INVARIANT(!nodes.empty());
  Node node = std::move(nodes.back());
  nodes.pop_back();
  return node;
}

bool is_later(const Node& a, const Node& b) {
  return std::pair(a.bound, a.estimate_gain) > std::pair(b.bound, b.estimate_gain);
}

}  // namespace

NodeWarmStart::NodeWarmStart(std::span<const BoundChange> found, std::span<const int> packed_basis, size_t& total_bytes)
    : deductions(found.begin(), found.end()),
      basis(packed_basis.begin(), packed_basis.end()),
      total_bytes_(total_bytes) {
  total_bytes_ += bytes();
}

size_t NodeWarmStart::bytes() const {
  return sizeof(NodeWarmStart) + kAllocationOverhead + std::span(deductions).size_bytes() +
         std::span(basis).size_bytes();
}

bool NodeWarmStart::record_child_visit() {
  if (++visits_ < 2) return true;
  total_bytes_ -= std::span(basis).size_bytes();
  basis = std::vector<int>();
  return !deductions.empty();
}

// The ancestors are released in a loop, since recursive destruction of a long chain would overflow the stack.
InnerNode::~InnerNode() {
  while (parent.use_count() == 1) parent = std::shared_ptr<InnerNode>(std::move(parent->parent));
}

double NodeQueue::least_bound() const {
  double least = heap_.empty() ? kInfinity : heap_.front().bound;
  // Bounds only rise along a plunge, so the bottom of the stack has the least.
  if (!plunge_.empty()) least = std::min(least, plunge_.front().bound);
  return least;
}

bool NodeQueue::can_plunge(double limit) {
  while (!plunge_.empty() && plunge_.back().bound >= limit) {
    heap_.push_back(take_last(plunge_));
    std::push_heap(heap_.begin(), heap_.end(), is_later);
  }
  return !plunge_.empty();
}

Node NodeQueue::pop_newest() { return take_last(plunge_); }

Node NodeQueue::pop_best_bound() {
  THW_INVARIANT(plunge_.empty() && !heap_.empty());
  std::pop_heap(heap_.begin(), heap_.end(), is_later);
  return take_last(heap_);
}

Node NodeQueue::pop_best_estimate(double limit, Random& random) {
  const auto estimate = [&](size_t k) { return heap_[k].bound + heap_[k].estimate_gain; };
  size_t best = 0;
  for (size_t draw = 0; draw < std::min(kSampleSize, heap_.size()); ++draw) {
    const size_t k = heap_.size() <= kSampleSize ? draw : random.below(heap_.size());
    if (heap_[k].bound < limit && estimate(k) < estimate(best)) best = k;
  }
  // The chosen node is swapped up to the top. Its ancestors each move down one level, which keeps the rest a heap.
  for (; best > 0; best = (best - 1) / 2) std::swap(heap_[best], heap_[(best - 1) / 2]);
  return pop_best_bound();
}

void NodeQueue::prune(double cutoff) {
  for (std::vector<Node>* list : {&plunge_, &heap_})
    std::erase_if(*list, [&](const Node& node) { return node.bound > cutoff; });
  std::make_heap(heap_.begin(), heap_.end(), is_later);
}

}  // namespace thw::integer
