// Pseudocosts: for each variable and direction, the mean gain of the dual bound per unit of change. The mean numbers of
// inferences and of cutoffs are kept too, for the hybrid branching score of Achterberg and Berthold (2009).
#pragma once

#include <array>

#include "methods/integer/domain.hpp"

namespace thw::integer {

class Pseudocosts {
 public:
  explicit Pseudocosts(int columns) : records_(columns) {}

  // Keeps the records of these columns only, after presolve has removed the others.
  void keep(std::span<const int> columns) { keep_only(records_, columns); }

  // Records that the dual bound rose by `gain` when the branching moved the variable by `distance`.
  void record_gain(const BoundChange& branch, double distance, double gain) {
    record(&Record::gain, branch, std::max(gain, 0.0) / std::max(distance, kIntegerTolerance));
  }
  void record_inferences(const BoundChange& branch, size_t count) {
    record(&Record::inferences, branch, static_cast<double>(count));
  }
  void record_cutoff(const BoundChange& branch, bool cut_off) { record(&Record::cutoffs, branch, cut_off ? 1 : 0); }

  double observations(int column) const {
    return std::min(records_[column][0].gain.count, records_[column][1].gain.count);
  }

  // Returns the expected gain of rounding a fractional value. A variable without observations uses the mean of all.
  double gain(int column, double value, bool down) const {
    const Mean& own = records_[column][down ? 1 : 0].gain;
    return (own.count > 0 ? own : all_.gain).value * (down ? value - std::floor(value) : std::ceil(value) - value);
  }

  // The product of the two gains decides. The inferences and cutoffs, each relative to its mean, break near ties.
  double score(int column, double down_gain, double up_gain) const {
    const auto merit = [](double own, const Mean& mean) { return own / (own + 2 * mean.value + kTieTolerance); };
    const auto& [up, down] = records_[column];
    const double least = kLeastRelativeGain * all_.gain.value + kLeastAbsoluteGain;
    return std::max(down_gain, least) * std::max(up_gain, least) *
           (1 + merit(2 * std::sqrt((down.inferences.value + 1) * (up.inferences.value + 1)), all_.inferences) +
            kCutoffWeight * merit(down.cutoffs.value + up.cutoffs.value, all_.cutoffs));
  }

 private:
  // Each gain in the product has this floor, so that a gain of 0 in one child does not hide the other.
  static constexpr double kLeastRelativeGain = 1e-6;
  static constexpr double kLeastAbsoluteGain = 1e-8;
  // The cutoffs have this weight in the score, where the inferences have 1.
  static constexpr double kCutoffWeight = 0.3;

  struct Mean {
    void add(double sample) { value += (sample - value) / ++count; }
    double value = 0;
    double count = 0;
  };
  struct Record {
    Mean gain;
    Mean inferences;
    Mean cutoffs;
  };

  void record(Mean Record::*kind, const BoundChange& branch, double sample) {
    (records_[branch.column][branch.upper ? 1 : 0].*kind).add(sample);
    (all_.*kind).add(sample);
  }

  std::vector<std::array<Record, 2>> records_;  // The up branch comes first.
  Record all_;
};

}  // namespace thw::integer
