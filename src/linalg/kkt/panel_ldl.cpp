#include "linalg/kkt/panel_ldl.hpp"

#include "base/interrupts.hpp"

namespace thw {
namespace {

// The recursion stops at this many columns, which a triangular solve finishes.
constexpr size_t kNarrow = 8;
// This width is enough for the full speed of a matrix product, and it bounds the workspace.
constexpr size_t kMaxWidth = 256;
// An update is applied in strips of this many columns, with a check for interrupts between them.
constexpr size_t kPanelStrip = 1536;

}  // namespace

void PanelLdl::divide_by_pivot(size_t column, Range rows) {
  double* const entries = &panel.at(0, column);
  const double inverse = 1 / pivots[column];
  for (size_t i = rows.begin; i < rows.end; ++i) {
    const double scaled = entries[i] * inverse;
    magnitudes[i] += std::abs(scaled * entries[i]);
    entries[i] = scaled;
  }
}

void PanelLdl::factor_by_columns(Range columns, size_t rows_end) {
  for (size_t j = columns.begin; j < columns.end; ++j) {
    double* const column = &panel.at(0, j);
    for (size_t k = columns.begin; k < j; ++k) {
      const double* const earlier = &panel.at(0, k);
      const double weight = earlier[j] * pivots[k];
      for (size_t i = j; i < rows_end; ++i) column[i] -= weight * earlier[i];
    }
    pivots[j] = dynamic(column[j], signs[j], magnitudes[j]);
    divide_by_pivot(j, {j + 1, rows_end});
  }
}

void PanelLdl::factor(Range columns) {
  const size_t width = columns.size();
  if (width <= 2 || width * (width - 1) / 2 * (panel.rows - columns.begin) <= kMinBlasWork)
    return factor_by_columns(columns, panel.rows);
  if (width <= kNarrow) {
    const Range below{columns.end, panel.rows};
    factor_by_columns(columns, columns.end);
    divide_by_unit_lower(panel.part(below, columns), panel.part(columns, columns));
    for (size_t j = columns.begin; j < columns.end; ++j) divide_by_pivot(j, below);
    return;
  }
  const Range left{columns.begin, columns.begin + std::min(kMaxWidth, round_up(width / 2, kNarrow))};
  const Range right{left.end, columns.end};
  factor(left);
  const DenseBlock times_d = scratch_block(work, right.size(), left.size());
  for (size_t k = 0; k < left.size(); ++k) {
    const double* const column = &panel.at(right.begin, left.begin + k);
    const double pivot = pivots[left.begin + k];
    for (size_t i = 0; i < right.size(); ++i) times_d.at(i, k) = column[i] * pivot;
  }
  for (size_t first = right.begin; first < right.end; first += kPanelStrip) {
    const Range strip{first, std::min(right.end, first + kPanelStrip)};
    const Range rows{first, panel.rows};
    const DenseBlock part = times_d.part({first - right.begin, strip.end - right.begin}, {0, left.size()});
    multiply_into_lower(-1, panel.part(rows, left), part.transpose(), 1, panel.part(rows, strip));
    if (width > kMaxWidth) check_interrupts();
  }
  factor(right);
}

}  // namespace thw
