// With b = capacity / divisor, and f its fraction, a weight a = weight / divisor becomes
// floor(a) + max(0, fraction(a) - f) / (1 - f), a continuous one a / (1 - f), and the capacity floor(b).
#include <algorithm>
#include <cmath>
#include <tuple>

#include "methods/integer/cuts/knapsack.hpp"

namespace thw::integer {
namespace {

// Nearer to a whole number, the fraction f is too uncertain, or multiplies too much.
constexpr double kLeastFraction = 0.01;
constexpr double kLeastRest = 1e-3;
constexpr size_t kMostDivisors = 8;
constexpr size_t kMostComplements = 10;
constexpr double kAboveBound = 1e-6;

class MixedRounding {
 public:
  MixedRounding(double capacity, double divisor)
      : scale_(1 / divisor),
        limit_(std::floor(capacity * scale_)),
        fraction_(capacity * scale_ - limit_),
        stretch_(1 / (1 - fraction_)) {}

  bool is_sound() const { return fraction_ >= kLeastFraction && fraction_ <= 1 - kLeastRest && std::abs(limit_) < 1e7; }
  double limit() const { return limit_; }
  double of_continuous(double weight) const { return weight * scale_ * stretch_; }
  double of_whole(double weight) const {
    const double down = std::floor(weight * scale_);
    return down + std::max(0.0, weight * scale_ - down - fraction_) * stretch_;
  }

 private:
  double scale_;
  double limit_;
  double fraction_;
  double stretch_;
};

class DivisorSearch {
 public:
  DivisorSearch(const Knapsack& knapsack, const std::vector<Item*>& inside) : knapsack_(knapsack), inside_(inside) {
    for (const Item& item : knapsack.continuous) {
      continuous_sum_ += item.weight * item.value;
      continuous_squares_ += item.weight * item.weight;
    }
  }

  // Whether it gives a deeper cut than any before. Items at 0 are left out of the depth, as they are of the violation.
  bool improves(double candidate) {
    const MixedRounding rounding(knapsack_.capacity, candidate);
    if (!rounding.is_sound()) return false;
    double violation = rounding.of_continuous(continuous_sum_) - rounding.limit();
    double squares = rounding.of_continuous(rounding.of_continuous(continuous_squares_));
    for (const Item* item : inside_) {
      const double weight = rounding.of_whole(item->weight);
      violation += weight * item->value;
      squares += weight * weight;
    }
    if (!(violation > 1e-5 && violation > 1.001 * efficacy_ * std::sqrt(squares))) return false;
    efficacy_ = violation / std::sqrt(squares);
    divisor = candidate;
    return true;
  }

  double divisor = 0;

 private:
  const Knapsack& knapsack_;
  const std::vector<Item*>& inside_;
  double continuous_sum_ = 0;
  double continuous_squares_ = 0;
  double efficacy_ = 0;
};

}  // namespace

bool round_knapsack(Knapsack& knapsack) {
  std::vector<Item*> inside;
  for (Item& item : knapsack.whole) {
    if (item.value > kAboveBound) inside.push_back(&item);
  }
  if (inside.empty()) return false;
  std::sort(inside.begin(), inside.end(), [](const Item* a, const Item* b) {
    return std::abs(a->weight) * a->value > std::abs(b->weight) * b->value;
  });
  DivisorSearch search(knapsack, inside);
  std::vector<double> divisors{1};
  double largest = 0;
  for (const Item* item : inside) {
    const double size = std::abs(item->weight);
    largest = std::max(largest, size);
    const auto is_same = [&](double other) { return std::abs(other - size) <= 1e-9 * size; };
    if (size > 1e-6 && divisors.size() <= kMostDivisors && std::none_of(divisors.begin(), divisors.end(), is_same))
      divisors.push_back(size);
  }
  divisors.push_back(largest + 1);
  for (const double divisor : divisors) search.improves(divisor);
  const double first = search.divisor;
  if (first == 0) return false;
  for (const double share : {0.5, 0.25, 0.125}) search.improves(share * first);
  for (Item* item : std::span(inside).first(std::min(inside.size(), kMostComplements))) {
    if (item->range > 1e6) continue;
    const std::pair before(*item, knapsack.capacity);
    knapsack.complement(*item);
    if (!search.improves(search.divisor)) std::tie(*item, knapsack.capacity) = before;
  }

  const MixedRounding rounding(knapsack.capacity, search.divisor);
  for (Item& item : knapsack.whole) item.weight = rounding.of_whole(item.weight);
  for (Item& item : knapsack.continuous) item.weight = rounding.of_continuous(item.weight);
  knapsack.capacity = rounding.limit();
  return true;
}

}  // namespace thw::integer
