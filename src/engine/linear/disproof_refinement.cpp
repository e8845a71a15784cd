// Each entry p_k of the proof becomes p_k (1 + d_k), where d is the shortest vector that makes the offending sums zero.
// A correction of this form does not depend on the units of the program, keeps zeros, and keeps signs while it is
// small. An entry for which 1 + d_k vanishes was no part of the proof.
#include "engine/linear/disproof_refinement.hpp"

#include <array>
#include <cmath>
#include <map>

#include "base/interrupts.hpp"
#include "engine/linear/conic_proofs.hpp"
#include "kernels/vector.hpp"
#include "linalg/kkt/quasi_definite.hpp"

namespace thw {
namespace {

// Entries below such a share of the largest may be what is left of the solution of the other side.
constexpr std::array kDropShares{0.0, 1e-13, 1e-9, 1e-6};
// A sum below this share of its terms is meant to be zero.
constexpr double kCancelled = 1e-7;
// An entry that a correction shrinks by more than this factor is meant to be zero.
constexpr double kVanished = 1e-4;
// The rows of the least-squares problem have length 1, so this resolves singular values down to about 1e-7.
constexpr double kRegularization = 1e-14;
constexpr int kRounds = 8;
constexpr int kSolvesPerRound = 4;

// The sums of products of a proof's entries with the data, and the signs that a proof needs them to have.
struct Sums {
  enum class Sign : char { kAny, kNonnegative, kNonpositive, kZero, kInCone };

  void append(const Compressed& lines, FunctionRef<Sign(size_t)> sign_of) {
    for (size_t i = 0; i < lines.lines(); ++i) {
      const Range line = lines.line(i);
      for (size_t k = line.begin; k < line.end; ++k) add_term(lines.indices[k], lines.values[k]);
      end(sign_of(i));
    }
  }
  void add_term(int32_t entry, double coefficient) {
    terms.indices.push_back(entry);
    terms.values.push_back(coefficient);
  }
  void end(Sign sign) {
    terms.end_line();
    signs.push_back(sign);
  }

  Compressed terms;
  std::vector<Sign> signs;
};

using enum Sums::Sign;

Sums::Sign sign_that_avoids(bool positive_is_barred, bool negative_is_barred) {
  if (positive_is_barred) return negative_is_barred ? kZero : kNonpositive;
  return negative_is_barred ? kNonnegative : kAny;
}

Sums sums_of_farkas(const Program& program) {
  std::vector<std::vector<std::pair<int32_t, double>>> columns(program.variables());
  for (size_t i = 0; i < program.rows(); ++i) {
    const Range line = program.matrix.line(i);
    for (size_t k = line.begin; k < line.end; ++k)
      columns[program.matrix.indices[k]].emplace_back(static_cast<int32_t>(i), program.matrix.values[k]);
  }
  for_each_conic_datum(program, [&](size_t multiplier, int32_t variable, double value) {
    if (variable != MatrixEntry::kConstant) columns[variable].emplace_back(static_cast<int32_t>(multiplier), value);
  });
  Sums sums;
  for (size_t j = 0; j < columns.size(); ++j) {
    for (const auto& [multiplier, value] : columns[j]) sums.add_term(multiplier, value);
    sums.end(sign_that_avoids(program.upper[j] == kInfinity, program.lower[j] == -kInfinity));
  }
  return sums;
}

Sums sums_of_ray(const Program& program) {
  Sums sums;
  sums.append(program.matrix, [&](size_t i) {
    return sign_that_avoids(program.row_upper[i]<kInfinity, program.row_lower[i]> - kInfinity);
  });
  sums.append(program.quadratic, [](size_t) { return kZero; });
  sums.append(program.cone_matrix, [](size_t) { return kInCone; });
  for (const MatrixInequality& inequality : program.matrix_inequalities) {
    std::map<std::pair<int32_t, int32_t>, std::vector<MatrixEntry>> places;
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable != MatrixEntry::kConstant) places[{entry.row, entry.col}].push_back(entry);
    }
    for (const auto& [place, entries] : places) {
      for (const MatrixEntry& entry : entries) sums.add_term(entry.variable, entry.value);
      sums.end(kInCone);
    }
  }
  return sums;
}

class Refinement {
 public:
  Refinement(const Program& program, DisproofKind kind)
      : program_(program),
        farkas_(kind == DisproofKind::kFarkas),
        sums_(farkas_ ? sums_of_farkas(program) : sums_of_ray(program)) {}

  Disproof check(ConstVector proof) const {
    return farkas_ ? check_farkas(program_, proof) : check_ray(program_, proof);
  }

  // Sets to zero the entries below `least` and those that a bound forbids. The multipliers of a cone go together, and
  // those of a matrix by rows and columns, so that what is left still lies in the cone.
  void drop_entries(Vector proof, double least) const {
    for (size_t k = 0; k < (farkas_ ? program_.rows() : proof.size()); ++k) {
      if (std::abs(proof[k]) <= least || is_barred(program_, farkas_, k, proof[k])) proof[k] = 0;
    }
    if (!farkas_) return;
    for (const Cone& cone : program_.cones) {
      const Vector z = cone.rows.of(program_.cone_multipliers().of(proof));
      if (kernels::max_norm(z) <= least) std::ranges::fill(z, 0.0);
    }
    size_t begin = program_.cone_multipliers().end;
    for (const MatrixInequality& inequality : program_.matrix_inequalities) {
      const size_t n = inequality.order;
      for (size_t i = 0; i < n; ++i) {
        if (proof[begin + i * n + i] > least) continue;
        for (size_t j = 0; j < n; ++j) proof[begin + i * n + j] = proof[begin + j * n + i] = 0;
      }
      begin += n * n;
    }
  }

  // Corrects the proof until it holds, or until it has nothing left to gain.
  Disproof correct(Vector proof) const {
    std::vector<char> is_equation(sums_.signs.size());
    Disproof found = check(proof);
    for (int round = 0; round < kRounds && !found.holds() && found.margin > 0; ++round) {
      if (!choose_equations(proof, is_equation)) break;
      solve_equations(proof, is_equation);
      drop_entries(proof, 0);
      found = check(proof);
    }
    return found;
  }

 private:
  // A sum that has been an equation stays one, or the rounds could undo each other. False if every sum is as it should.
  bool choose_equations(ConstVector proof, std::vector<char>& is_equation) const {
    const Products now = multiply(sums_.terms, proof, is_equation.size());
    bool any_offends = false;
    for (size_t i = 0; i < is_equation.size(); ++i) {
      const Sums::Sign sign = sums_.signs[i];
      const double value = now.value(i);
      const bool cancelled = std::abs(value) <= kCancelled * now.sizes[i];
      const bool offends = (sign == kInCone && cancelled) || sign == kZero || (sign == kNonnegative && value < 0) ||
                           (sign == kNonpositive && value > 0);
      is_equation[i] = static_cast<char>(is_equation[i] != 0 || offends || (cancelled && sign != kAny));
      any_offends = any_offends || (offends && std::abs(value) > 2 * kEpsilon * now.sizes[i]);
    }
    return any_offends;
  }

  // Solves [I M'; M -e I] (d, w) = (0, -M 1), where the rows of M are the terms of the equations, scaled to length 1.
  void solve_equations(Vector proof, const std::vector<char>& is_equation) const {
    QuasiDefinitePattern pattern;
    QuasiDefiniteValues values;
    const auto add_node = [&](int sign, double diagonal) {
      values.diagonal.push_back(diagonal);
      return pattern.add_node(sign);
    };
    std::vector<int> entry_nodes(proof.size(), -1);
    std::vector<int> sum_nodes(is_equation.size(), -1);
    std::vector<double> lengths(is_equation.size());
    const Compressed& terms = sums_.terms;
    for (size_t i = 0; i < is_equation.size(); ++i) {
      if (is_equation[i] == 0) continue;
      const Range line = terms.line(i);
      for (size_t k = line.begin; k < line.end; ++k)
        lengths[i] = std::hypot(lengths[i], terms.values[k] * proof[terms.indices[k]]);
      if (lengths[i] == 0) continue;
      sum_nodes[i] = add_node(-1, -kRegularization);
      for (size_t k = line.begin; k < line.end; ++k) {
        const int32_t entry = terms.indices[k];
        if (proof[entry] == 0) continue;
        if (entry_nodes[entry] < 0) entry_nodes[entry] = add_node(1, 1);
        pattern.add_entry(sum_nodes[i], entry_nodes[entry]);
        values.entries.push_back(terms.values[k] * proof[entry] / lengths[i]);
      }
    }
    if (pattern.entries.empty()) return;
    // With the entries eliminated first, as in the normal equations, a dependent equation is a pivot that drops out.
    values.guard.drops = true;
    const auto factor = make_quasi_definite_factor(pattern, KktForm::kNormal);
    factor->factor(values, [](DenseBlock) {});
    const std::vector<double> before(proof.begin(), proof.end());
    std::vector<double> solution;
    for (int solve = 0; solve < kSolvesPerRound; ++solve) {
      check_interrupts();
      const Products now = multiply(terms, proof, is_equation.size());
      solution.assign(pattern.order(), 0);
      for (size_t i = 0; i < sum_nodes.size(); ++i) {
        if (sum_nodes[i] >= 0) solution[sum_nodes[i]] = -now.value(i) / lengths[i];
      }
      factor->solve(solution);
      for (size_t k = 0; k < proof.size(); ++k) {
        if (entry_nodes[k] >= 0) proof[k] += before[k] * solution[entry_nodes[k]];
      }
    }
    for (size_t k = 0; k < proof.size(); ++k) {
      if (!(std::abs(proof[k]) > kVanished * std::abs(before[k]))) proof[k] = 0;
    }
  }

  const Program& program_;
  bool farkas_;
  Sums sums_;
};

}  // namespace

RefinedDisproof refine_disproof(const Program& program, DisproofKind kind, ConstVector approximate) {
  RefinedDisproof given{
      {approximate.begin(), approximate.end()},
      kind == DisproofKind::kFarkas ? check_farkas(program, approximate) : check_ray(program, approximate)};
  const double length = kernels::max_norm(approximate);
  if (given.check.holds() || !(length > 0 && length < kInfinity)) return given;
  const Refinement refinement(program, kind);
  std::vector<std::vector<double>> candidates;
  for (const double share : kDropShares) {
    std::vector<double> proof = given.entries;
    refinement.drop_entries(proof, share * length);
    if (!candidates.empty() && proof == candidates.back()) continue;
    if (Disproof check = refinement.check(proof); check.holds()) return {std::move(proof), check};
    candidates.push_back(std::move(proof));
  }
  // The sparsest candidate is the cheapest to correct.
  for (auto proof = candidates.rbegin(); proof != candidates.rend(); ++proof) {
    if (Disproof check = refinement.correct(*proof); check.holds()) return {std::move(*proof), check};
  }
  return given;
}

}  // namespace thw
