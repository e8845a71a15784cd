// Points stores points of one dimension one after another, with their values. No value is NaN: a point that is outside
// the domain, or not yet evaluated, has the value infinity.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "base/archive.hpp"
#include "base/error.hpp"

namespace thw::population {

inline void copy(ConstVector from, Vector to) { std::copy(from.begin(), from.end(), to.begin()); }

class Points {
 public:
  explicit Points(size_t dimension, size_t count = 0) : dimension_(dimension) { resize(count); }

  size_t size() const { return values_.size(); }
  void resize(size_t count) {
    if (count == size()) return;
    if (count * dimension_ > entries_.capacity()) require_room(count);
    entries_.resize(count * dimension_);
    values_.resize(count, kInfinity);
  }

  Vector operator[](size_t k) { return {entries_.data() + k * dimension_, dimension_}; }
  ConstVector operator[](size_t k) const { return {entries_.data() + k * dimension_, dimension_}; }
  Vector entries() { return entries_; }
  double& value(size_t k) { return values_[k]; }
  double value(size_t k) const { return values_[k]; }
  Vector values() { return values_; }
  ConstVector values() const { return values_; }

  void set(size_t k, ConstVector x, double value) {
    copy(x, (*this)[k]);
    values_[k] = value;
  }
  void take(size_t k, const Points& from, size_t source) { set(k, from[source], from.value(source)); }

  size_t best() const {
    return static_cast<size_t>(std::min_element(values_.begin(), values_.end()) - values_.begin());
  }
  size_t worst() const {
    return static_cast<size_t>(std::max_element(values_.begin(), values_.end()) - values_.begin());
  }
  // Writes the indices from best to worst. Among equal values the earlier point comes first.
  void rank(std::vector<size_t>& order) const;

  // When they are loaded, the number of points must lie in this range.
  void persist(Archive& archive, const std::string& name, size_t least, size_t most);

 private:
  void require_room(size_t count) const;

  size_t dimension_;
  std::vector<double> entries_;
  std::vector<double> values_;
};

}  // namespace thw::population
