// Left-looking sparse Cholesky factorization of Q scaled to a unit diagonal, in a fill-reducing order. A node whose
// pivot is too small waits for a later pass, and is dropped once its whole row of the Schur complement is negligible.
// Whatever the pivots were, the entries of R are then at most 1, so the rounding errors of R'R are small.
#include "model/program/semidefinite_root.hpp"

#include <cmath>
#include <numeric>

#include "linalg/kkt/elimination.hpp"
#include "linalg/triangular.hpp"
#include "model/program/lines.hpp"

namespace thw {
namespace {

// No smaller pivot is used, and a row of the Schur complement is dropped if its entries are at most kNegligible.
constexpr double kSmallestPivot = 1e-12;
constexpr double kNegligible = 1e-10;

class SemidefiniteCholesky {
 public:
  // Prepares to factor a + shift I. The nodes of `a` must be in the order of elimination.
  explicit SemidefiniteCholesky(const Compressed& a, double shift = 0)
      : a_(a),
        pivots_(a.lines(), 1 + shift),
        done_(a.lines()),
        columns_(a.lines()),
        schur_row_(a.lines()),
        marked_(a.lines()) {}

  // Makes one pass over the nodes for each pivot threshold, and returns false if a node is left.
  bool run(std::initializer_list<double> thresholds) {
    for (const double threshold : thresholds) {
      for (size_t j = 0; j < a_.lines(); ++j) {
        if (pivots_[j] < -kNegligible) return false;
        if (done_[j] == 0) visit(j, threshold);
      }
    }
    return std::count(done_.begin(), done_.end(), 0) == 0;
  }

  Compressed root;

 private:
  void visit(size_t j, double threshold) {
    const bool is_pivot = pivots_[j] >= threshold;
    if (!is_pivot && !(pivots_[j] < kSmallestPivot)) return;
    gather(j);
    if (is_pivot) add_row(j);
    if (is_pivot || std::ranges::all_of(pattern_, [&](int32_t i) { return std::abs(schur_row_[i]) <= kNegligible; })) {
      done_[j] = 1;
      columns_[j] = std::vector<SparseEntry>();
    }
    for (const int32_t i : pattern_) {
      schur_row_[i] = 0;
      marked_[i] = 0;
    }
    pattern_.clear();
  }

  // Computes row j of the Schur complement.
  void gather(size_t j) {
    accumulate(a_, a_.starts[j], a_.starts[j + 1], 1);
    for (const auto& [row, value] : columns_[j]) {
      while (done_[root.indices[first_active_[row]]] != 0) ++first_active_[row];
      accumulate(root, first_active_[row], root.starts[row + 1], -value);
    }
  }

  void accumulate(const Compressed& from, int64_t begin, int64_t end, double factor) {
    for (int64_t k = begin; k < end; ++k) {
      const int32_t i = from.indices[k];
      if (done_[i] != 0) continue;
      if (marked_[i] == 0) pattern_.push_back(i);
      marked_[i] = 1;
      schur_row_[i] += factor * from.values[k];
    }
  }

  void add_row(size_t j) {
    const double diagonal = std::sqrt(pivots_[j]);
    std::sort(pattern_.begin(), pattern_.end());
    first_active_.push_back(root.starts.back());
    for (const int32_t i : pattern_) {
      const double value = static_cast<size_t>(i) == j ? diagonal : schur_row_[i] / diagonal;
      if (value == 0) continue;
      root.add(i, value);
      columns_[i].push_back({static_cast<int>(root.lines()), value});
      pivots_[i] -= value * value;
    }
    root.end_line();
  }

  const Compressed& a_;
  std::vector<double> pivots_;
  std::vector<char> done_;
  std::vector<std::vector<SparseEntry>> columns_;  // Each node that is not done has its column of R here.
  std::vector<int64_t> first_active_;  // In each row of R, all entries before this one belong to done nodes.
  std::vector<double> schur_row_;
  std::vector<char> marked_;
  std::vector<int32_t> pattern_;
};

// LAPACK is far faster on a full matrix, but it accepts only a definite one.
std::optional<Compressed> dense_root(const Compressed& a) {
  const size_t n = a.lines();
  if (n == 0 || a.values.size() < n * n) return std::nullopt;
  std::vector<double> values(a.values);
  const UpperTriangle r{values.data(), n, n};
  if (factor_cholesky(r) < n) return std::nullopt;
  Compressed root;
  for (size_t i = 0; i < n; ++i) {
    if (r.at(i, i) * r.at(i, i) < kSmallestPivot) return std::nullopt;
    for (size_t j = i; j < n; ++j) root.add(j, r.at(i, j));
    root.end_line();
  }
  return root;
}

std::optional<Compressed> scaled_root(const Compressed& a) {
  if (std::optional<Compressed> root = dense_root(a)) return root;
  if (SemidefiniteCholesky in_order(a); in_order.run({kSmallestPivot, kSmallestPivot})) return std::move(in_order.root);
  // Small pivots magnify the rounding errors in a singular matrix until it looks indefinite. Taking the large ones
  // first avoids that, at the price of more fill.
  if (SemidefiniteCholesky by_size(a);
      by_size.run({1e-1, 1e-2, 1e-4, 1e-6, 1e-8, 1e-10, kSmallestPivot, kSmallestPivot}))
    return std::move(by_size.root);
  // No pivot order avoids that where many eigenvalues are as small as the rounding of the entries, as in a long chain
  // of second differences. A small shift of the diagonal then does.
  for (const double shift : {1e-14, 1e-11}) {
    if (SemidefiniteCholesky shifted(a, shift); shifted.run({shift / 2})) return std::move(shifted.root);
  }
  return std::nullopt;
}

// Returns a fill-reducing order. For a full matrix every order is equally good.
std::vector<int> sparse_order(const Compressed& q) {
  if (q.values.size() == q.lines() * q.lines()) {
    std::vector<int> order(q.lines());
    std::iota(order.begin(), order.end(), 0);
    return order;
  }
  QuasiDefinitePattern pattern;
  for (int i = 0; static_cast<size_t>(i) < q.lines(); ++i) {
    pattern.add_node(1);
    for (int64_t k = q.starts[i]; k < q.starts[i + 1] && q.indices[k] < i; ++k) pattern.add_entry(i, q.indices[k]);
  }
  return EliminationOrder(pattern).node_at;
}

}  // namespace

std::optional<Compressed> semidefinite_root(const Compressed& q) {
  std::vector<double> scales(q.lines());
  for (size_t i = 0; i < q.lines(); ++i) {
    const ConstVector row = q.line(i).of(ConstVector(q.values));
    if (std::ranges::all_of(row, [](double value) { return value == 0; })) continue;
    const std::optional<size_t> place = q.find(i, i);
    if (!place || q.values[*place] <= 0) return std::nullopt;
    scales[i] = std::sqrt(q.values[*place]);
  }
  std::vector<int> node_at = sparse_order(q);
  std::erase_if(node_at, [&](int node) { return scales[node] == 0; });
  std::vector<int32_t> position_of(q.lines());
  for (size_t k = 0; k < node_at.size(); ++k) position_of[node_at[k]] = static_cast<int32_t>(k);

  Compressed scaled;
  for (const int i : node_at) {
    for_entries(q, i, [&](int32_t j, double value) {
      if (scales[j] != 0) scaled.add(position_of[j], value / scales[i] / scales[j]);
    });
    scaled.end_line();
  }
  // The matrix is symmetric, so transposing it only sorts its rows.
  scaled = transpose(scaled, node_at.size());
  std::optional<Compressed> root = scaled_root(scaled);
  for (size_t k = 0; root && k < root->values.size(); ++k) {
    root->indices[k] = node_at[root->indices[k]];
    root->values[k] *= scales[root->indices[k]];
  }
  return root;
}

}  // namespace thw
