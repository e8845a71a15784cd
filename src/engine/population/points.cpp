#include "engine/population/points.hpp"

#include <cmath>

#include "base/buffer.hpp"

namespace thw::population {

void Points::require_room(size_t count) const { require_memory_for(checked_product(count, dimension_)); }

void Points::rank(std::vector<size_t>& order) const {
  order.resize(size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](size_t a, size_t b) { return values_[a] < values_[b] || (values_[a] == values_[b] && a < b); });
}

void Points::persist(Archive& archive, const std::string& name, size_t least, size_t most) {
  archive.list(name, entries_, dimension_);
  archive.list(name + "_values", values_, 1);
  archive.require_valid(size() >= least && size() <= most && entries_.size() == size() * dimension_ &&
                            std::all_of(values_.begin(), values_.end(), [](double v) { return v > -kInfinity; }),
                        name);
}

}  // namespace thw::population
