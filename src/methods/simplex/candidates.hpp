// Finds the item with the largest squared violation for its weight. Only those above a cutoff are kept in a list, so
// that a choice among very many costs little.
#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace thw {

class Candidates {
 public:
  explicit Candidates(size_t count) : weights(count, 1), squares_(count), listed_(count), list_(count + 1) {}

  // To be called after each change of an item's violation or weight. 0 is no candidate.
  void set(int item, double violation) {
    const double square = squares_[item] = violation * violation;
    const bool is_large = square > cutoff_ * weights[item];
    const bool enters = is_large & (listed_[item] == 0);
    list_[count_] = item;
    count_ += enters;
    listed_[item] |= enters;
  }

  // -1 if there is none.
  int best();

  std::vector<double> weights;

 private:
  int scan();
  void trim();

  std::vector<double> squares_;
  // Not char, which would make the compiler reload every array after each store.
  std::vector<std::uint16_t> listed_;
  std::vector<int> list_;
  size_t count_ = 0;
  double cutoff_ = 0;
  std::vector<std::pair<double, int>> ranking_;
};

}  // namespace thw
