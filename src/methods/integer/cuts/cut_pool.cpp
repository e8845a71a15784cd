#include "methods/integer/cuts/cut_pool.hpp"

namespace thw::integer {
namespace {

constexpr double kLeastEfficacy = 1e-4;
// Of the largest coefficient.
constexpr double kSmallestShare = 1e-6;
constexpr double kMostParallel = 0.7;
// The rounds that a cut stays without being chosen.
constexpr int kLongestAge = 10;

double largest_of(const Cut& cut) {
  double largest = 0;
  for (const Term& term : cut.terms) largest = std::max(largest, std::abs(term.value));
  return largest;
}

double product(const Cut& cut, ConstVector x) {
  double sum = 0;
  for (const auto& [j, value] : cut.terms) sum += value * x[j];
  return sum;
}

}  // namespace

CutPool::CutPool(const Mip& mip, const Domain& domain)
    : mip_(mip), domain_(domain), longest_(50 + mip.integer.size() * 15 / 100) {}

// Each is replaced by its least value. False if one has none.
bool CutPool::drop_small_terms(Cut& cut) const {
  const double largest = largest_of(cut);
  std::erase_if(cut.terms, [&](const Term& term) {
    const auto [j, value] = term;
    if (std::abs(value) > kSmallestShare * largest && !domain_.is_fixed(j)) return false;
    const double bound = value > 0 ? domain_.lower(j) : domain_.upper(j);
    if (std::isfinite(bound) || std::abs(value) > 1e-13 * largest) cut.limit -= value * bound;
    return true;
  });
  return std::isfinite(cut.limit);
}

// As in presolve: no integer variable needs a coefficient above the greatest violation.
void CutPool::tighten_coefficients(Cut& cut) const {
  const auto worst_bound = [&](const Term& t) {
    return t.value > 0 ? domain_.upper(t.column) : domain_.lower(t.column);
  };
  double excess = -cut.limit;
  for (const Term& term : cut.terms) excess += term.value * worst_bound(term);
  if (!(excess > 1e-4 * largest_of(cut))) return;
  for (Term& term : cut.terms) {
    if (!mip_.is_integer(term.column) || std::abs(term.value) <= excess) continue;
    const double smaller = std::copysign(excess, term.value);
    cut.limit -= (term.value - smaller) * worst_bound(term);
    term.value = smaller;
  }
}

double CutPool::add(std::vector<Term> terms, double limit, ConstVector x) {
  Cut cut{std::move(terms), limit};
  if (!drop_small_terms(cut) || cut.terms.empty() || cut.terms.size() > longest_) return 0;
  tighten_coefficients(cut);
  const double scale = std::ldexp(1.0, -std::ilogb(largest_of(cut)));
  cut.limit *= scale;
  for (Term& term : cut.terms) {
    term.value *= scale;
    cut.norm += term.value * term.value;
  }
  cut.norm = std::sqrt(cut.norm);
  const double efficacy = (product(cut, x) - cut.limit) / cut.norm;
  if (!(efficacy > kLeastEfficacy + 1e-9 * std::abs(cut.limit))) return 0;
  if (const std::vector<double>* optimum = domain_.held_optimum()) {
    if (!is_within_rounding(product(cut, *optimum) - cut.limit, std::abs(cut.limit))) fail_cut_off("a cut");
  }
  std::sort(cut.terms.begin(), cut.terms.end(), [](const Term& a, const Term& b) { return a.column < b.column; });
  cuts_.push_back(std::move(cut));
  return efficacy;
}

std::vector<const Cut*> CutPool::select(ConstVector x, size_t most) {
  std::erase_if(cuts_, [](const Cut& cut) { return cut.age > kLongestAge; });
  std::vector<std::pair<double, Cut*>> violated;
  for (Cut& cut : cuts_) {
    const double violation = product(cut, x) - cut.limit;
    cut.age = std::abs(violation) < 1e-7 ? 0 : cut.age + 1;
    if (violation <= kLeastEfficacy * cut.norm) continue;
    // Terms that rest on the bound which they push against do not blunt a cut, but they do slow the relaxation.
    double squares = 1e-6;
    for (const auto& [j, value] : cut.terms) {
      if (value > 0 ? x[j] > domain_.lower(j) + kIntegrality : x[j] < domain_.upper(j) - kIntegrality)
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
    const auto is_parallel = [&](const Cut* other) { return product(*other, dense) > kMostParallel * other->norm; };
    if (std::none_of(chosen.begin(), chosen.end(), is_parallel)) chosen.push_back(cut);
    for (const Term& term : cut->terms) dense[term.column] = 0;
  }
  return chosen;
}

}  // namespace thw::integer
