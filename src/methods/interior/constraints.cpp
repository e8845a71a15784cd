// This file expresses every constraint of a Program in the five cones of the conic form: zero, second-order,
// nonsymmetric, nonnegative and semidefinite.
#include <cmath>
#include <numbers>
#include <numeric>

#include "methods/interior/formulation.hpp"

namespace thw::interior {
namespace {

using enum ConeKind;

// This is a linear combination of the cone rows of the program, as pairs of a row and a weight.
using Combination = std::initializer_list<std::pair<size_t, double>>;

// Returns, for each row of the inequality, the first row of its connected component. Each component is an inequality of
// its own.
std::vector<int> connected_components(const MatrixInequality& inequality) {
  std::vector<int> root(inequality.order);
  std::iota(root.begin(), root.end(), 0);
  const auto find = [&](int i) {
    while (root[i] != i) i = root[i] = root[root[i]];
    return i;
  };
  for (const MatrixEntry& entry : inequality.entries) {
    const auto [low, high] = std::minmax({find(entry.row), find(entry.col)});
    root[high] = low;
  }
  for (int& first : root) first = root[first];
  return root;
}

struct Part {
  Origins::Block origin;
  // The rows and columns of these are numbered within the component.
  std::vector<MatrixEntry> entries;
};

std::vector<Part> split_inequalities(const Program& program) {
  std::vector<Part> parts;
  size_t first_multiplier = program.cone_multipliers().end;
  for (const MatrixInequality& inequality : program.matrix_inequalities) {
    const std::vector<int> root = connected_components(inequality);
    std::vector<size_t> part_of(inequality.order);
    std::vector<int> local(inequality.order);
    for (int i = 0; i < static_cast<int>(inequality.order); ++i) {
      if (root[i] == i) parts.push_back({{first_multiplier, inequality.order, {}}, {}});
      part_of[i] = root[i] == i ? parts.size() - 1 : part_of[root[i]];
      local[i] = static_cast<int>(parts[part_of[i]].origin.rows.size());
      parts[part_of[i]].origin.rows.push_back(i);
    }
    for (const auto& [variable, row, col, value] : inequality.entries)
      parts[part_of[row]].entries.push_back({variable, local[row], local[col], value});
    first_multiplier += inequality.order * inequality.order;
  }
  return parts;
}

class Builder {
 public:
  Builder(const Program& program, const Lp& lp, std::span<const int> column_of, Origins& origins)
      : program_(program),
        lp_(lp),
        column_of_(column_of),
        origins_(origins),
        rows_(transpose(lp.columns, lp.rows())),
        parts_(split_inequalities(program)) {
    // A 1-norm cone needs an auxiliary variable for each of its terms.
    size_t variables = lp.variables();
    for (const Cone& cone : program.cones) variables += cone.kind == kOneNorm ? cone.rows.size() - 1 : 0;
    form_.cost.resize(variables);
  }

  ConicForm build() && {
    form_.zero = slacks_of([&] { add_equations(); });
    form_.second_order = slacks_of([&] { add_second_order_cones(); });
    form_.nonsymmetric = slacks_of([&] { add_nonsymmetric_cones(); });
    form_.orthant = slacks_of([&] {
      add_bounds();
      add_polyhedral_cones();
      add_scalar_parts();
    });
    size_t block_entries = 0;
    for (const Part& part : parts_) block_entries += part.entries.size();
    form_.block_matrix.indices.reserve(block_entries);
    form_.block_matrix.values.reserve(block_entries);
    form_.semidefinite = slacks_of([&] {
      for (Part& part : parts_) {
        if (part.origin.rows.size() > 1) add_block(std::move(part));
      }
    });
    THW_INVARIANT(form_.bounds.size() == form_.orthant.size());
    THW_INVARIANT(form_.block_matrix.lines() == form_.semidefinite.size());
    return std::move(form_);
  }

 private:
  template <class Add>
  Range slacks_of(const Add& add) {
    const size_t begin = form_.slacks();
    add();
    return {begin, form_.slacks()};
  }

  // Ends the row of the matrix, and returns its node.
  int end_row() {
    form_.matrix.end_line();
    return static_cast<int>(form_.nodes()) - 1;
  }

  // Adds the row for an index of the Lp, which counts the variables and then the rows.
  int add_row_of(size_t index) {
    if (index < lp_.variables()) {
      form_.matrix.add(index, 1);
    } else {
      const Range entries = rows_.line(index - lp_.variables());
      for (size_t k = entries.begin; k < entries.end; ++k) form_.matrix.add(rows_.indices[k], rows_.values[k]);
    }
    return end_row();
  }

  // Adds a slack whose row is this combination, together with any entries that were already added to the open row.
  int add_combined_row(Combination terms) {
    double offset = 0;
    for (const auto& [row, weight] : terms) {
      const Compressed& given = program_.cone_matrix;
      for (int64_t k = given.starts[row]; k < given.starts[row + 1]; ++k)
        form_.matrix.add(column_of_[given.indices[k]], weight * given.values[k]);
      offset += weight * program_.cone_offset[row];
      origins_.cones.push_back({form_.slacks(), program_.rows() + row, weight});
    }
    form_.offset.push_back(offset);
    return end_row();
  }

  void add_nonnegative(Combination terms) { form_.bounds.push_back({add_combined_row(terms), 1}); }

  void add_equations() {
    for (size_t index = 0; index < lp_.cost.size(); ++index) {
      if (lp_.lower[index] != lp_.upper[index]) continue;
      add_row_of(index);
      origins_.linear.push_back({form_.slacks(), index, 1});
      form_.offset.push_back(-lp_.lower[index]);
    }
  }

  void add_bounds() {
    for (size_t index = 0; index < lp_.cost.size(); ++index) {
      const double lower = lp_.lower[index];
      const double upper = lp_.upper[index];
      if (lower == upper || (lower == -kInfinity && upper == kInfinity)) continue;
      const int own = index < lp_.variables() ? static_cast<int>(index) : add_row_of(index);
      for (const auto& [sign, bound] : {std::pair(1.0, lower), std::pair(-1.0, upper)}) {
        if (!std::isfinite(bound)) continue;
        origins_.linear.push_back({form_.slacks(), index, sign});
        form_.bounds.push_back({own, sign});
        form_.offset.push_back(-sign * bound);
      }
    }
  }

  void add_second_order_cones() {
    constexpr double kHalfRoot = std::numbers::sqrt2 / 2;
    for (const Cone& cone : program_.cones) {
      if (cone.kind != kSecondOrder && cone.kind != kRotated) continue;
      form_.second_order_cones.push_back(slacks_of([&] {
        size_t row = cone.rows.begin;
        if (cone.kind == kRotated) {
          add_combined_row({{row, kHalfRoot}, {row + 1, kHalfRoot}});
          add_combined_row({{row, kHalfRoot}, {row + 1, -kHalfRoot}});
          row += 2;
        }
        for (; row < cone.rows.end; ++row) add_combined_row({{row, 1}});
      }));
    }
  }

  // The slacks lie in the dual exponential and power cones, of which the primal cones are linear images.
  void add_nonsymmetric_cones() {
    for (const auto& [kind, rows, a] : program_.cones) {
      if (kind != kExponential && kind != kDualExponential && kind != kPower && kind != kDualPower) continue;
      const size_t row = rows.begin;
      form_.exponents.push_back(kind == kPower || kind == kDualPower ? a : 0);
      add_combined_row({{row, kind == kPower ? a : 1}});
      if (kind == kExponential) {
        add_combined_row({{row + 1, -1}, {row + 2, -1}});
        add_combined_row({{row + 1, -1}});
      } else {
        add_combined_row({{row + 1, kind == kPower ? 1 - a : 1}});
        add_combined_row({{row + 2, 1}});
      }
    }
  }

  void add_polyhedral_cones() {
    size_t next_variable = lp_.variables();
    for (const auto& [kind, rows, unused] : program_.cones) {
      if (kind != kMaxNorm && kind != kOneNorm) continue;
      for (size_t row = rows.begin + 1; row < rows.end; ++row) {
        for (const double sign : {1.0, -1.0}) {
          if (kind == kOneNorm) form_.matrix.add(next_variable + (row - rows.begin - 1), 1);
          kind == kOneNorm ? add_nonnegative({{row, sign}}) : add_nonnegative({{rows.begin, 1}, {row, sign}});
        }
      }
      for (size_t k = 1; kind == kOneNorm && k < rows.size(); ++k) form_.matrix.add(next_variable++, -1);
      if (kind == kOneNorm || rows.size() == 1) add_nonnegative({{rows.begin, 1}});
    }
  }

  void add_scalar_parts() {
    for (const auto& [origin, entries] : parts_) {
      if (origin.rows.size() > 1 || entries.empty()) continue;
      origins_.cones.push_back({form_.slacks(), origin.first_multiplier + origin.rows[0] * (origin.full_order + 1), 1});
      form_.offset.push_back(0);
      for (const MatrixEntry& entry : entries) {
        entry.variable == MatrixEntry::kConstant ? void(form_.offset.back() = entry.value)
                                                 : form_.matrix.add(column_of_[entry.variable], entry.value);
      }
      form_.bounds.push_back({end_row(), 1});
    }
  }

  void add_block(Part part) {
    BlockShape shape{part.origin.rows.size(), {form_.slacks(), 0}, form_.packed_size(), {}};
    for (int i = 0; i < static_cast<int>(shape.order); ++i) part.entries.push_back({MatrixEntry::kConstant, i, i, 0});
    // Two passes of a counting sort order the entries by column, and by row within a column.
    for (const auto key : {&MatrixEntry::row, &MatrixEntry::col}) {
      std::vector<size_t> starts(shape.order + 1);
      for (const MatrixEntry& entry : part.entries) ++starts[entry.*key + 1];
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      std::vector<MatrixEntry> sorted(part.entries.size());
      for (const MatrixEntry& entry : part.entries) sorted[starts[entry.*key]++] = entry;
      part.entries = std::move(sorted);
    }
    Compressed& matrix = form_.block_matrix;
    for (const auto& [variable, row, col, value] : part.entries) {
      if (shape.positions.empty() || shape.positions.back() != std::pair(row, col)) {
        shape.positions.emplace_back(row, col);
        form_.offset.push_back(0);
        matrix.end_line();
      }
      if (variable == MatrixEntry::kConstant) {
        form_.offset.back() += value;
        continue;
      }
      matrix.add(column_of_[variable], value);
      ++matrix.starts.back();
    }
    shape.slacks.end = form_.slacks();
    form_.blocks.push_back(std::move(shape));
    origins_.blocks.push_back(std::move(part.origin));
  }

  const Program& program_;
  const Lp& lp_;
  std::span<const int> column_of_;
  Origins& origins_;
  Compressed rows_;
  std::vector<Part> parts_;
  ConicForm form_;
};

}  // namespace

ConicForm constraints_in_conic_form(const Program& program, const Lp& lp, std::span<const int> column_of,
                                    Origins& origins) {
  return Builder(program, lp, column_of, origins).build();
}

}  // namespace thw::interior
