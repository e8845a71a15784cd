#include "io/program/cbf_model.hpp"

#include "model/program/lines.hpp"

namespace thw {
namespace {

// <F, X> counts an entry off the diagonal twice.
void add_matrix_variable(CbfModel& model, const MatrixInequality& weights, const Document& document) {
  Program& program = model.program;
  const size_t order = weights.order;
  const size_t first = program.variables();
  const auto variable = [&](size_t col, size_t row) {
    return static_cast<int32_t>(first + col * (2 * order - col - 1) / 2 + row);
  };
  MatrixInequality inequality{order, {}};
  for (size_t j = 0; j < order; ++j) {
    for (size_t i = j; i < order; ++i)
      inequality.entries.push_back({variable(j, i), static_cast<int32_t>(j), static_cast<int32_t>(i), 1});
  }
  program.cost.resize(first + inequality.entries.size());
  program.matrix_inequalities.push_back(std::move(inequality));
  for (const auto& [constraint, j, i, value] : weights.entries) {
    const double weight = i == j ? value : 2 * value;
    if (!std::isfinite(weight)) document.refuse("twice the entry {} of a matrix is not finite", value);
    if (constraint == MatrixEntry::kConstant) {
      program.cost[variable(j, i)] = weight;
    } else {
      model.coefficients.push_back({constraint, variable(j, i), weight});
    }
  }
}

void begin_cone(Program& program, const CbfDomain& domain) {
  const size_t first = program.cone_offset.size();
  if (domain.cone) program.cones.push_back({*domain.cone, {first, first + domain.size}, domain.exponent});
}

void place_constraints(CbfModel& model, Document& document) {
  Program& program = model.program;
  const Compressed all = compress_triplets(document, model.coefficients, model.offsets.size(), program.variables());
  size_t i = 0;
  for (const CbfDomain& domain : model.constraint_domains) {
    document.point_at(domain.line);
    begin_cone(program, domain);
    for (const size_t end = i + domain.size; i < end; ++i) {
      append_line(domain.cone ? program.cone_matrix : program.matrix, all, i);
      const double offset = model.offsets[i];
      if (domain.cone) {
        program.cone_offset.push_back(offset);
      } else {
        program.row_lower.push_back(domain.nonnegative ? row_bound(document, -offset, -1) : -kInfinity);
        program.row_upper.push_back(domain.nonpositive ? row_bound(document, -offset, 1) : kInfinity);
      }
    }
  }
}

void place_variables(CbfModel& model) {
  Program& program = model.program;
  program.lower.assign(program.variables(), -kInfinity);
  program.upper.assign(program.variables(), kInfinity);
  program.integer.resize(program.variables());
  size_t j = 0;
  for (const CbfDomain& domain : model.variable_domains) {
    begin_cone(program, domain);
    for (const size_t end = j + domain.size; j < end; ++j) {
      if (domain.nonnegative) program.lower[j] = 0;
      if (domain.nonpositive) program.upper[j] = 0;
      if (!domain.cone) continue;
      program.cone_matrix.add(j, 1);
      program.cone_matrix.end_line();
      program.cone_offset.push_back(0);
    }
  }
}

}  // namespace

Program to_program(CbfModel& model, Document& document) {
  model.program.matrix_inequalities = model.inequalities.finish();
  const std::vector<MatrixInequality> weights = model.matrix_variables.finish();
  document.point_at(0);
  for (const MatrixInequality& matrix : weights) add_matrix_variable(model, matrix, document);
  place_constraints(model, document);
  place_variables(model);
  return std::move(model.program);
}

}  // namespace thw
