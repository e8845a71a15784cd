// The interior-point method solves the conic form
//
//   minimize  x'Px / 2 + q'x   subject to   s = Gx + h  in a product of cones.
//
// Its dual conditions are Px + q = G'z with z in the dual cones.
#pragma once

#include "linalg/sparse_matrix.hpp"

namespace thw::interior {

// A Bound is one finite bound of a variable or of a row, and has a slack in the orthant. The two bounds of a row share
// its row of the matrix and its node of the KKT system.
struct Bound {
  // The nodes are the variables followed by the rows of ConicForm::matrix.
  int node;
  // The sign is 1 for a lower bound and -1 for an upper bound.
  double sign;
};

// This describes one semidefinite block. Its slacks are the diagonal and the entries that some matrix of the block has.
// Off the diagonal a slack is the entry of S, and its multiplier is twice that of Z, so that s'z = <S, Z>.
struct BlockShape {
  size_t packed_size() const { return order * (order + 1) / 2; }

  size_t order;
  Range slacks;
  // The packed upper triangles of all blocks follow each other, and this one starts here.
  size_t packed_begin;
  // These are the row and column of each slack, with row <= column.
  std::vector<std::pair<int, int>> positions;
};

struct ConicForm {
  size_t variables() const { return cost.size(); }
  size_t slacks() const { return offset.size(); }
  size_t nodes() const { return variables() + matrix.lines(); }
  size_t packed_size() const { return blocks.empty() ? 0 : blocks.back().packed_begin + blocks.back().packed_size(); }

  std::vector<double> cost;
  // P has both triangles, or no rows if it has no entries.
  Compressed quadratic;
  std::vector<double> offset;

  // The slacks are ordered by the kind of their cone, as listed here. Before the orthant, slack i belongs to row i of
  // `matrix`.
  Range zero;
  Range second_order;
  Range nonsymmetric;
  Range orthant;
  Range semidefinite;
  Compressed matrix;
  // This has a row for each semidefinite slack.
  Compressed block_matrix;

  std::vector<Range> second_order_cones;
  // Every three nonsymmetric slacks have one exponent. Their z lies in the power cone of that exponent or, if it is 0,
  // in the exponential cone.
  std::vector<double> exponents;
  std::vector<Bound> bounds;
  std::vector<BlockShape> blocks;

  // `constant` is added to the objective. The units are added to the denominators of the relative measures, so that
  // they say what is small when the terms vanish.
  double constant = 0;
  double objective_unit = 1;
  std::vector<double> dual_units;
  std::vector<double> primal_units;
};

// The unscaled x is `variables` times the scaled one. The unscaled slacks and objective are the scaled ones divided by
// `slacks` and `objective`.
struct Scales {
  std::vector<double> variables;
  std::vector<double> slacks;
  double objective = 1;
};

// Brings the largest entry of each row and column of [P G'; G 0] near 1, with one factor for all rows of a cone.
//
// Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices" (2001).
Scales equilibrate(ConicForm& form, bool enabled);

}  // namespace thw::interior
