// The choice of the rows to aggregate: rows of the simplex tableau for Gomory cuts, and the path heuristic of Marchand
// and Wolsey (2001) for MIR and cover cuts.
#include "methods/integer/cuts/separators.hpp"

namespace thw::integer {
namespace {

// A round tries this many tableau rows, of variables that are at least this far from an integer.
constexpr size_t kMostTableauRows = 200;
constexpr double kLeastGomoryFraction = 1e-3;
// A path aggregates at most this many rows.
constexpr int kLongestPath = 8;
// A tableau row with a larger weight is numerically unsafe, and is skipped.
constexpr double kLargestWeight = 1e6;
// A weight on a path must be within this many powers of ten of 1.
constexpr double kPathWeightDigits = 4;
// A row extends a path only if its slack is at most this fraction of the distance from its bound of the term it
// cancels.
constexpr double kLargestPathSlack = 0.1;
// The distance from a simple bound has this weight beside the distance from the closest bound.
constexpr double kSimpleBoundWeight = 1e-2;
// The length of a row has this weight beside its slack, so that it only breaks ties.
constexpr double kRowLengthWeight = 1e-6;
// The path separator checks for interrupts once in this many rows.
constexpr int kRowsPerInterruptCheck = 64;

// In one round each separator may visit this many terms, plus this many per matrix entry.
constexpr int64_t kBaseSeparatorWork = 60'000;
constexpr int64_t kSeparatorWorkPerEntry = 5;

int64_t work_per_round(const Mip& mip) {
  return kBaseSeparatorWork + kSeparatorWorkPerEntry * std::ssize(mip.by_rows.values);
}

class PathAggregator {
 public:
  PathAggregator(Subproblem& problem, AggregatedRow& cuts)
      : problem_(problem), model_(problem.lp.model()), cuts_(cuts), rows_(problem.mip.rows()) {}

  void follow_from(int row, int longest) {
    if (!is_promising(row)) return;
    cuts_.clear();
    cuts_.add_row(row, 1);
    cuts_.separate(true);
    for (int length = 1; length < longest && slack(row) < kIntegerTolerance && extend(); ++length) cuts_.separate(true);
  }

 private:
  double slack(int row) const { return cuts_.distance(model_.columns() + row); }

  // A flow that is at its variable bound but not at a simple bound is still worth cancelling, after all others.
  double bound_distance(int j) const {
    const double x = problem_.lp.x()[j];
    return cuts_.distance(j) + kSimpleBoundWeight * std::min({x - problem_.domain.lower(j),
                                                              problem_.domain.upper(j) - x, kLargestUsefulBound});
  }

  // A row is a promising start if it is not a variable bound, and has a fractional or interior variable that outweighs
  // its slack.
  bool is_promising(int row) const {
    if (cuts_.is_variable_bound(row)) return false;
    bool inside = false;
    double largest = 0;
    for_entries(model_.by_rows, row, [&](int j, double value) {
      const double x = problem_.lp.x()[j];
      const bool is_inside = model_.is_integer(j) ? !is_integral(x, kIntegerTolerance)
                                                  : x > problem_.domain.lower(j) && x < problem_.domain.upper(j);
      inside |= is_inside;
      if (is_inside) largest = std::max(largest, model_.is_integer(j) ? std::abs(value) : kInfinity);
    });
    return inside && slack(row) < largest;
  }

  // Cancels the continuous variable that is farthest from its bounds, using the tightest and then the shortest row.
  bool extend() {
    const SparseVector& sum = cuts_.sum();
    double farthest = kIntegerTolerance;
    SparseEntry step{-1, 0};
    for (const int j : sum.nonzeros()) {
      if (j >= model_.columns() || model_.is_integer(j) || std::abs(sum[j]) < kTieTolerance ||
          bound_distance(j) <= farthest)
        continue;
      double least = kInfinity;
      for_entries(model_.lp.columns, j, [&](int row, double value) {
        const double weight = -sum[j] / value;
        if (row >= rows_ || sum[model_.columns() + row] != 0 || cuts_.is_variable_bound(row) ||
            slack(row) > kLargestPathSlack * std::abs(value) * bound_distance(j) ||
            std::abs(std::log10(std::abs(weight))) > kPathWeightDigits)
          return;
        const auto length = static_cast<double>(model_.by_rows.line(row).size());
        const double penalty = slack(row) + kRowLengthWeight * length * (1 + problem_.random.uniform());
        if (penalty >= least) return;
        least = penalty;
        farthest = bound_distance(j);
        step = {row, weight};
      });
    }
    if (step.index >= 0) cuts_.add_row(step.index, step.value);
    return step.index >= 0;
  }

  Subproblem& problem_;
  const Mip& model_;
  AggregatedRow& cuts_;
  int rows_;  // This count excludes the cuts.
};

}  // namespace

void separate_gomory_cuts(Subproblem& problem, AggregatedRow& cuts) {
  std::vector<std::pair<double, int>> order;
  for (const auto& [j, value] : problem.fractional) {
    const double distance = std::abs(value - std::rint(value));
    if (distance > kLeastGomoryFraction) order.emplace_back(-distance * (1 + problem.random.uniform()), j);
  }
  std::sort(order.begin(), order.end());
  order.resize(std::min(order.size(), kMostTableauRows));
  const int64_t work_limit = cuts.work() + work_per_round(problem.mip);
  std::vector<SparseEntry> weights;
  for (const auto& [priority, j] : order) {
    problem.lp.basis_inverse_row(j, weights);
    std::erase_if(weights, [](const SparseEntry& weight) { return std::abs(weight.value) < kRelativeRoundingError; });
    if (std::ranges::any_of(weights, [](const SparseEntry& w) { return std::abs(w.value) > kLargestWeight; })) continue;
    cuts.clear();
    for (const auto& [row, weight] : weights) cuts.add_row(row, weight);
    cuts.separate(false);
    if (cuts.work() > work_limit) return;
  }
}

// Once the work of the round is spent, the remaining rows are tried alone, without aggregation.
void separate_path_cuts(Subproblem& problem, AggregatedRow& cuts) {
  PathAggregator paths(problem, cuts);
  const int64_t work_limit = cuts.work() + work_per_round(problem.mip);
  const int rows = problem.mip.rows();
  for (int k = 0, first = static_cast<int>(problem.random.below(rows + 1)); k < rows; ++k) {
    if (k % kRowsPerInterruptCheck == 0 && problem.host.is_interrupted()) return;
    paths.follow_from((first + k) % rows, cuts.work() < work_limit ? kLongestPath : 1);
  }
}

}  // namespace thw::integer
