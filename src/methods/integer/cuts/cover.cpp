// Lifted cover cuts. Items at 1 in the relaxation are fixed there, and a minimal cover is chosen among the fractional
// items. Sequential lifting by dynamic programming then brings in the other fractional items, those at 1, and those at
// 0.
#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/integer/cuts/knapsack.hpp"

namespace thw::integer {
namespace {

// An item this near to 0 or 1 counts as being there, and the capacity is relaxed by this plus kCapacityMargin times
// itself.
constexpr double kCoverTolerance = 1e-6;
constexpr double kCapacityMargin = 1e-9;
// Lifting is abandoned if its table of sums grows beyond this length.
constexpr size_t kLargestSum = 1000;
// A cover cut must be violated by more than this.
constexpr double kLeastCoverViolation = 1e-4;

// An inequality with integer coefficients during lifting, with the least weight that reaches each sum of coefficients.
class Lifting {
 public:
  Lifting(size_t rhs, double capacity) : rhs_(rhs), capacity_(capacity) {}

  size_t rhs() const { return rhs_; }
  bool is_too_large() const { return least_weight_.size() > kLargestSum; }

  double include(double weight, size_t coefficient) {
    least_weight_.resize(least_weight_.size() + coefficient, kInfinity);
    for (size_t sum = least_weight_.size() - 1; coefficient > 0 && sum > 0; --sum)
      least_weight_[sum] = std::min(least_weight_[sum], least_weight_[sum - std::min(sum, coefficient)] + weight);
    return static_cast<double>(coefficient);
  }

  // Up-lifts an item that was fixed at 0. In the last stage the sums above the right-hand side no longer matter.
  double lift_up(double weight, bool is_last_stage) {
    if (is_last_stage) least_weight_.resize(std::min(least_weight_.size(), rhs_ + 1));
    return include(weight, rhs_ - std::min(rhs_, greatest_sum(capacity_ - weight)));
  }

  // Down-lifts an item that was fixed at 1.
  double lift_down(double weight) {
    const size_t before = std::exchange(rhs_, std::max(rhs_, greatest_sum(capacity_ += weight)));
    return include(weight, rhs_ - before);
  }

 private:
  size_t greatest_sum(double capacity) const {
    const auto first = least_weight_.begin() + 1;
    return static_cast<size_t>(std::upper_bound(first, least_weight_.end(), capacity) - first);
  }

  std::vector<double> least_weight_{0};
  size_t rhs_;
  double capacity_;
};

// Reduces the knapsack to binary items of positive weight, by fixing every other item where it takes the least
// capacity.
bool make_binary(Knapsack& knapsack) {
  for (const Item& item : knapsack.continuous) knapsack.capacity -= item.weight * item.range;
  knapsack.continuous.clear();
  std::erase_if(knapsack.integer, [&](Item& item) {
    if (item.weight < 0) knapsack.complement(item);
    return item.range != 1 || item.weight == 0;
  });
  return knapsack.capacity > 0 && knapsack.capacity < kInfinity;
}

}  // namespace

bool make_cover_cut(Knapsack& knapsack) {
  if (!make_binary(knapsack)) return false;
  std::vector<Item>& items = knapsack.integer;
  double capacity = knapsack.capacity * (1 + kCapacityMargin) + kCoverTolerance;
  const auto ones_end =
      std::partition(items.begin(), items.end(), [](const Item& i) { return i.value > 1 - kCoverTolerance; });
  const auto zeros = std::partition(ones_end, items.end(), [](const Item& i) { return i.value > kCoverTolerance; });
  std::sort(ones_end, zeros,
            [](const Item& a, const Item& b) { return std::pair(a.value, a.weight) > std::pair(b.value, b.weight); });
  for (auto item = items.begin(); item != ones_end; ++item) capacity -= item->weight;
  auto cover_end = ones_end;
  double excess = -capacity;
  while (cover_end != zeros && excess <= 0) excess += (cover_end++)->weight;
  if (capacity < 0 || excess <= 0) return false;
  // The cover is made minimal by removing items, those of least value first.
  for (auto item = cover_end; item-- != ones_end;) {
    if (item->weight >= excess) continue;
    excess -= item->weight;
    std::rotate(item, item + 1, cover_end--);
  }

  Lifting lifting(static_cast<size_t>(cover_end - ones_end) - 1, capacity);
  for (auto item = ones_end; item != cover_end; ++item) item->weight = lifting.include(item->weight, 1);
  // An item that does not fit beside those at 1 is lifted after them.
  const auto waiting = std::stable_partition(cover_end, zeros, [&](const Item& i) { return i.weight <= capacity; });
  for (auto item = cover_end; item != waiting && !lifting.is_too_large(); ++item)
    item->weight = lifting.lift_up(item->weight, false);
  for (auto item = items.begin(); item != ones_end && !lifting.is_too_large(); ++item)
    item->weight = lifting.lift_down(item->weight);
  if (lifting.is_too_large()) return false;
  std::sort(zeros, items.end(), [](const Item& a, const Item& b) { return a.weight > b.weight; });
  for (auto item = waiting; item != items.end(); ++item) item->weight = lifting.lift_up(item->weight, true);

  knapsack.capacity = static_cast<double>(lifting.rhs());
  double violation = -knapsack.capacity;
  for (const Item& item : items) violation += item.weight * item.value;
  return violation > kLeastCoverViolation;
}

}  // namespace thw::integer
