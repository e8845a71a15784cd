// Mixed-integer rounding (MIR). Let b = capacity / divisor have the fractional part f, and let a = weight / divisor. An
// integer item gets the weight floor(a) + max(0, frac(a) - f) / (1 - f), a continuous item gets a / (1 - f), and the
// capacity becomes floor(b).
#include <algorithm>
#include <cmath>
#include <tuple>

#include "methods/integer/cuts/knapsack.hpp"

namespace thw::integer {
namespace {

// The fractional part f is too uncertain if it is nearer to 0, and 1 / (1 - f) is too large if f is nearer to 1.
constexpr double kLeastFraction = 0.01;
constexpr double kLeastFractionToOne = 1e-3;
// The fractional part of a larger b has too few correct digits, and so has b after complementing a wider range.
constexpr double kLargestMirRhs = 1e7;
constexpr double kLargestComplementedRange = 1e6;
// The search tries this many weights as divisors, and the complements of this many items.
constexpr size_t kMostDivisors = 8;
constexpr size_t kMostComplements = 10;
// A value must exceed this to count as off its bound, and a weight must exceed it to serve as a divisor.
constexpr double kAboveBound = 1e-6;
// A candidate needs this violation, and must beat the best efficacy so far by this factor.
constexpr double kLeastMirViolation = 1e-5;
constexpr double kLeastEfficacyGain = 1.001;

class MirFunction {
 public:
  MirFunction(double capacity, double divisor)
      : scale_(1 / divisor),
        rhs_(std::floor(capacity * scale_)),
        fraction_(capacity * scale_ - rhs_),
        stretch_(1 / (1 - fraction_)) {}

  bool is_safe() const {
    return fraction_ >= kLeastFraction && fraction_ <= 1 - kLeastFractionToOne && std::abs(rhs_) < kLargestMirRhs;
  }
  double rhs() const { return rhs_; }
  double of_continuous(double weight) const { return weight * scale_ * stretch_; }
  double of_integer(double weight) const {
    const double down = std::floor(weight * scale_);
    return down + std::max(0.0, weight * scale_ - down - fraction_) * stretch_;
  }

 private:
  double scale_;
  double rhs_;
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

  // Returns whether this divisor gives a more efficacious cut than any before, and keeps it if so. Items at 0 are left
  // out of the norm, as they are of the violation.
  bool improves(double candidate) {
    const MirFunction rounding(knapsack_.capacity, candidate);
    if (!rounding.is_safe()) return false;
    double violation = rounding.of_continuous(continuous_sum_) - rounding.rhs();
    double squares = rounding.of_continuous(rounding.of_continuous(continuous_squares_));
    for (const Item* item : inside_) {
      const double weight = rounding.of_integer(item->weight);
      violation += weight * item->value;
      squares += weight * weight;
    }
    if (!(violation > kLeastMirViolation && violation > kLeastEfficacyGain * efficacy_ * std::sqrt(squares)))
      return false;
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

bool make_mir_cut(Knapsack& knapsack) {
  std::vector<Item*> inside;
  for (Item& item : knapsack.integer) {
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
    const auto is_same = [&](double other) { return std::abs(other - size) <= kTieTolerance * size; };
    if (size > kAboveBound && divisors.size() <= kMostDivisors && std::ranges::none_of(divisors, is_same))
      divisors.push_back(size);
  }
  divisors.push_back(largest + 1);
  for (const double divisor : divisors) search.improves(divisor);
  const double first = search.divisor;
  if (first == 0) return false;
  for (const double factor : {0.5, 0.25, 0.125}) search.improves(factor * first);
  for (Item* item : std::span(inside).first(std::min(inside.size(), kMostComplements))) {
    if (item->range > kLargestComplementedRange) continue;
    const std::pair before(*item, knapsack.capacity);
    knapsack.complement(*item);
    if (!search.improves(search.divisor)) std::tie(*item, knapsack.capacity) = before;
  }

  const MirFunction rounding(knapsack.capacity, search.divisor);
  for (Item& item : knapsack.integer) item.weight = rounding.of_integer(item.weight);
  for (Item& item : knapsack.continuous) item.weight = rounding.of_continuous(item.weight);
  knapsack.capacity = rounding.rhs();
  return true;
}

}  // namespace thw::integer
