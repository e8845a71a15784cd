#include "methods/integer/cuts/cut_pool.hpp"

namespace thw::integer {
namespace {

// A cut is kept only if its efficacy exceeds kLeastEfficacy plus kLeastRelativeEfficacy times its right-hand side.
constexpr double kLeastEfficacy = 1e-4;
constexpr double kLeastRelativeEfficacy = 1e-9;
// A coefficient below this fraction of the largest is removed, and the cut is relaxed to make up for it.
constexpr double kLeastRelativeCoefficient = 1e-6;
// Below this fraction a coefficient is a rounding error, and is removed even if its variable has no bound.
constexpr double kCoefficientNoise = 1e-13;
// Coefficients are tightened only if the largest violation exceeds this fraction of the largest of them.
constexpr double kLeastRelativeExcess = 1e-4;
// Two cuts are not selected together if the cosine of their angle exceeds this.
constexpr double kLargestParallelism = 0.7;
// A cut leaves the pool after this many rounds in which it was not tight.
constexpr int kLongestAge = 10;
// A cut may have this many terms, plus this percentage of the columns.
constexpr size_t kBaseCutLength = 50;
constexpr size_t kCutLengthPercent = 15;
// This is added to the squared norm in the score of a cut, to keep it positive.
constexpr double kLeastSquaredNorm = 1e-6;

double largest_of(const Cut& cut) {
  double largest = 0;
  for (const SparseEntry& term : cut.terms) largest = std::max(largest, std::abs(term.value));
  return largest;
}

double product(const Cut& cut, ConstVector x) {
  double sum = 0;
  for (const auto& [j, value] : cut.terms) sum += value * x[j];
  return sum;
}

}  // namespace

CutPool::CutPool(const Mip& mip, const Domain& domain)
    : mip_(mip), domain_(domain), longest_(kBaseCutLength + mip.integer.size() * kCutLengthPercent / 100) {}

// Replaces each small or fixed term by its minimum. Returns false if one of them is unbounded.
bool CutPool::drop_small_terms(Cut& cut) const {
  const double largest = largest_of(cut);
  std::erase_if(cut.terms, [&](const SparseEntry& term) {
    const auto [j, value] = term;
    if (std::abs(value) > kLeastRelativeCoefficient * largest && !domain_.is_fixed(j)) return false;
    const double bound = value > 0 ? domain_.lower(j) : domain_.upper(j);
    if (std::isfinite(bound) || std::abs(value) > kCoefficientNoise * largest) cut.rhs -= value * bound;
    return true;
  });
  return std::isfinite(cut.rhs);
}

// Applies coefficient tightening as presolve does: no integer variable needs a coefficient above the largest violation.
void CutPool::tighten_coefficients(Cut& cut) const {
  const auto worst_bound = [&](const SparseEntry& t) {
    return t.value > 0 ? domain_.upper(t.index) : domain_.lower(t.index);
  };
  double excess = -cut.rhs;
  for (const SparseEntry& term : cut.terms) excess += term.value * worst_bound(term);
  if (!(excess > kLeastRelativeExcess * largest_of(cut))) return;
  for (SparseEntry& term : cut.terms) {
    if (!mip_.is_integer(term.index) || std::abs(term.value) <= excess) continue;
    const double smaller = std::copysign(excess, term.value);
    cut.rhs -= (term.value - smaller) * worst_bound(term);
    term.value = smaller;
  }
}

double CutPool::add(std::vector<SparseEntry> terms, double rhs, ConstVector x) {
  Cut cut{std::move(terms), rhs};
  if (!drop_small_terms(cut) || cut.terms.empty() || cut.terms.size() > longest_) return 0;
  tighten_coefficients(cut);
  const double scale = std::ldexp(1.0, -std::ilogb(largest_of(cut)));
  cut.rhs *= scale;
  for (SparseEntry& term : cut.terms) {
    term.value *= scale;
    cut.norm += term.value * term.value;
  }
  cut.norm = std::sqrt(cut.norm);
  const double efficacy = (product(cut, x) - cut.rhs) / cut.norm;
  if (!(efficacy > kLeastEfficacy + kLeastRelativeEfficacy * std::abs(cut.rhs))) return 0;
  if (const std::vector<double>* optimum = domain_.contained_optimum()) {
    if (!is_within_rounding(product(cut, *optimum) - cut.rhs, std::abs(cut.rhs))) fail_optimum_cut_off("a cut");
  }
  std::sort(cut.terms.begin(), cut.terms.end(),
            [](const SparseEntry& a, const SparseEntry& b) { return a.index < b.index; });
  cuts_.push_back(std::move(cut));
  return efficacy;
}

std::vector<const Cut*> CutPool::select(ConstVector x, size_t most) {
  std::erase_if(cuts_, [](const Cut& cut) { return cut.age > kLongestAge; });
  std::vector<std::pair<double, Cut*>> violated;
  for (Cut& cut : cuts_) {
    const double violation = product(cut, x) - cut.rhs;
    cut.age = std::abs(violation) < kSimplexTolerance ? 0 : cut.age + 1;
    if (violation <= kLeastEfficacy * cut.norm) continue;
    // A term at the bound that it pushes against does not weaken the cut, so the score leaves it out of the norm. It
    // does slow the relaxation, so the score falls with the number of terms.
    double squares = kLeastSquaredNorm;
    for (const auto& [j, value] : cut.terms) {
      if (value > 0 ? x[j] > domain_.lower(j) + kIntegerTolerance : x[j] < domain_.upper(j) - kIntegerTolerance)
        squares += value * value;
    }
    violated.emplace_back(violation / std::sqrt(squares * std::sqrt(static_cast<double>(cut.terms.size()))), &cut);
  }
  std::sort(violated.begin(), violated.end(), std::greater{});
  std::vector<const Cut*> chosen;
  std::vector<double> dense(x.size());
  for (const auto& entry : violated) {
    Cut* const cut = entry.second;
    if (chosen.size() == most) break;
    for (const auto& [j, value] : cut->terms) dense[j] = value / cut->norm;
    const auto is_parallel = [&](const Cut* other) {
      return product(*other, dense) > kLargestParallelism * other->norm;
    };
    if (std::ranges::none_of(chosen, is_parallel)) chosen.push_back(cut);
    for (const SparseEntry& term : cut->terms) dense[term.index] = 0;
  }
  return chosen;
}

}  // namespace thw::integer
