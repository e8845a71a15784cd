#include "linalg/kkt/sparse_ldlt.hpp"

#include <numeric>

#include "base/error.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// A solve takes at most this many steps of iterative refinement.
constexpr int kRefinements = 3;
// The pivot threshold is raised by this factor, up to the second number.
constexpr double kThresholdGrowth = 1000;
constexpr double kLargestThreshold = 1e-2;
// A dot product that is shorter than this is faster in a plain loop than in a kernel.
constexpr size_t kLongColumn = 24;

// A matrix up to this order is one dense front, which costs less than finding an order.
constexpr size_t kDenseOrder = 8;
// Where delays are limited, a front may delay twice as many columns as it has other rows, plus the first number. All
// the children of a supernode may delay twice its height, plus the second.
constexpr int kFreeDelays = 8;
constexpr int kFreePendingDelays = 100;

}  // namespace

bool SparseLdlt::tighten_pivots() {
  double& threshold = dense_.tolerances.pivot_threshold;
  return std::exchange(threshold, std::min(kThresholdGrowth * threshold, kLargestThreshold)) < kLargestThreshold;
}

// The blocks of D are stored as their inverses.
Determinant SparseLdlt::determinant() const {
  Determinant product;
  for (size_t k = 0; k < pivots_.diagonal.size(); ++k) {
    const double below = pivots_.below[k];
    product.multiply(pivots_.diagonal[k] * (below == 0 ? 1 : pivots_.diagonal[k + 1]) - below * below);
    if (below != 0) ++k;
  }
  return {-product.log_magnitude, product.sign};
}

void SparseLdlt::analyse() {
  if (matrix_.order() <= kDenseOrder) {
    matrix_.pattern.dense_nodes.resize(matrix_.order());
    std::iota(matrix_.pattern.dense_nodes.begin(), matrix_.pattern.dense_nodes.end(), 0);
  }
  analysis_.emplace(matrix_.pattern);
}

bool SparseLdlt::factor(size_t max_negative) {
  pivots_.inertia = {};
  if (std::isnan(kernels::max_norm(matrix_.values.diagonal) + kernels::max_norm(matrix_.values.entries))) return false;
  if (!analysis_) analyse();
  require_memory_for(static_cast<size_t>(3 * analysis_->order.entries));
  pivots_.diagonal.clear();
  pivots_.below.clear();
  panels_.clear();
  rows_.clear();
  values_.clear();
  values_.reserve(static_cast<size_t>(1.2 * analysis_->order.entries));
  stack_.clear();
  pending_delays_.assign(analysis_->supernodes.nodes.size(), 0);
  stack_values_.clear();
  local_row_.resize(matrix_.order());
  for (size_t index = 0; index < pending_delays_.size(); ++index) {
    factor_front(index);
    if (pivots_.inertia.negative > max_negative || (dense_.tolerances.limits_delays && pivots_.inertia.zero > 0))
      return false;
  }
  // Only a number that is not finite leaves a column without a pivot in the last front.
  return pivots_.inertia.positive + pivots_.inertia.negative == matrix_.order() &&
         kernels::max_norm(pivots_.diagonal) < kInfinity;
}

void SparseLdlt::factor_front(size_t index) {
  const Supernode& node = analysis_->supernodes.nodes[index];
  const int parent = analysis_->supernodes.parents[index];
  // The fronts are factored in postorder, so the contribution blocks of the children are on top of the stack.
  const auto is_child = [&](const Contribution& part) {
    return part.order > part.delayed && rows_[part.rows_begin + part.delayed] < node.first + node.width;
  };
  size_t first_child = stack_.size();
  while (first_child > 0 && is_child(stack_[first_child - 1])) --first_child;
  const std::span<const Contribution> children = std::span(stack_).subspan(first_child);

  const size_t rows_begin = rows_.size();
  const int* const own_rows = analysis_->supernodes.rows_of(node);
  rows_.insert(rows_.end(), own_rows, own_rows + node.width);
  for (const Contribution& child : children) {
    for (size_t k = 0; k < child.delayed; ++k) rows_.push_back(int{rows_[child.rows_begin + k]});
  }
  const size_t candidates = rows_.size() - rows_begin;
  rows_.insert(rows_.end(), own_rows + node.width, own_rows + node.height);
  const std::span<int> rows = std::span(rows_).subspan(rows_begin);

  size_t max_delays = candidates;
  if (dense_.tolerances.limits_delays) {
    const auto budget = [&](size_t of) { return 2 * analysis_->supernodes.nodes[of].height + kFreePendingDelays; };
    // The columns beyond the budget have entries only in the rows of this supernode, and are too many to be
    // independent.
    if (pending_delays_[index] > budget(index) + node.height) {
      ++pivots_.inertia.zero;
      return;
    }
    if (parent >= 0)
      max_delays =
          std::clamp(budget(parent) - pending_delays_[parent], 0, 2 * (node.height - node.width) + kFreeDelays);
  }
  const DenseBlock front = assemble(node, rows, children);
  if (!children.empty()) stack_values_.resize(children.front().values_begin);
  stack_.resize(first_child);
  const size_t width = dense_.factor(front, candidates, max_delays, rows, pivots_);
  if (parent >= 0) pending_delays_[parent] += static_cast<int>(candidates - width);
  panels_.push_back({width, front.rows});
  if (width < front.rows)
    stack_.push_back({rows_begin + width, stack_values_.size(), front.rows - width, candidates - width});
  for (size_t j = 0; j < front.rows; ++j) {
    const double* const column = &front.at(0, j);
    std::vector<double>& to = j < width ? values_ : stack_values_;
    to.insert(to.end(), column + j + (j < width ? 1 : 0), column + front.rows);
    pacer_.count(static_cast<double>(front.rows - j));
  }
}

DenseBlock SparseLdlt::assemble(const Supernode& node, std::span<const int> rows,
                                std::span<const Contribution> children) {
  const size_t order = rows.size();
  if (front_.size() < order * order) front_ = Buffer(order * order + order * order / 4);
  const DenseBlock front{front_.data(), order, order, order};
  for (size_t j = 0; j < order; ++j) {
    local_row_[rows[j]] = static_cast<int>(j);
    std::fill_n(&front.at(j, j), order - j, 0.0);
    pacer_.count(static_cast<double>(order - j));
  }
  const Analysis& analysis = *analysis_;
  for (int j = 0; j < node.width; ++j) {
    front.at(j, j) = matrix_.values.diagonal[analysis.order.node_at[node.first + j]];
    for (const auto& [row, entry] : analysis.columns.of(node.first + j))
      front.at(local_row_[row], j) = matrix_.values.entries[entry];
  }
  for (const Contribution& child : children) {
    relative_.resize(child.order);
    for (size_t i = 0; i < child.order; ++i) relative_[i] = local_row_[rows_[child.rows_begin + i]];
    const double* from = &stack_values_[child.values_begin];
    for (size_t j = 0; j < child.order; ++j) {
      const int column = relative_[j];
      double* const to = &front.at(0, column);
      // This is the extend-add. The other rows keep their order, but the delayed ones come after the columns of this
      // supernode.
      if (j < child.delayed) {
        for (size_t i = j; i < child.order; ++i)
          front.at(std::max(relative_[i], column), std::min(relative_[i], column)) += *from++;
      } else {
        for (size_t i = j; i < child.order; ++i) to[relative_[i]] += *from++;
      }
      pacer_.count(static_cast<double>(child.order - j));
    }
  }
  return front;
}

void SparseLdlt::substitute(Vector x) {
  const std::vector<int>& node_at = analysis_->order.node_at;
  for (size_t k = 0; k < x.size(); ++k) permuted_[k] = x[node_at[k]];
  const int* rows = rows_.data();
  const double* values = values_.data();
  double* const column = column_.data();
  size_t pivot = 0;
  for (const auto [width, height] : panels_) {
    for (size_t i = 0; i < height; ++i) column[i] = permuted_[rows[i]];
    for (size_t j = 0; j < width; ++j) {
      const double known = column[j];
      for (size_t i = j + 1; i < height; ++i) column[i] -= *values++ * known;
    }
    for (size_t j = 0; j < width; ++j, ++pivot) {
      double scaled = pivots_.diagonal[pivot] * column[j];
      if (pivots_.below[pivot] != 0) scaled += pivots_.below[pivot] * column[j + 1];
      if (j > 0 && pivots_.below[pivot - 1] != 0) scaled += pivots_.below[pivot - 1] * column[j - 1];
      permuted_[rows[j]] = scaled;
    }
    for (size_t i = width; i < height; ++i) permuted_[rows[i]] = column[i];
    rows += height;
  }
  for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
    rows -= panel->height;
    for (size_t i = 0; i < panel->height; ++i) column[i] = permuted_[rows[i]];
    for (size_t j = panel->width; j-- > 0;) {
      const size_t length = panel->height - j - 1;
      values -= length;
      double sum = length < kLongColumn ? 0 : kernels::dot({values, length}, {column + j + 1, length});
      for (size_t i = 0; length < kLongColumn && i < length; ++i) sum += values[i] * column[j + 1 + i];
      permuted_[rows[j]] = column[j] -= sum;
    }
  }
  for (size_t k = 0; k < x.size(); ++k) x[node_at[k]] = permuted_[k];
}

double SparseLdlt::find_residual(ConstVector b, ConstVector x, Vector out) {
  const auto& entries = matrix_.pattern.entries;
  magnitudes_.resize(x.size());
  size_t k = 0;
  for (size_t i = 0; i < x.size(); ++i) {
    double sum = b[i];
    double magnitudes = std::abs(sum);
    // An entry of row i of the lower triangle is also the next entry of an earlier row j.
    for (; k < entries.size() && static_cast<size_t>(entries[k].first) == i; ++k) {
      const int j = entries[k].second;
      const double value = matrix_.values.entries[k];
      sum -= value * x[j];
      magnitudes += std::abs(value * x[j]);
      out[j] -= value * x[i];
      magnitudes_[j] += std::abs(value * x[i]);
    }
    out[i] = sum - matrix_.values.diagonal[i] * x[i];
    magnitudes_[i] = magnitudes + std::abs(matrix_.values.diagonal[i] * x[i]);
  }
  THW_INVARIANT(k == entries.size());
  const double floor = dense_.tolerances.normwise_share * kernels::max_norm(b);
  double error = 0;
  for (size_t i = 0; i < x.size(); ++i) {
    if (std::abs(out[i]) > error * (magnitudes_[i] + floor)) error = std::abs(out[i]) / (magnitudes_[i] + floor);
  }
  return error;
}

double SparseLdlt::solve(Vector x) {
  for (std::vector<double>* work : {&permuted_, &column_, &residual_}) work->resize(x.size());
  rhs_.assign(x.begin(), x.end());
  substitute(x);
  double before = kInfinity;
  for (int round = 0; round < kRefinements; ++round) {
    const double error = find_residual(rhs_, x, residual_);
    if (error <= dense_.tolerances.backward_error || error > before / 2) return error;
    before = error;
    substitute(residual_);
    kernels::add_scaled(x, 1, residual_, x);
  }
  return before;
}

}  // namespace thw
