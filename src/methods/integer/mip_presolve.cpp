#include "methods/integer/mip_presolve.hpp"

#include <numeric>

#include "methods/integer/known_optimum.hpp"
#include "methods/integer/strengthen.hpp"
#include "methods/presolve/presolve.hpp"

namespace thw::integer {
namespace {

// Presolve ends after this many rounds, or after one that makes at most one change per kRowsPerChange rows.
constexpr int kMostRounds = 8;
constexpr int kRowsPerChange = 100;

}  // namespace

void MipPresolve::run_lp_presolve(Mip& mip, std::vector<int>& origins) {
  const double objective = known_objective(mip);
  auto [lp, postsolve] = presolve(mip.lp, {.integer = mip.integer}, [] {});
  stages_.push_back({std::move(postsolve), mip.integer.size()});
  const Postsolve& stack = stages_.back().postsolve;
  const std::span<const int> kept(stack.kept.data(), lp.variables());
  keep_only(mip.integer, kept);
  keep_only(origins, kept);
  if (mip.known_optimum) keep_only(*mip.known_optimum, kept);
  mip.constant += stack.constant;
  mip.by_rows = transpose(lp.columns, lp.rows());
  mip.lp = std::move(lp);
  mip.is_presolved = true;
  require_known_optimum(mip, objective, "the removal of rows and columns in presolve");
}

std::optional<Mip> MipPresolve::apply(Mip mip, Host& host, std::vector<int>& origins) {
  origins.resize(mip.integer.size());
  std::iota(origins.begin(), origins.end(), 0);
  for (int j = 0; j < mip.columns(); ++j) {
    if (mip.lp.lower[j] > mip.lp.upper[j]) return {};
  }
  run_lp_presolve(mip, origins);
  for (int round = 0; round < kMostRounds && !host.is_interrupted(); ++round) {
    const std::optional<int> changes = strengthen(mip, [&] { return host.is_interrupted(); });
    if (!changes) return {};
    require_known_optimum(mip, kInfinity, "the strengthening of rows in presolve");
    if (*changes > 0) run_lp_presolve(mip, origins);
    if (kRowsPerChange * *changes <= mip.rows()) break;
  }
  const double objective = known_objective(mip);
  mark_implied_integers(mip);
  require_known_optimum(mip, objective, "an implied integer variable");
  return mip;
}

std::vector<double> MipPresolve::restore(ConstVector x) const {
  std::vector<double> values(x.begin(), x.end());
  for (size_t k = stages_.size(); k-- > 0;) {
    THW_INVARIANT(k == 0 || stages_[k].original_columns <= stages_[k - 1].original_columns);
    const size_t size = stages_[k].postsolve.kept.size();
    values.resize(size);
    values = stages_[k].postsolve.restore({values, std::vector<double>(size), std::vector<BasisStatus>(size)}).values;
    values.resize(stages_[k].original_columns);
  }
  return values;
}

}  // namespace thw::integer
