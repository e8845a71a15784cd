#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace thw {

// Entries below this are taken for rounding errors, and are dropped.
inline constexpr double kDropTolerance = 1e-14;

// A dense array with the list of its nonzero indices. Each nonzero is listed exactly once.
class SparseVector {
 public:
  explicit SparseVector(size_t size) : values_(size), indices_(size + 1) {}

  double operator[](int i) const { return values_[i]; }
  std::span<const int> nonzeros() const { return {indices_.data(), count_}; }
  size_t size() const { return values_.size(); }

  void clear() {
    // Above a quarter of nonzeros, filling the whole array is faster than following the list.
    if (4 * count_ > values_.size()) {
      std::fill(values_.begin(), values_.end(), 0.0);
    } else {
      for (const int i : nonzeros()) values_[i] = 0;
    }
    count_ = 0;
  }

  // Sets an entry that is zero so far.
  void push(int i, double value) {
    values_[i] = value;
    indices_[count_++] = i;
  }

  // Adds to an entry. A sum that cancels keeps a tiny value, so that its index is not listed a second time.
  void add(int i, double value) {
    indices_[count_] = i;
    count_ += values_[i] == 0 ? 1 : 0;
    const double sum = values_[i] + value;
    values_[i] = sum == 0 ? 1e-100 : sum;
  }

  // Calls take(i, value) for each nonzero, and leaves the vector empty.
  template <class Take>
  void drain(const Take& take) {
    for (const int i : nonzeros()) {
      take(i, values_[i]);
      values_[i] = 0;
    }
    count_ = 0;
  }

  double squared_norm() const {
    double sum = 0;
    for (const int i : nonzeros()) sum += values_[i] * values_[i];
    return sum;
  }

 private:
  std::vector<double> values_;
  std::vector<int> indices_;
  size_t count_ = 0;
};

}  // namespace thw
