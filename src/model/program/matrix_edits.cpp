#include "model/program/matrix_edits.hpp"

#include <cmath>

#include "base/buffer.hpp"
#include "model/program/cone_rules.hpp"

namespace thw {
namespace {

using MatrixEntries = std::vector<MatrixEntry>;

// Every result holds a full matrix of multipliers, so there must be memory for one.
void require_valid_order(size_t order) {
  require(order >= 1, "the order is 0, but must be at least 1");
  require_valid_shape(order, order);
  require_memory_for(checked_product(order, order));
}

MatrixEntry checked_entry(const Program& program, size_t rows, size_t cols, Part part, int64_t variable, int64_t row,
                          int64_t col, double value) {
  if (variable != MatrixEntry::kConstant) checked_index(variable, program.variables(), "variable");
  require(static_cast<size_t>(row) < rows && static_cast<size_t>(col) < cols,
          "the entry in row {}, column {} is outside a matrix of {} by {}; indices start at 0", row, col, rows, cols);
  require_valid_entry(part, row, col, value);
  return {static_cast<int32_t>(variable), static_cast<int32_t>(row), static_cast<int32_t>(col), value};
}

MatrixEntries checked_matrix(const Program& program, size_t rows, size_t cols, Part part, const AffineMatrix& f) {
  MatrixEntries entries;
  entries.reserve(f.values.size());
  for (size_t k = 0; k < f.values.size(); ++k)
    entries.push_back(checked_entry(program, rows, cols, part, f.variables[k], f.rows[k], f.cols[k], f.values[k]));
  return entries;
}

// Sorts the entries, sums the repeats and removes the zeros.
MatrixEntries summed(MatrixEntries entries) {
  std::ranges::stable_sort(entries, comes_before);
  size_t kept = 0;
  for (const MatrixEntry& entry : entries) {
    if (kept > 0 && !comes_before(entries[kept - 1], entry)) {
      entries[kept - 1].value = checked_number(entries[kept - 1].value + entry.value, "a sum of repeated entries");
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
  std::erase_if(entries, [](const MatrixEntry& entry) { return entry.value == 0; });
  return entries;
}

// Requires symmetry, with the same tolerance for rounding as require_symmetric.
void require_mirrored(const MatrixEntries& sorted) {
  constexpr double kSymmetryTolerance = 1e-10;
  for (const auto& [variable, row, col, value] : sorted) {
    const auto at = [&, owner = variable](int32_t i, int32_t j) {
      const MatrixEntry key{owner, i, j, 0};
      const auto place = std::lower_bound(sorted.begin(), sorted.end(), key, comes_before);
      return place == sorted.end() || comes_before(key, *place) ? 0 : place->value;
    };
    const double mirror = at(col, row);
    if (mirror == value) continue;
    const double diagonals = std::sqrt(std::abs(at(row, row))) * std::sqrt(std::abs(at(col, col)));
    require(
        std::abs(value - mirror) <= kSymmetryTolerance * std::max(std::abs(value), diagonals),
        "{} is not symmetric: row {}, column {} holds {} and its mirror {}; if it is one triangle, declare it so",
        variable == MatrixEntry::kConstant ? "the constant matrix" : fmt::format("the matrix of variable {}", variable),
        row, col, value, mirror);
  }
}

MatrixEntries upper_triangle(const Program& program, size_t order, Part part, const AffineMatrix& f) {
  require_valid_order(order);
  MatrixEntries entries = checked_matrix(program, order, order, part, f);
  if (part == Part::kLower) {
    for (MatrixEntry& entry : entries) std::swap(entry.row, entry.col);
  }
  entries = summed(std::move(entries));
  if (part == Part::kFull) require_mirrored(entries);
  std::erase_if(entries, [](const MatrixEntry& entry) { return entry.row > entry.col; });
  return entries;
}

// Appends the inequality that `entries` + bound * I is positive semidefinite.
void add_shifted(Program& program, size_t order, MatrixEntries entries, const Affine& bound) {
  Entries terms = checked_entries(bound.variables, bound.values, program.variables(), "variable");
  terms.emplace_back(MatrixEntry::kConstant, checked_number(bound.constant, "b"));
  for (const auto& [variable, value] : terms) {
    for (int32_t i = 0; static_cast<size_t>(i) < order; ++i) entries.push_back({variable, i, i, value});
  }
  program.matrix_inequalities.push_back({order, summed(std::move(entries))});
}

}  // namespace

void add_matrix_inequality(Program& program, size_t order, Part part, const AffineMatrix& f) {
  program.matrix_inequalities.push_back({order, upper_triangle(program, order, part, f)});
}

void add_eigenvalue_bound(Program& program, size_t order, Part part, const AffineMatrix& f, const Affine& bound) {
  MatrixEntries entries = upper_triangle(program, order, part, f);
  for (MatrixEntry& entry : entries) entry.value = -entry.value;
  add_shifted(program, order, std::move(entries), bound);
}

// The eigenvalues of [0, F; F', 0] are 0 and the singular values of F with both signs.
void add_spectral_norm_bound(Program& program, size_t rows, size_t cols, const AffineMatrix& f, const Affine& bound) {
  require(rows >= 1 && cols >= 1, "the matrix is {} by {}, but needs a row and a column", rows, cols);
  require_valid_order(rows + cols);
  MatrixEntries entries = checked_matrix(program, rows, cols, Part::kFull, f);
  for (MatrixEntry& entry : entries) entry.col += static_cast<int32_t>(rows);
  add_shifted(program, rows + cols, std::move(entries), bound);
}

void set_matrix_entry(Program& program, size_t inequality, int64_t variable, int64_t row, int64_t col, double value) {
  auto& [order, entries] = program.matrix_inequalities[inequality];
  MatrixEntry entry = checked_entry(program, order, order, Part::kFull, variable, row, col, value);
  if (row > col) std::swap(entry.row, entry.col);
  const auto place = std::lower_bound(entries.begin(), entries.end(), entry, comes_before);
  if (place == entries.end() || comes_before(entry, *place)) {
    if (value != 0) entries.insert(place, entry);
  } else if (value == 0) {
    entries.erase(place);
  } else {
    place->value = value;
  }
}

}  // namespace thw
