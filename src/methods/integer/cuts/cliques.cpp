// Clique cuts. The conflict graph comes from the implications of probing. Each clique is grown greedily among the
// fractional literals, in order of their values, and is then extended by literals whose value is 0.
#include <bitset>
#include <set>

#include "methods/integer/cuts/separators.hpp"

namespace thw::integer {
namespace {

// The conflict graph is a bit matrix over at most this many literals.
constexpr size_t kMostLiterals = 1024;
// A clique gives a cut only if the values of its literals add up to this much more than 1.
constexpr double kLeastViolation = 0.02;
// Extending the cliques may take this much work of propagation, and an implication that is read counts as this much.
constexpr int64_t kCliqueWork = 1'000'000;
constexpr int64_t kWorkPerImplication = 10;

class CliqueSeparator {
 public:
  CliqueSeparator(Subproblem& problem, Probing& probing)
      : problem_(problem), probing_(probing), work_limit_(problem.domain.work() + kCliqueWork) {
    for (const auto& [j, value] : problem.fractional) {
      if (problem.domain.is_binary(j)) literals_.insert(literals_.end(), {2 * j, 2 * j + 1});
    }
    std::ranges::stable_sort(literals_, [&](Literal a, Literal b) { return lp_value(a) > lp_value(b); });
    literals_.resize(std::min(literals_.size(), kMostLiterals));
    std::vector<int> places(2 * problem.mip.integer.size(), -1);
    for (size_t k = 0; k < literals_.size(); ++k) places[literals_[k]] = static_cast<int>(k);
    conflicts_.resize(literals_.size());
    for (size_t k = 0; k < literals_.size(); ++k) {
      for (const Literal other : excluded_by(literals_[k])) {
        if (places[other] >= 0) conflicts_[k][places[other]] = conflicts_[places[other]][k] = true;
      }
    }
  }

  bool separate(CutPool& pool) {
    std::set<std::vector<Literal>> seen;
    for (size_t first = 0; first < literals_.size(); ++first) {
      std::vector<Literal> clique{literals_[first]};
      double sum = lp_value(literals_[first]);
      std::bitset<kMostLiterals> candidates = conflicts_[first];
      for (size_t k = 0; k < literals_.size(); ++k) {
        if (!candidates[k]) continue;
        candidates &= conflicts_[k];
        clique.push_back(literals_[k]);
        sum += lp_value(literals_[k]);
      }
      std::sort(clique.begin(), clique.end());
      if (sum < 1 + kLeastViolation || !seen.insert(clique).second) continue;
      if (!extend_clique(clique, pool.longest())) return false;
      add_cut(clique, pool);
    }
    return true;
  }

 private:
  double lp_value(Literal literal) const {
    const double x = problem_.lp.x()[literal / 2];
    return literal % 2 == 1 ? x - problem_.domain.lower(literal / 2) : problem_.domain.upper(literal / 2) - x;
  }

  // Returns the sorted literals that conflict with this one. A variable that has become binary since the probing may
  // have an implied bound that excludes nothing.
  std::vector<Literal> excluded_by(Literal literal) const {
    std::vector<Literal> excluded;
    for (const BoundChange& implied : probing_.implied_by(literal)) {
      if (problem_.domain.is_binary(implied.column) && problem_.domain.is_tighter(implied))
        excluded.push_back(2 * implied.column + (implied.upper ? 1 : 0));
    }
    return excluded;
  }

  bool extend_clique(std::vector<Literal>& clique, size_t longest) {
    std::vector<Literal> candidates = excluded_by(clique[0]);
    const auto narrow = [&](Literal literal) {
      const std::vector<Literal> excluded = excluded_by(literal);
      work_ += std::ssize(excluded);
      std::erase_if(candidates, [&](Literal c) { return !std::binary_search(excluded.begin(), excluded.end(), c); });
    };
    for (size_t k = 1; k < clique.size(); ++k) narrow(clique[k]);
    while (!candidates.empty() && clique.size() < longest &&
           problem_.domain.work() + kWorkPerImplication * work_ < work_limit_) {
      const auto cheapest = std::min_element(candidates.begin(), candidates.end(), [&](Literal a, Literal b) {
        return std::abs(problem_.lp.reduced_cost(a / 2)) < std::abs(problem_.lp.reduced_cost(b / 2));
      });
      clique.push_back(*cheapest);
      if (!probing_.probe(clique.back() / 2)) return false;
      narrow(clique.back());
    }
    return true;
  }

  // A variable that probing has fixed in the meantime is left out, since its bounds no longer show its two values.
  void add_cut(const std::vector<Literal>& clique, CutPool& pool) const {
    std::vector<SparseEntry> terms;
    double rhs = 1;
    for (const Literal literal : clique) {
      const int j = literal / 2;
      if (!problem_.domain.is_binary(j)) continue;
      if (std::ranges::any_of(terms, [&](const SparseEntry& term) { return term.index == j; })) continue;
      terms.push_back({j, literal % 2 == 1 ? 1.0 : -1.0});
      rhs += literal % 2 == 1 ? problem_.domain.lower(j) : -problem_.domain.upper(j);
    }
    pool.add(std::move(terms), rhs, problem_.lp.x());
  }

  Subproblem& problem_;
  Probing& probing_;
  int64_t work_limit_;
  int64_t work_ = 0;
  std::vector<Literal> literals_;  // They are sorted by decreasing value.
  std::vector<std::bitset<kMostLiterals>> conflicts_;
};

}  // namespace

bool separate_cliques(Subproblem& problem, Probing& probing, CutPool& pool) {
  return CliqueSeparator(problem, probing).separate(pool);
}

}  // namespace thw::integer
