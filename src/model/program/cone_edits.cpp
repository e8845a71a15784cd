#include "model/program/cone_edits.hpp"

#include <numeric>

#include "linalg/sparse_builder.hpp"
#include "model/program/cone_rules.hpp"
#include "model/program/lines.hpp"
#include "model/program/semidefinite_root.hpp"
#include "model/program/stored.hpp"

namespace thw {
namespace {

// Collects the rows of a cone, and keeps them out of the program until all of them have been checked.
class NewCone {
 public:
  NewCone(Program& program, const Columns& columns)
      : program_(program), variables_(columns.variables.begin(), columns.variables.end()) {
    if (variables_.empty()) {
      require(columns.matrix->cols() <= program.variables(), "the matrix has {} columns, but there are {} variables",
              columns.matrix->cols(), program.variables());
      variables_.resize(columns.matrix->cols());
      std::iota(variables_.begin(), variables_.end(), 0);
    }
    for (const int64_t variable : variables_) checked_index(variable, program.variables(), "variable");
  }

  // Adds the row sign * a'x + b.
  void add_row(const Affine& row, double sign = 1) {
    offsets_.push_back(checked_number(row.constant, "b"));
    for (const auto& [variable, value] : checked_entries(row.variables, row.values, program_.variables(), "variable"))
      rows_.add(variable, sign * value);
    rows_.end_line();
  }

  void add_rows(const Compressed& by_rows, ConstVector offset) {
    std::vector<int64_t> variables;
    for (size_t i = 0; i < by_rows.lines(); ++i) {
      variables.clear();
      for (const int32_t column : by_rows.line(i).of(std::span(by_rows.indices)))
        variables.push_back(variables_[column]);
      add_row({variables, by_rows.line(i).of(ConstVector(by_rows.values)), offset.empty() ? 0 : offset[i]});
    }
  }

  void append(ConeKind kind, double exponent = 0) {
    const std::string fault = cone_fault(kind, offsets_.size(), exponent);
    require(fault.empty(), "there is no such cone: {}", fault);
    const size_t first = program_.cone_offset.size();
    require_valid_shape(first + offsets_.size(), program_.variables());
    Compressed& matrix = program_.cone_matrix;
    make_room(rows_.values.size(), matrix.indices, matrix.values);
    make_room(offsets_.size(), matrix.starts, program_.cone_offset);
    program_.cones.push_back({kind, {first, first + offsets_.size()}, stored(exponent)});
    for (size_t i = 0; i < rows_.lines(); ++i) append_line(matrix, rows_, i);
    program_.cone_offset.insert(program_.cone_offset.end(), offsets_.begin(), offsets_.end());
  }

 private:
  Program& program_;
  std::vector<int64_t> variables_;
  Compressed rows_;
  std::vector<double> offsets_;
};

}  // namespace

void add_cone(Program& program, ConeKind kind, double exponent, const Columns& g, ConstVector offset) {
  NewCone cone(program, g);
  cone.add_rows(as_sparse(g.matrix)->by_rows(), offset);
  cone.append(kind, exponent);
}

void add_norm_bound(Program& program, double norm, const Columns& m, ConstVector offset, const Affine& bound) {
  require(norm == 1 || norm == 2 || norm == kInfinity, "the norm is {}, but must be 1, 2 or infinity", norm);
  NewCone cone(program, m);
  cone.add_row(bound);
  cone.add_rows(as_sparse(m.matrix)->by_rows(), offset);
  cone.append(norm == 2 ? ConeKind::kSecondOrder : norm == 1 ? ConeKind::kOneNorm : ConeKind::kMaxNorm);
}

// With Q = R'R, the constraint is the rotated cone 2 (b - a'x) * 1 >= |Rx|^2.
void add_quadratic_constraint(Program& program, const Columns& q, const Affine& linear) {
  NewCone cone(program, q);
  cone.add_row(linear, -1);
  cone.add_row({{}, {}, 1});
  const auto sparse = as_sparse(q.matrix);
  require_symmetric(sparse, "Q");
  const std::optional<Compressed> root = semidefinite_root(sparse->by_rows());
  if (!root) fail(ErrorCode::kUnsupported, "the constraint is not convex: Q is not positive semidefinite");
  cone.add_rows(*root, {});
  cone.append(ConeKind::kRotated);
}

}  // namespace thw
