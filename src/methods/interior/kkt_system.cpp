#include "methods/interior/kkt_system.hpp"

namespace thw::interior {

KktSystem::KktSystem(const ConicForm& form, Cones& cones, KktForm kkt_form, std::unique_ptr<KktAnalysis> earlier)
    : form_(form),
      cones_(cones),
      quadratic_diagonal_(form.variables()),
      row_scaling_(form.lines()),
      analysis_(std::move(earlier)) {
  QuasiDefinitePattern pattern = declare();
  values_.diagonal.resize(pattern.order());
  values_.entries.resize(pattern.entries.size());
  for (Work& work : work_) work = {std::vector<double>(pattern.order()), std::vector<double>(form.lines())};
  reused_ = analysis_ && analysis_->form == kkt_form && analysis_->pattern == pattern;
  if (!reused_) {
    analysis_ = std::make_unique<KktAnalysis>();
    analysis_->factor = make_quasi_definite_factor(pattern, kkt_form);
    analysis_->pattern = std::move(pattern);
    analysis_->form = kkt_form;
  }
  // The regularization is meant for the nodes that the order exposes.
  for (size_t node = 0; node < form.lines(); ++node) {
    const bool exposed = analysis_->factor->exposed[node] != 0;
    static_shares_.push_back(exposed ? 1 : node < form.variables() ? 1e-2 : 1e-4);
  }
  // The Schur complement is definite by itself, and its small eigenvalues matter.
  for (const int j : form.block_matrix.indices) static_shares_[j] = analysis_->factor->exposed[j] != 0 ? 1e-6 : 0;
}

QuasiDefinitePattern KktSystem::declare() {
  const int n = static_cast<int>(form_.variables());
  QuasiDefinitePattern pattern;
  pattern.signs.assign(form_.lines(), -1);
  std::fill_n(pattern.signs.begin(), n, 1);
  pattern.entries.reserve(form_.matrix.values.size() + form_.quadratic.values.size() / 2);
  values_.entries = form_.matrix.values;
  for (int i = 0; i < static_cast<int>(form_.matrix.lines()); ++i) {
    for (int64_t k = form_.matrix.starts[i]; k < form_.matrix.starts[i + 1]; ++k)
      pattern.add_entry(n + i, form_.matrix.indices[k]);
  }
  for (int j = 0; j < static_cast<int>(form_.quadratic.lines()); ++j) {
    for (int64_t k = form_.quadratic.starts[j]; k < form_.quadratic.starts[j + 1]; ++k) {
      const int i = form_.quadratic.indices[k];
      if (i == j) quadratic_diagonal_[j] = form_.quadratic.values[k];
      if (i >= j) continue;
      pattern.add_entry(j, i);
      values_.entries.push_back(form_.quadratic.values[k]);
    }
  }
  for (const auto& group : cones_.kept) group->declare_blocks(n, pattern);
  cones_.semidefinite.declare_complement(pattern);
  // An equation that went before the dense block would be a pivot of pure regularization.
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

  for (size_t k = 0; k < weights.size(); ++k) diagonal[form_.sides[k].line] += weights[k];
  for (size_t j = 0; j < n; ++j) diagonal[j] += quadratic_diagonal_[j] + regularization.primal * static_shares_[j];
  for (size_t line = n + form_.orthant.begin; line < form_.lines(); ++line) {
    row_scaling_[line] = 1 / diagonal[line];
    diagonal[line] = -row_scaling_[line];
  }
  for (const auto& group : cones_.kept) group->write_blocks(static_cast<int>(n), values_);
  for (size_t line = n; line < form_.lines(); ++line) diagonal[line] -= regularization.dual * static_shares_[line];
  values_.guard = regularization.guard;

  cones_.semidefinite.write_cliques(values_);
  return analysis_->factor->factor(values_, [&](DenseBlock block) { cones_.semidefinite.add_dense_complement(block); });
}

void KktSystem::reduce(const KktRequest& request, Work& work) const {
  const auto& [dual_error, primal_error, target] = request;
  const size_t n = form_.variables();
  const size_t first_side = form_.orthant.begin;
  const ConstVector weights = cones_.orthant.weights();
  std::fill(work.pulls.begin(), work.pulls.end(), 0.0);
  for (size_t k = 0; k < weights.size(); ++k)
    work.pulls[form_.sides[k].line] +=
        form_.sides[k].sign * (target[first_side + k] - primal_error[first_side + k]) * weights[k];
  for (size_t j = 0; j < n; ++j) work.nodes[j] = -dual_error[j] - work.pulls[j];
  for (size_t i = 0; i < first_side; ++i) work.nodes[n + i] = primal_error[i] - target[i];
  for (size_t line = n + first_side; line < form_.lines(); ++line)
    work.nodes[line] = -work.pulls[line] * row_scaling_[line];
  std::fill(work.nodes.begin() + static_cast<std::ptrdiff_t>(form_.lines()), work.nodes.end(), 0.0);
  const Compressed& blocks = form_.block_matrix;
  for (size_t i = 0; i < blocks.lines(); ++i) {
    for (int64_t k = blocks.starts[i]; k < blocks.starts[i + 1]; ++k)
      work.nodes[blocks.indices[k]] -= blocks.values[k] * target[form_.semidefinite.begin + i];
  }
}

// The nodes hold dx, and then -dz summed over each row.
void KktSystem::expand(const KktRequest& request, Work& work, Point& out) const {
  const ConstVector primal_error = request.primal_error;
  const ConstVector target = request.target;
  const size_t n = form_.variables();
  const size_t first_side = form_.orthant.begin;
  std::copy_n(work.nodes.begin(), n, out.x.begin());
  for (size_t i = 0; i < first_side; ++i) out.z[i] = -work.nodes[n + i];
  for (const auto& group : cones_.kept) group->slack_change(out.z, out.s);
  for (size_t i = form_.zero.end; i < first_side; ++i) out.s[i] -= target[i];
  for (size_t line = n + first_side; line < form_.lines(); ++line)
    work.nodes[line] = (work.nodes[line] - work.pulls[line]) * row_scaling_[line];
  const ConstVector weights = cones_.orthant.weights();
  for (size_t k = 0, i = first_side; k < weights.size(); ++k, ++i) {
    const double change = form_.sides[k].sign * work.nodes[form_.sides[k].line] - primal_error[i];
    out.s[i] = change;
    out.z[i] = -(target[i] + change) * weights[k];
  }
  const Vector block_s = form_.semidefinite.of(out.s);
  kernels::dot_lines(form_.block_matrix.view(form_.block_matrix.values.data()), out.x.data(), block_s.data());
  kernels::add_scaled(block_s, -1, form_.semidefinite.of(primal_error), block_s);
}

void KktSystem::solve(const KktRequest& request, Point& out) {
  reduce(request, work_[0]);
  analysis_->factor->solve(work_[0].nodes);
  expand(request, work_[0], out);
}

void KktSystem::solve_two(const KktRequest& first, Point& first_out, const KktRequest& second, Point& second_out) {
  reduce(first, work_[0]);
  reduce(second, work_[1]);
  analysis_->factor->solve_two(work_[0].nodes, work_[1].nodes);
  expand(first, work_[0], first_out);
  expand(second, work_[1], second_out);
}

}  // namespace thw::interior
