#include "model/expression/hessian_plan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace thw::expression {
namespace {

// Each limit is a constant plus a multiple of the tape's edges. The constants allow a dense Hessian of order 2,000, and
// a tenth of a second for an evaluation. Beyond them, products with the Hessian or quasi-Newton updates serve better.
constexpr double kFreeEntries = 2e6;
constexpr double kEntriesPerEdge = 30;
constexpr double kFreeProducts = 1e8;
constexpr double kProductsPerEdge = 500;

}  // namespace

std::optional<HessianPlan> HessianPlan::make(const Tape& tape, std::span<const CurvatureTerm> terms) {
  const auto edges = static_cast<double>(tape.operands.size());
  const double max_entries = kFreeEntries + kEntriesPerEdge * edges;
  std::vector<int32_t> operands;
  for (const CurvatureTerm& term : terms) operands.insert(operands.end(), {term.a, term.b});
  std::optional<GradientPlan> gradients = GradientPlan::make(tape, operands, max_entries);
  if (!gradients) return std::nullopt;
  double products = 0;
  double updates = 0;
  for (const CurvatureTerm& term : terms) {
    const auto a = static_cast<double>(gradients->entries_of(term.a).size());
    const auto b = static_cast<double>(gradients->entries_of(term.b).size());
    const double share = term.kind == CurvatureTerm::Kind::kAb ? 1 : 0.5;
    if (a * b / 2 > max_entries) return std::nullopt;
    products += share * a * b;
    updates += share * (a + b);
  }
  if (products > kFreeProducts + kProductsPerEdge * edges || updates > max_entries) return std::nullopt;
  HessianPlan plan(std::move(*gradients));
  plan.list_updates(tape.variables, terms);
  if (!plan.find_pattern(max_entries)) return std::nullopt;
  return plan;
}

void HessianPlan::list_updates(size_t variables, std::span<const CurvatureTerm> terms) {
  const std::vector<int32_t>& columns = gradients_.variables();
  // Each entry of the first gradient multiplies those entries of the second that fall in the lower triangle.
  const auto for_each_update = [&](const auto& visit) {
    const auto cross = [&](int32_t term, Range first, Range second) {
      size_t end = second.begin;
      for (size_t k = first.begin; k < first.end; ++k) {
        while (end < second.end && columns[end] <= columns[k]) ++end;
        if (end == second.begin) continue;
        visit(columns[k],
              RowUpdate{term, static_cast<int32_t>(k), static_cast<int32_t>(second.begin), static_cast<int32_t>(end)});
      }
    };
    for (int32_t t = 0; t < std::ssize(terms); ++t) {
      const Range a = gradients_.entries_of(terms[t].a);
      const Range b = gradients_.entries_of(terms[t].b);
      cross(t, a, b);
      if (terms[t].kind == CurvatureTerm::Kind::kAb) cross(t, b, a);
    }
  };
  update_starts_.resize(variables + 2);
  for_each_update([&](int32_t row, const RowUpdate&) { ++update_starts_[row + 2]; });
  std::partial_sum(update_starts_.begin(), update_starts_.end(), update_starts_.begin());
  updates_.resize(update_starts_.back());
  for_each_update([&](int32_t row, const RowUpdate& update) { updates_[update_starts_[row + 1]++] = update; });
  update_starts_.pop_back();
}

bool HessianPlan::find_pattern(double max_entries) {
  const std::vector<int32_t>& columns = gradients_.variables();
  const auto n = static_cast<int32_t>(update_starts_.size() - 1);
  Compressed lower;
  std::vector<int32_t> last_row(n, -1);
  for (int32_t i = 0; i < n; ++i) {
    last_row[i] = i;
    for (int64_t u = update_starts_[i]; u < update_starts_[i + 1]; ++u) {
      for (int32_t k = updates_[u].begin; k < updates_[u].end; ++k) {
        if (std::exchange(last_row[columns[k]], i) != i) lower.add(columns[k], 0);
      }
    }
    std::sort(lower.indices.begin() + lower.starts.back(), lower.indices.end());
    lower.end_line();
    if (static_cast<double>(lower.indices.size()) > max_entries) return false;
  }
  const Compressed upper = transpose(lower, n);
  Compressed whole;
  whole.indices.reserve(2 * lower.indices.size() + n);
  const auto append = [&](const Compressed& part, int32_t i) {
    whole.indices.insert(whole.indices.end(), part.indices.begin() + part.starts[i],
                         part.indices.begin() + part.starts[i + 1]);
  };
  for (int32_t i = 0; i < n; ++i) {
    append(lower, i);
    whole.indices.push_back(i);
    append(upper, i);
    whole.end_line();
  }
  whole.values.resize(whole.indices.size());
  pattern_ = std::make_shared<const Compressed>(std::move(whole));
  return true;
}

void HessianPlan::compute(ConstVector partials, ConstVector term_weights, Workspace& workspace, Vector out) const {
  const double* const entries = gradients_.compute(partials, workspace.gradients).data();
  const int32_t* const columns = gradients_.variables().data();
  const Compressed& pattern = *pattern_;
  workspace.row.resize(pattern.lines());
  workspace.next_upper.resize(pattern.lines());
  double* const row = workspace.row.data();
  for (int32_t i = 0; i < static_cast<int32_t>(pattern.lines()); ++i) {
    for (int64_t u = update_starts_[i]; u < update_starts_[i + 1]; ++u) {
      const auto [term, entry, begin, end] = updates_[u];
      if (term_weights[term] == 0) continue;
      const double factor = term_weights[term] * entries[entry];
      for (int32_t k = begin; k < end; ++k) row[columns[k]] += factor * entries[k];
    }
    for (int64_t k = pattern.starts[i];; ++k) {
      const int32_t j = pattern.indices[k];
      const double value = std::exchange(row[j], 0);
      out[k] = std::isfinite(value) ? value : 0;
      if (j == i) {
        workspace.next_upper[i] = k + 1;
        break;
      }
      out[workspace.next_upper[j]++] = out[k];
    }
  }
}

}  // namespace thw::expression
