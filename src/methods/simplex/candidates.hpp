// The selection step of CHUZR and CHUZC: it finds the item with the largest merit, which is its squared violation
// divided by its pricing weight. Only the items whose merit exceeds a cutoff are kept in a list, so a choice among very
// many items costs little. The list is refilled from all items when it runs empty.
#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace thw {

class PricingCandidates {
 public:
  explicit PricingCandidates(size_t count) : weights(count, 1), squares_(count), listed_(count), list_(count + 1) {}

  // Must be called after each change of an item's violation or weight. An item with violation 0 is not a candidate.
  void set(int item, double violation) {
    const double square = squares_[item] = violation * violation;
    const bool is_large = square > cutoff_ * weights[item];
    const bool enters = is_large & (listed_[item] == 0);
    list_[count_] = item;
    count_ += enters;
    listed_[item] |= enters;
  }

  // Returns the item with the largest merit, or -1 if no item is violated.
  int best();

  std::vector<double> weights;

 private:
  int scan();
  void trim();

  std::vector<double> squares_;
  // The flags are not chars, because a store to a char may alias anything and would force the compiler to reload every
  // array.
  std::vector<std::uint16_t> listed_;
  std::vector<int> list_;
  size_t count_ = 0;
  double cutoff_ = 0;
  std::vector<std::pair<double, int>> ranking_;
};

}  // namespace thw
