#include "engine/nonlinear/rows.hpp"

#include <cmath>

#include "model/constraints.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

void append(Array& to, ConstVector more) { to.insert(to.end(), more.begin(), more.end()); }

void append_pattern(Compressed& to, const ConstraintFunction& function) {
  // A few iterates and the Newton system each hold all the entries.
  if (!function.pattern) require_memory_for(checked_product(function.count, 16 * function.dimension));
  for (size_t i = 0; i < function.count; ++i) {
    const Compressed* given = function.pattern ? function.pattern->rows().get() : nullptr;
    const Range line = given != nullptr ? given->line(i) : Range{0, function.dimension};
    for (size_t k = line.begin; k < line.end; ++k) {
      to.indices.push_back(given != nullptr ? given->indices[k] : static_cast<int32_t>(k));
    }
    to.end_line();
  }
  to.values.resize(to.indices.size());
}

}  // namespace

Rows::Rows(const View& problem)
    : bounds_lower(problem.dimension(), -kInfinity), bounds_upper(problem.dimension(), kInfinity) {
  for (const size_t i : problem.linear_rows()) {
    append_line(pattern, problem.program()->matrix, i);
    lower.push_back(problem.program()->row_lower[i]);
    upper.push_back(problem.program()->row_upper[i]);
  }
  if (const Bounds* bounds = problem.bounds()) {
    std::ranges::copy(bounds->view().lower, bounds_lower.begin());
    std::ranges::copy(bounds->view().upper, bounds_upper.begin());
  }
  equalities = problem.equalities() != nullptr ? problem.equalities()->target.size() : 0;
  linear = count();
  if (const Constraints* constraints = problem.constraints()) {
    append_pattern(pattern, constraints->function());
    append(lower, constraints->sides().lower);
    append(upper, constraints->sides().upper);
  }
  THW_INVARIANT(equalities <= linear && pattern.lines() == count() && upper.size() == count());
}

NlpIterate Rows::linear_part(Array x) const {
  NlpIterate iterate{.x = std::move(x), .jacobian = pattern.values, .gradient = Array(variables())};
  iterate.rows = multiply(iterate, iterate.x);
  return iterate;
}

Array Rows::multiply(const NlpIterate& at, ConstVector v) const {
  Array out(count());
  for_each_entry([&](size_t i, size_t j, size_t k) { out[i] += at.jacobian[k] * v[j]; });
  return out;
}

Array Rows::subtract_transposed(Array start, const NlpIterate& at, ConstVector y) const {
  for_each_entry([&](size_t i, size_t j, size_t k) { start[j] -= at.jacobian[k] * y[i]; });
  return start;
}

double Rows::rounding_error(const NlpIterate& at, size_t i) const {
  double terms = std::abs(at.rows[i]);
  for (int64_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
    terms += std::abs(at.jacobian[k] * at.x[pattern.indices[k]]);
  }
  return 4 * kEpsilon * terms;
}

}  // namespace thw
