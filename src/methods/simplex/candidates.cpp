#include "methods/simplex/candidates.hpp"

#include <cmath>

namespace thw {

// Returns the best listed item, and drops the items whose merit has fallen below the cutoff.
int PricingCandidates::scan() {
  int best = -1;
  double best_merit = 0;
  size_t kept = 0;
  // The cutoff is lowered by a rounding margin, so that items which tie with it stay.
  const double cutoff = cutoff_ * (1 - 1e-9);
  for (size_t k = 0; k < count_; ++k) {
    const int item = list_[kept] = list_[k];
    const bool stays = squares_[item] > cutoff * weights[item];
    kept += stays;
    listed_[item] = stays;
    if (stays && squares_[item] > best_merit * weights[item]) {
      best = item;
      best_merit = squares_[item] / weights[item];
    }
  }
  count_ = kept;
  return best;
}

// A list of k items costs k per choice, and must be refilled from all n items about every k choices. The best length is
// therefore of the order of sqrt(n). The list may grow to four times that length before it is trimmed.
void PricingCandidates::trim() {
  const size_t keep = 32 + 2 * static_cast<size_t>(std::sqrt(static_cast<double>(squares_.size())));
  if (count_ < 4 * keep) return;
  ranking_.clear();
  for (const int item : std::span(list_).first(count_)) {
    ranking_.emplace_back(-squares_[item] / weights[item], item);
    listed_[item] = 0;
  }
  std::nth_element(ranking_.begin(), ranking_.begin() + static_cast<std::ptrdiff_t>(keep), ranking_.end());
  cutoff_ = -ranking_[keep].first;
  for (count_ = 0; count_ < keep; ++count_) listed_[list_[count_] = ranking_[count_].second] = 1;
}

int PricingCandidates::best() {
  int item = scan();
  if (item < 0 && cutoff_ > 0) {
    cutoff_ = 0;
    for (int k = 0; k < static_cast<int>(squares_.size()); ++k) {
      list_[count_] = k;
      count_ += squares_[k] > 0 && listed_[k] == 0;
    }
    item = scan();
  }
  trim();
  return item;
}

}  // namespace thw
