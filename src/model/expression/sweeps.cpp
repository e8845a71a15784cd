#include "model/expression/sweeps.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "kernels/vector.hpp"

namespace thw::expression {

std::vector<CurvatureTerm> curvature_terms(const Tape& tape) {
  using enum CurvatureTerm::Kind;
  std::vector<CurvatureTerm> terms;
  for (int32_t k = 0; k < std::ssize(tape.ops); ++k) {
    const Op op = tape.ops[k];
    if (op == Op::kSum || is_piecewise(op)) continue;
    const Range edges = tape.edges_of(k);
    const int32_t a = tape.operands[edges.begin];
    const int32_t b = tape.operands[edges.end - 1];
    const bool b_varies = edges.size() == 2 && tape.varies(b);
    if (tape.varies(a) && op != Op::kMultiply && op != Op::kDivide) terms.push_back({k, a, a, kAa});
    if (tape.varies(a) && b_varies) terms.push_back({k, a, b, kAb});
    if (b_varies && op != Op::kMultiply) terms.push_back({k, b, b, kBb});
  }
  return terms;
}

Sweeps::Sweeps(const Tape& tape) : tape_(tape), values_(tape.slots()), partials_(tape.weights) {
  values_[tape.inputs] = 1;
}

void Sweeps::forward(ConstVector x, ConstVector data) {
  if (has_values_ && data.empty() && (x.empty() || std::memcmp(x.data(), values_.data(), x.size_bytes()) == 0)) return;
  std::ranges::copy(data, std::ranges::copy(x, values_.begin()).out);
  evaluate();
  has_values_ = true;
  has_checked_partials_ = false;
}

void Sweeps::evaluate() {
  const double* const values = values_.data();
  double* result = values_.data() + tape_.slot_of(0);
  for (size_t k = 0; k < tape_.ops.size(); ++k, ++result) {
    const Range edges = tape_.edges_of(k);
    const int32_t* const operands = &tape_.operands[edges.begin];
    double* const partials = &partials_[edges.begin];
    const double a = values[operands[0]];
    const Op op = tape_.ops[k];
    // The three most frequent operations are written out, which saves their calls.
    if (op == Op::kSum) {
      double sum = partials[0] * a;
      for (size_t e = 1; e < edges.size(); ++e) sum += partials[e] * values[operands[e]];
      *result = sum;
    } else if (op == Op::kMultiply) {
      *result = (partials[1] = a) * (partials[0] = values[operands[1]]);
    } else if (op == Op::kSquare) {
      partials[0] = 2 * a;
      *result = a * a;
    } else if (op == Op::kIfElse) {
      partials[1] = a != 0 ? 1 : 0;
      partials[2] = 1 - partials[1];
      *result = std::isnan(a) ? a : values[operands[a != 0 ? 1 : 2]];
    } else {
      const Partials found = apply(op, a, values[operands[edges.size() - 1]]);
      *result = found.value;
      partials[edges.size() - 1] = found.by_b;
      partials[0] = found.by_a;
    }
  }
}

// An edge carries no change to its instruction if its operand does not move, if it is a branch that is not taken, or if
// the operand is multiplied by a constant 0.
bool Sweeps::is_cut(size_t instruction, size_t edge, std::span<const char> moves) const {
  if (moves[tape_.operands[edge]] == 0) return true;
  if (partials_[edge] != 0) return false;
  const Op op = tape_.ops[instruction];
  if (op != Op::kMultiply && op != Op::kDivide) return op == Op::kSum || (is_piecewise(op) && op != Op::kAbs);
  const Range edges = tape_.edges_of(instruction);
  const int32_t other = tape_.operands[edge == edges.begin ? edge + 1 : edges.begin];
  return moves[other] == 0 && (values_[other] == 0 || std::isfinite(values_[tape_.operands[edge]]));
}

// The chain rule gives 0 * infinity where a part of the expression is singular but has no effect. So this sets the
// partial derivatives of such parts to 0. A value that has overflowed, or is infinite by its data, is so at all points
// nearby and therefore does not move. A pole that a variable has just reached does move, and keeps its derivative.
void Sweeps::cut_idle_edges() {
  std::vector<char> moves(tape_.slots());
  std::fill_n(moves.begin(), tape_.variables, 1);
  std::vector<char> carries(partials_.size());
  for (size_t k = 0; k < tape_.ops.size(); ++k) {
    const Range edges = tape_.edges_of(k);
    const bool is_infinite = std::isinf(values_[tape_.slot_of(k)]);
    const bool has_poles = tape_.ops[k] != Op::kSum && tape_.ops[k] != Op::kMultiply;
    for (size_t e = edges.begin; e < edges.end; ++e) {
      const double operand = values_[tape_.operands[e]];
      const bool is_denominator = tape_.ops[k] != Op::kDivide || e > edges.begin;
      const bool is_at_pole = std::isinf(operand) || (has_poles && is_denominator && std::abs(operand) <= 1);
      const bool is_exponent = tape_.ops[k] == Op::kPower && e > edges.begin;
      carries[e] = !is_cut(k, e, moves) && (!is_infinite || (is_at_pole && !is_exponent)) ? 1 : 0;
      if (carries[e] != 0) moves[tape_.slot_of(k)] = 1;
    }
  }
  std::vector<char> matters(tape_.slots());
  for (const int32_t slot : tape_.outputs) matters[slot] = 1;
  for (size_t k = tape_.ops.size(); k-- > 0;) {
    const Range edges = tape_.edges_of(k);
    for (size_t e = edges.begin; e < edges.end; ++e) {
      if (carries[e] != 0 && matters[tape_.slot_of(k)] != 0) {
        matters[tape_.operands[e]] = 1;
      } else if (tape_.ops[k] != Op::kSum) {
        partials_[e] = 0;
      }
    }
  }
}

ConstVector Sweeps::partials() {
  if (!has_checked_partials_ && std::isnan(kernels::max_norm(partials_))) cut_idle_edges();
  has_checked_partials_ = true;
  return partials_;
}

void Sweeps::pull_back(Vector adjoints) const {
  for (size_t k = tape_.ops.size(); k-- > 0;) {
    const double adjoint = adjoints[tape_.slot_of(k)];
    const Range edges = tape_.edges_of(k);
    for (size_t e = edges.begin; e < edges.end; ++e) adjoints[tape_.operands[e]] += adjoint * partials_[e];
  }
}

ConstVector Sweeps::reverse(ConstVector weights) {
  partials();
  adjoints_.assign(tape_.slots(), 0);
  for (size_t k = 0; k < weights.size(); ++k) adjoints_[tape_.outputs[k]] += weights[k];
  pull_back(adjoints_);
  return ConstVector(adjoints_).first(tape_.variables);
}

ConstVector Sweeps::term_weights(std::span<const CurvatureTerm> terms) {
  term_weights_.resize(terms.size());
  for (size_t t = 0; t < terms.size(); ++t) {
    const size_t k = terms[t].instruction;
    const Op op = tape_.ops[k];
    double second = op == Op::kSquare ? 2 : 1;
    if (op != Op::kSquare && op != Op::kMultiply) {
      const size_t first = tape_.edges_of(k).begin;
      const size_t last = tape_.edges_of(k).end - 1;
      const SecondPartials all = second_partials(op, values_[tape_.operands[first]], values_[tape_.operands[last]],
                                                 {values_[tape_.slot_of(k)], partials_[first], partials_[last]});
      second = std::array{all.aa, all.ab, all.bb}[static_cast<size_t>(terms[t].kind)];
    }
    const double weight = adjoints_[tape_.slot_of(k)] * second;
    term_weights_[t] = std::isfinite(weight) ? weight : 0;
  }
  return term_weights_;
}

void Sweeps::hessian_product(std::span<const CurvatureTerm> terms, ConstVector v, Vector out) {
  tangents_.assign(tape_.slots(), 0);
  std::ranges::copy(v, tangents_.begin());
  for (size_t k = 0; k < tape_.ops.size(); ++k) {
    const Range edges = tape_.edges_of(k);
    double sum = 0;
    for (size_t e = edges.begin; e < edges.end; ++e) sum += partials_[e] * tangents_[tape_.operands[e]];
    tangents_[tape_.slot_of(k)] = sum;
  }
  const ConstVector weights = term_weights(terms);
  adjoint_tangents_.assign(tape_.slots(), 0);
  for (size_t t = 0; t < terms.size(); ++t) {
    if (weights[t] == 0) continue;
    adjoint_tangents_[terms[t].a] += weights[t] * tangents_[terms[t].b];
    if (terms[t].kind == CurvatureTerm::Kind::kAb) adjoint_tangents_[terms[t].b] += weights[t] * tangents_[terms[t].a];
  }
  pull_back(adjoint_tangents_);
  std::copy_n(adjoint_tangents_.begin(), out.size(), out.begin());
}

}  // namespace thw::expression
