// Each entry p_k of the ray becomes p_k (1 + d_k), where d is the vector of least norm that makes the violated sums
// zero. A correction of this form does not depend on the units of the program, keeps zeros, and keeps signs while it is
// small. An entry for which 1 + d_k vanishes was not part of the ray.
#include "engine/linear/rays.hpp"

#include <array>
#include <cmath>
#include <map>

#include "base/error.hpp"
#include "base/interrupts.hpp"
#include "engine/linear/conic_proofs.hpp"
#include "kernels/vector.hpp"
#include "linalg/kkt/quasi_definite.hpp"

namespace thw {
namespace {

// Entries below these fractions of the largest are dropped in turn, since they may be what is left of an ordinary
// solution to which the ray was added.
constexpr std::array kDropTolerances{0.0, 1e-13, 1e-9, 1e-6};
// A sum below this fraction of its terms is taken to be zero in the exact ray.
constexpr double kCancelled = 1e-7;
// An entry that a correction shrinks to below this fraction is taken to be zero in the exact ray.
constexpr double kVanished = 1e-4;
// The rows of the least-squares problem have length 1, so this resolves singular values down to about 1e-7.
constexpr double kRegularization = 1e-14;
// The equations are chosen at most this often, and each choice gets this many solves with one factorization.
constexpr int kRounds = 8;
constexpr int kSolvesPerRound = 4;

// These are the sums of products of the entries of a ray with the data, and the signs that they must have.
struct Sums {
  enum class Sign : char { kAny, kNonnegative, kNonpositive, kZero, kInCone };

  void append(const Compressed& lines, FunctionRef<Sign(size_t)> sign_of) {
    for (size_t i = 0; i < lines.lines(); ++i) {
      const Range line = lines.line(i);
      for (size_t k = line.begin; k < line.end; ++k) terms.add(lines.indices[k], lines.values[k]);
      end(sign_of(i));
    }
  }
  void end(Sign sign) {
    terms.end_line();
    signs.push_back(sign);
  }

  Compressed terms;
  std::vector<Sign> signs;
};

using enum Sums::Sign;

Sums::Sign required_sign(bool positive_is_barred, bool negative_is_barred) {
  if (positive_is_barred) return negative_is_barred ? kZero : kNonpositive;
  return negative_is_barred ? kNonnegative : kAny;
}

Sums sums_of_farkas(const Program& program) {
  std::vector<std::vector<std::pair<int32_t, double>>> columns(program.variables());
  program.matrix.for_each([&](int i, int j, int64_t k) { columns[j].emplace_back(i, program.matrix.values[k]); });
  for_each_conic_datum(program, [&](size_t multiplier, int32_t variable, double value) {
    if (variable != MatrixEntry::kConstant) columns[variable].emplace_back(static_cast<int32_t>(multiplier), value);
  });
  Sums sums;
  for (size_t j = 0; j < columns.size(); ++j) {
    for (const auto& [multiplier, value] : columns[j]) sums.terms.add(multiplier, value);
    sums.end(required_sign(program.upper[j] == kInfinity, program.lower[j] == -kInfinity));
  }
  return sums;
}

Sums sums_of_ray(const Program& program) {
  Sums sums;
  sums.append(program.matrix, [&](size_t i) {
    return required_sign(program.row_upper[i] != kInfinity, program.row_lower[i] != -kInfinity);
  });
  sums.append(program.quadratic, [](size_t) { return kZero; });
  sums.append(program.cone_matrix, [](size_t) { return kInCone; });
  for (const MatrixInequality& inequality : program.matrix_inequalities) {
    std::map<std::pair<int32_t, int32_t>, std::vector<MatrixEntry>> places;
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable != MatrixEntry::kConstant) places[{entry.row, entry.col}].push_back(entry);
    }
    for (const auto& [place, entries] : places) {
      for (const MatrixEntry& entry : entries) sums.terms.add(entry.variable, entry.value);
      sums.end(kInCone);
    }
  }
  return sums;
}

class Refinement {
 public:
  Refinement(const Program& program, RayKind kind)
      : program_(program),
        kind_(kind),
        sums_(kind == RayKind::kFarkas ? sums_of_farkas(program) : sums_of_ray(program)) {}

  RayCheck check(ConstVector ray) const { return check_ray(program_, kind_, ray); }

  // Sets to zero the entries below `least` and those whose sign a bound forbids. The multipliers of a cone are dropped
  // together, and those of a matrix by rows and columns, so that what is left still lies in the cone.
  void drop_entries(Vector ray, double least) const {
    const bool farkas = kind_ == RayKind::kFarkas;
    for (size_t k = 0; k < (farkas ? program_.rows() : ray.size()); ++k) {
      if (std::abs(ray[k]) <= least || has_wrong_sign(program_, farkas, k, ray[k])) ray[k] = 0;
    }
    if (!farkas) return;
    for (const Cone& cone : program_.cones) {
      const Vector z = cone.rows.of(program_.cone_multipliers().of(ray));
      if (kernels::max_norm(z) <= least) std::ranges::fill(z, 0.0);
    }
    size_t begin = program_.cone_multipliers().end;
    for (const MatrixInequality& inequality : program_.matrix_inequalities) {
      const size_t n = inequality.order;
      for (size_t i = 0; i < n; ++i) {
        if (ray[begin + i * n + i] > least) continue;
        for (size_t j = 0; j < n; ++j) ray[begin + i * n + j] = ray[begin + j * n + i] = 0;
      }
      begin += n * n;
    }
  }

  // Corrects the ray until it passes its check, or until its margin is gone.
  RayCheck correct(Vector ray) const {
    std::vector<char> is_equation(sums_.signs.size());
    RayCheck found = check(ray);
    for (int round = 0; round < kRounds && !found.holds() && found.margin > 0; ++round) {
      if (!choose_equations(ray, is_equation)) break;
      solve_equations(ray, is_equation);
      drop_entries(ray, 0);
      found = check(ray);
    }
    return found;
  }

 private:
  // A sum that has been an equation stays one, since otherwise the rounds could undo each other. Returns false if no
  // sum is violated.
  bool choose_equations(ConstVector ray, std::vector<char>& is_equation) const {
    const Products now = multiply(sums_.terms, ray, is_equation.size());
    THW_INVARIANT(sums_.terms.lines() == is_equation.size());
    bool any_violated = false;
    for (size_t i = 0; i < is_equation.size(); ++i) {
      const Sums::Sign sign = sums_.signs[i];
      const double value = now.value(i);
      const bool cancelled = std::abs(value) <= kCancelled * now.sizes[i];
      const bool violated = (sign == kInCone && cancelled) || sign == kZero || (sign == kNonnegative && value < 0) ||
                            (sign == kNonpositive && value > 0);
      is_equation[i] = static_cast<char>(is_equation[i] != 0 || violated || (cancelled && sign != kAny));
      any_violated = any_violated || (violated && std::abs(value) > 2 * kEpsilon * now.sizes[i]);
    }
    return any_violated;
  }

  // Solves [I M'; M -e I] (d, w) = (0, -M 1), where the rows of M are the terms of the equations, scaled to length 1.
  void solve_equations(Vector ray, const std::vector<char>& is_equation) const {
    QuasiDefinitePattern pattern;
    QuasiDefiniteValues values;
    const auto add_node = [&](int sign, double diagonal) {
      values.diagonal.push_back(diagonal);
      return pattern.add_node(sign);
    };
    std::vector<int> entry_nodes(ray.size(), -1);
    std::vector<int> sum_nodes(is_equation.size(), -1);
    std::vector<double> lengths(is_equation.size());
    const Compressed& terms = sums_.terms;
    for (size_t i = 0; i < is_equation.size(); ++i) {
      if (is_equation[i] == 0) continue;
      const Range line = terms.line(i);
      for (size_t k = line.begin; k < line.end; ++k)
        lengths[i] = std::hypot(lengths[i], terms.values[k] * ray[terms.indices[k]]);
      if (lengths[i] == 0) continue;
      sum_nodes[i] = add_node(-1, -kRegularization);
      for (size_t k = line.begin; k < line.end; ++k) {
        const int32_t entry = terms.indices[k];
        if (ray[entry] == 0) continue;
        if (entry_nodes[entry] < 0) entry_nodes[entry] = add_node(1, 1);
        pattern.add_entry(sum_nodes[i], entry_nodes[entry]);
        values.entries.push_back(terms.values[k] * ray[entry] / lengths[i]);
      }
    }
    if (pattern.entries.empty()) return;
    // The entries are eliminated first, as in the normal equations, so a dependent equation gives a pivot that is
    // dropped.
    values.dynamic.drops_pivots = true;
    const auto factor = make_quasi_definite_factor(pattern, KktForm::kNormal);
    factor->factor(values, [](DenseBlock) {});
    const std::vector<double> before(ray.begin(), ray.end());
    std::vector<double> solution;
    for (int solve = 0; solve < kSolvesPerRound; ++solve) {
      check_interrupts();
      const Products now = multiply(terms, ray, is_equation.size());
      solution.assign(pattern.order(), 0);
      for (size_t i = 0; i < sum_nodes.size(); ++i) {
        if (sum_nodes[i] >= 0) solution[sum_nodes[i]] = -now.value(i) / lengths[i];
      }
      factor->solve(solution);
      for (size_t k = 0; k < ray.size(); ++k) {
        if (entry_nodes[k] >= 0) ray[k] += before[k] * solution[entry_nodes[k]];
      }
    }
    for (size_t k = 0; k < ray.size(); ++k) {
      if (!(std::abs(ray[k]) > kVanished * std::abs(before[k]))) ray[k] = 0;
    }
  }

  const Program& program_;
  RayKind kind_;
  Sums sums_;
};

}  // namespace

RefinedRay refine_ray(const Program& program, RayKind kind, ConstVector approximate) {
  RefinedRay given{{approximate.begin(), approximate.end()}, check_ray(program, kind, approximate)};
  const double length = kernels::max_norm(approximate);
  if (given.check.holds() || !(length > 0 && length < kInfinity)) return given;
  const Refinement refinement(program, kind);
  std::vector<std::vector<double>> candidates;
  for (const double relative : kDropTolerances) {
    std::vector<double> ray = given.entries;
    refinement.drop_entries(ray, relative * length);
    if (!candidates.empty() && ray == candidates.back()) continue;
    if (RayCheck check = refinement.check(ray); check.holds()) return {std::move(ray), check};
    candidates.push_back(std::move(ray));
  }
  // The sparsest candidate is the cheapest to correct.
  for (auto ray = candidates.rbegin(); ray != candidates.rend(); ++ray) {
    if (RayCheck check = refinement.correct(*ray); check.holds()) return {std::move(*ray), check};
  }
  return given;
}

}  // namespace thw
