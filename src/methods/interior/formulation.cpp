#include "methods/interior/formulation.hpp"

#include <numeric>

#include "methods/presolve/presolve.hpp"

namespace thw::interior {
namespace {

std::vector<char> nonlinear_variables(const Program& program) {
  std::vector<char> marks(program.variables());
  for (const int j : program.quadratic.indices) marks[j] = 1;
  for (const int j : program.cone_matrix.indices) marks[j] = 1;
  for (const MatrixInequality& inequality : program.matrix_inequalities) {
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.variable != MatrixEntry::kConstant) marks[entry.variable] = 1;
    }
  }
  return marks;
}

}  // namespace

Formulation::Formulation(const Context& context, const Program& stated, Choices choices)
    : users_(stated),
      dualization_(choices.presolve ? Dualization::of(users_, choices.objective) : std::nullopt),
      program_(dualization_ ? dualization_->dual() : users_) {
  if (dualization_) {
    context.log(LogLevel::kInfo, "solving the dual, which has {} variables", program_.variables());
    choices.objective = true;
  }
  Lp lp = to_lp(program_);
  if (!choices.objective) std::fill(lp.cost.begin(), lp.cost.end(), 0.0);
  std::vector<int> column_of(program_.variables());
  std::iota(column_of.begin(), column_of.end(), 0);
  if (choices.presolve) {
    auto [reduced, postsolve] =
        presolve(lp, {.pinned = nonlinear_variables(program_)}, [&] { context.budget.check_interrupts(); });
    context.log(LogLevel::kInfo, "presolve left {} of {} rows and {} of {} columns", reduced.rows(), lp.rows(),
                reduced.variables(), lp.variables());
    lp = std::move(reduced);
    std::fill(column_of.begin(), column_of.end(), -1);
    for (size_t k = 0; k < lp.variables(); ++k) column_of[postsolve.kept[k]] = static_cast<int>(k);
    postsolve_ = std::move(postsolve);
  }
  form_ = constraints_in_conic_form(program_, lp, column_of, origins_);
  lp_variables_ = lp.variables();
  lp_size_ = lp.cost.size();
  if (choices.objective) set_objective(lp, column_of);
  scales_ = equilibrate(form_, choices.scale);
}

void Formulation::set_objective(const Lp& lp, std::span<const int> column_of) {
  std::copy_n(lp.cost.begin(), lp.variables(), form_.cost.begin());
  form_.constant = program_.sense() * program_.constant + (postsolve_ ? postsolve_->constant : 0);
  if (!program_.is_quadratic()) return;
  const Compressed& given = program_.quadratic;
  for (size_t j = 0; j < given.lines(); ++j) {
    for (int64_t k = given.starts[j]; k < given.starts[j + 1]; ++k)
      form_.quadratic.add(column_of[given.indices[k]], program_.sense() * given.values[k]);
    if (column_of[j] >= 0) form_.quadratic.end_line();
  }
  while (form_.quadratic.lines() < form_.variables()) form_.quadratic.end_line();
}

// Postsolve needs a basis status for each variable and row, which is taken from the sign of its dual value.
LpPoint Formulation::linear_part(const Point& point, bool as_ray) const {
  LpPoint reduced{std::vector<double>(lp_size_), std::vector<double>(lp_size_)};
  for (size_t j = 0; j < lp_variables_; ++j) reduced.values[j] = point.x[j] * scales_.variables[j];
  for (const auto& [slack, index, weight] : origins_.linear)
    reduced.duals[index] += weight * point.z[slack] * scales_.slacks[slack] / scales_.objective;
  for (const double dual : reduced.duals)
    reduced.basis.push_back(dual > 0 ? BasisStatus::kLower : dual < 0 ? BasisStatus::kUpper : BasisStatus::kBasic);
  return postsolve_ ? postsolve_->restore(reduced, as_ray) : reduced;
}

void Formulation::write_conic_multipliers(const Point& point, double sense, Vector multipliers) const {
  const auto unit = [&](size_t slack) { return sense * scales_.slacks[slack] / scales_.objective; };
  for (const auto& [slack, target, weight] : origins_.cones)
    multipliers[target] += weight * point.z[slack] * unit(slack);
  for (size_t b = 0; b < form_.blocks.size(); ++b) {
    const auto& [first, order, rows] = origins_.blocks[b];
    const double factor = unit(form_.blocks[b].slacks.begin);
    const double* entry = &point.dense_z[form_.blocks[b].packed_begin];
    for (size_t j = 0; j < rows.size(); ++j) {
      for (size_t i = 0; i <= j; ++i)
        multipliers[first + rows[j] * order + rows[i]] = multipliers[first + rows[i] * order + rows[j]] =
            factor * *entry++;
    }
  }
}

CandidateSolution Formulation::candidate(const Point& point, bool as_ray) const {
  LpPoint whole = linear_part(point, as_ray);
  const size_t n = program_.variables();
  const double sense = as_ray ? 1 : program_.sense();
  CandidateSolution candidate{.x = std::move(whole.values),
                              .multipliers = std::vector<double>(program_.multiplier_count())};
  candidate.x.resize(n);
  for (size_t i = 0; i < program_.rows(); ++i) candidate.multipliers[i] = sense * whole.duals[n + i] + 0.0;
  write_conic_multipliers(point, sense, candidate.multipliers);
  if (dualization_) candidate = dualization_->primal_candidate(candidate, as_ray);
  for (size_t j = 0; !as_ray && j < candidate.x.size(); ++j)
    candidate.x[j] = std::max(users_.lower[j], std::min(candidate.x[j], users_.upper[j]));
  return candidate;
}

}  // namespace thw::interior
