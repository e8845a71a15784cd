#include "engine/smooth/column_groups.hpp"

#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw {

ColumnGroups::ColumnGroups(const Compressed& pattern, size_t columns) : pattern_(pattern), group_of_(columns) {
  const Compressed by_columns = transpose(pattern, columns);
  // A group is closed to column j if it has an earlier column that shares a row with j.
  std::vector<int32_t> closed_to(columns + 1, -1);
  for (int32_t j = 0; j < std::ssize(group_of_); ++j) {
    for (const int32_t i : by_columns.line(j).of(std::span(by_columns.indices))) {
      for (int64_t k = pattern.starts[i]; pattern.indices[k] < j; ++k) closed_to[group_of_[pattern.indices[k]]] = j;
    }
    while (closed_to[group_of_[j]] == j) ++group_of_[j];
    count_ = std::max(count_, static_cast<size_t>(group_of_[j]) + 1);
  }
}

// Each group gets one variable t, and variable j moves by (t - 1) * moves[j], toward the side on which it has more
// room. The dense differences then run in t, from t = 1, within the bounds that those of x imply.
bool ColumnGroups::differentiate(kernels::VectorFunction f, kernels::BoxView box, ConstVector x, ConstVector values,
                                 Accuracy accuracy, Vector jacobian, Vector error) const {
  const std::vector<double> origin(count_, 1);
  std::vector<double> lower(count_, -kInfinity);
  std::vector<double> upper(count_, kInfinity);
  std::vector<double> moves(x.size());
  for (size_t j = 0; j < x.size(); ++j) {
    const double above = kernels::distance_to_bound(box, j, x[j], 1);
    const double below = kernels::distance_to_bound(box, j, x[j], -1);
    if (is_fixed_within_rounding(x[j], above + below)) continue;
    const double size = std::min(kernels::typical_size(x[j]), std::max(above, below));
    moves[j] = above >= below ? size : -size;
    lower[group_of_[j]] = std::max(lower[group_of_[j]], 1 - std::min(above, below) / size);
    upper[group_of_[j]] = std::min(upper[group_of_[j]], 1 + std::max(above, below) / size);
  }
  std::vector<double> moved(x.size());
  const auto along_groups = [&](ConstVector t, Vector out) {
    for (size_t j = 0; j < x.size(); ++j) {
      moved[j] = x[j] + (t[group_of_[j]] - 1) * moves[j];
      if (!box.lower.empty()) moved[j] = std::clamp(moved[j], box.lower[j], box.upper[j]);
    }
    return f(moved, out);
  };
  Buffer slopes(checked_product(values.size(), count_));
  Buffer errors(accuracy == Accuracy::kVerified ? slopes.size() : 0);
  if (!difference_jacobian(along_groups, {lower, upper}, origin, values, accuracy, slopes, errors)) return false;
  pattern_.for_each([&](size_t i, size_t j, int64_t k) {
    const double inverse = moves[j] == 0 ? 0 : 1 / moves[j];
    jacobian[k] = slopes[i * count_ + group_of_[j]] * inverse;
    if (!errors.empty()) error[k] = errors[i * count_ + group_of_[j]] * std::abs(inverse);
  });
  return true;
}

}  // namespace thw
