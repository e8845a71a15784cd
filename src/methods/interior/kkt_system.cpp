#include "methods/interior/kkt_system.hpp"

#include "base/error.hpp"
#include "linalg/kkt/kkt_matrix.hpp"

namespace thw::interior {
namespace {

// Variables and rows that are safe from growth get only these fractions of the static regularization.
constexpr double kStableVariableFactor = 1e-2;
constexpr double kStableRowFactor = 1e-4;
// The Schur complement of the semidefinite blocks is definite by itself, and its small eigenvalues matter. Its
// variables get this fraction if they risk growth, and otherwise none.
constexpr double kSchurFactor = 1e-6;

}  // namespace

KktSystem::KktSystem(const ConicForm& form, Cones& cones, KktForm kkt_form, std::unique_ptr<KktAnalysis> earlier)
    : form_(form), cones_(cones), row_scaling_(form.nodes()), analysis_(std::move(earlier)) {
  QuasiDefinitePattern pattern = assemble();
  values_.diagonal.resize(pattern.order());
  values_.entries.resize(pattern.entries.size());
  for (Work& work : work_) work = {std::vector<double>(pattern.order()), std::vector<double>(form.nodes())};
  reused_ = analysis_ && analysis_->form == kkt_form && analysis_->pattern == pattern;
  if (!reused_) {
    analysis_ = std::make_unique<KktAnalysis>();
    analysis_->factor = make_quasi_definite_factor(pattern, kkt_form);
    analysis_->pattern = std::move(pattern);
    analysis_->form = kkt_form;
  }
  // The static regularization is meant for the nodes that the elimination order exposes to growth.
  for (size_t node = 0; node < form.nodes(); ++node) {
    const bool risks_growth = analysis_->factor->risks_growth[node] != 0;
    static_factors_.push_back(risks_growth ? 1 : node < form.variables() ? kStableVariableFactor : kStableRowFactor);
  }
  for (const int j : form.block_matrix.indices)
    static_factors_[j] = analysis_->factor->risks_growth[j] != 0 ? kSchurFactor : 0;
}

QuasiDefinitePattern KktSystem::assemble() {
  const int n = static_cast<int>(form_.variables());
  KktMatrix matrix(n, form_.quadratic, form_.matrix);
  matrix.set_hessian(form_.quadratic.values);
  matrix.set_jacobian(form_.matrix.values);
  values_ = std::move(matrix.values);
  quadratic_diagonal_.assign(values_.diagonal.begin(), values_.diagonal.begin() + n);
  QuasiDefinitePattern pattern = std::move(matrix.pattern);
  for (const auto& group : cones_.explicit_cones) group->declare_blocks(n, pattern);
  cones_.semidefinite.declare_complement(pattern);
  // An equation that was eliminated before the dense block would have nothing but regularization for its pivot, so it
  // joins the block unless there are too many.
  if (pattern.dense_nodes.empty() || form_.zero.size() > 2 * pattern.dense_nodes.size()) return pattern;
  std::vector<char> is_dense(n);
  for (const int j : pattern.dense_nodes) is_dense[j] = 1;
  for (size_t i = form_.zero.begin; i < form_.zero.end; ++i) {
    const auto row = form_.matrix.line(i).of(std::span(form_.matrix.indices));
    if (std::any_of(row.begin(), row.end(), [&](int j) { return is_dense[j] != 0; }))
      pattern.dense_nodes.push_back(n + static_cast<int>(i));
  }
  return pattern;
}

size_t KktSystem::factor(Regularization regularization) {
  const size_t n = form_.variables();
  std::vector<double>& diagonal = values_.diagonal;
  std::fill(diagonal.begin(), diagonal.end(), 0.0);
  const ConstVector weights = cones_.orthant.weights();

  for (size_t k = 0; k < weights.size(); ++k) diagonal[form_.bounds[k].node] += weights[k];
  for (size_t j = 0; j < n; ++j) diagonal[j] += quadratic_diagonal_[j] + regularization.primal * static_factors_[j];
  for (size_t node = n + form_.orthant.begin; node < form_.nodes(); ++node) {
    row_scaling_[node] = 1 / diagonal[node];
    diagonal[node] = -row_scaling_[node];
  }
  for (const auto& group : cones_.explicit_cones) group->write_blocks(static_cast<int>(n), values_);
  for (size_t node = n; node < form_.nodes(); ++node) diagonal[node] -= regularization.dual * static_factors_[node];
  THW_INVARIANT(values_.entries.size() == analysis_->pattern.entries.size());
  values_.dynamic = regularization.dynamic;

  cones_.semidefinite.write_cliques(values_);
  return analysis_->factor->factor(values_, [&](DenseBlock block) { cones_.semidefinite.add_dense_complement(block); });
}

void KktSystem::reduce(const KktRhs& rhs, Work& work) const {
  const auto& [dual_error, primal_error, cone_rhs] = rhs;
  const size_t n = form_.variables();
  const size_t first_bound = form_.orthant.begin;
  const ConstVector weights = cones_.orthant.weights();
  std::fill(work.bound_rhs.begin(), work.bound_rhs.end(), 0.0);
  for (size_t k = 0; k < weights.size(); ++k)
    work.bound_rhs[form_.bounds[k].node] +=
        form_.bounds[k].sign * (cone_rhs[first_bound + k] - primal_error[first_bound + k]) * weights[k];
  for (size_t j = 0; j < n; ++j) work.nodes[j] = -dual_error[j] - work.bound_rhs[j];
  for (size_t i = 0; i < first_bound; ++i) work.nodes[n + i] = primal_error[i] - cone_rhs[i];
  for (size_t node = n + first_bound; node < form_.nodes(); ++node)
    work.nodes[node] = -work.bound_rhs[node] * row_scaling_[node];
  std::fill(work.nodes.begin() + static_cast<std::ptrdiff_t>(form_.nodes()), work.nodes.end(), 0.0);
  const ConstVector block_rhs = form_.semidefinite.of(cone_rhs);
  form_.block_matrix.for_each(
      [&](int i, int j, int64_t k) { work.nodes[j] -= form_.block_matrix.values[k] * block_rhs[i]; });
}

// The solution holds dx, followed by -dz summed over the bounds of each row.
void KktSystem::expand(const KktRhs& rhs, Work& work, Point& out) const {
  const ConstVector primal_error = rhs.primal_error;
  const ConstVector cone_rhs = rhs.cones;
  const size_t n = form_.variables();
  const size_t first_bound = form_.orthant.begin;
  std::copy_n(work.nodes.begin(), n, out.x.begin());
  for (size_t i = 0; i < first_bound; ++i) out.z[i] = -work.nodes[n + i];
  for (const auto& group : cones_.explicit_cones) group->slack_change(out.z, out.s);
  for (size_t i = form_.zero.end; i < first_bound; ++i) out.s[i] -= cone_rhs[i];
  for (size_t node = n + first_bound; node < form_.nodes(); ++node)
    work.nodes[node] = (work.nodes[node] - work.bound_rhs[node]) * row_scaling_[node];
  const ConstVector weights = cones_.orthant.weights();
  for (size_t k = 0, i = first_bound; k < weights.size(); ++k, ++i) {
    const double change = form_.bounds[k].sign * work.nodes[form_.bounds[k].node] - primal_error[i];
    out.s[i] = change;
    out.z[i] = -(cone_rhs[i] + change) * weights[k];
  }
  const Vector block_s = form_.semidefinite.of(out.s);
  kernels::dot_lines(form_.block_matrix.view(), out.x.data(), block_s.data());
  kernels::add_scaled(block_s, -1, form_.semidefinite.of(primal_error), block_s);
}

void KktSystem::solve(const KktRhs& rhs, Point& out) {
  reduce(rhs, work_[0]);
  analysis_->factor->solve(work_[0].nodes);
  expand(rhs, work_[0], out);
}

void KktSystem::solve_two(const KktRhs& first, Point& first_out, const KktRhs& second, Point& second_out) {
  reduce(first, work_[0]);
  reduce(second, work_[1]);
  analysis_->factor->solve_two(work_[0].nodes, work_[1].nodes);
  expand(first, work_[0], first_out);
  expand(second, work_[1], second_out);
}

}  // namespace thw::interior
