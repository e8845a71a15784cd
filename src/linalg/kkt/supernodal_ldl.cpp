// This is the left-looking supernodal LDL' factorization. Each supernode is a dense panel, which first receives the
// updates of the earlier supernodes and is then factored.
//
// Ng and Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor computers" (1993).
#include <array>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "base/interrupts.hpp"
#include "linalg/kkt/panel_ldl.hpp"
#include "linalg/kkt/supernodes.hpp"

namespace thw {
namespace {

// Narrow sources that cover much of their target are gathered, up to this many columns at a time, into one matrix
// product.
constexpr size_t kGathered = 96;
// An update is formed in strips of this many columns.
constexpr int kUpdateStrip = 128;
// A solve treats a panel that is narrower than the first number one column at a time, and any other in strips as wide
// as the second.
constexpr int kSolveNarrow = 4;
constexpr int kSolveStrip = 24;
// Touching gigabytes of fresh memory takes seconds, so the factor is cleared in pieces of this size, with checks for
// interrupts between them.
constexpr size_t kClearedAtOnce = size_t{1} << 20;

// A source is gathered if it is at most this wide, its target at least this wide, and it covers a tenth of the target.
constexpr int kNarrowSource = 8;
// An update of at most this many multiplications is done by plain loops.
constexpr int kMaxLoopUpdate = 300;
// A solve also treats a panel with fewer entries than this one column at a time.
constexpr int kSmallPanel = 160;

class SupernodalLdl final : public LdlFactor {
 public:
  SupernodalLdl(const QuasiDefinitePattern& pattern, const EliminationOrder& order)
      : LdlFactor(pattern, order,
                  supernodal_work(order.entries, order.multiplications) / (order.entries + 4.0 * order.size() + 1)),
        supernodes_(pattern, order),
        has_dense_nodes_(!pattern.dense_nodes.empty()),
        values_(supernodes_.value_count),
        pivots_(node_at_.size()),
        magnitudes_(node_at_.size()),
        local_row_(node_at_.size()),
        relative_(supernodes_.tallest),
        column_(2 * size_t{1} * supernodes_.tallest),
        solution_(2 * node_at_.size()) {}

  size_t factor(const QuasiDefiniteValues& matrix, DenseTerm dense_term) override {
    for (size_t first = 0; first < values_.size(); first += kClearedAtOnce) {
      const size_t count = std::min(kClearedAtOnce, values_.size() - first);
      std::fill_n(values_.data() + first, count, 0.0);
      pacer_.count(static_cast<double>(count));
    }
    for (size_t k = 0; k < supernodes_.positions.size(); ++k) values_[supernodes_.positions[k]] += matrix.entries[k];
    if (has_dense_nodes_) dense_term(panel_of(supernodes_.nodes.back()));
    std::fill(magnitudes_.begin(), magnitudes_.end(), 0.0);
    gathered_pivots_.clear();
    DynamicRegularization dynamic = matrix.dynamic;
    for (size_t k = 0; k < supernodes_.nodes.size() && !dynamic.has_stopped(); ++k) {
      const Supernode& node = supernodes_.nodes[k];
      const DenseBlock panel = panel_of(node);
      const int* const rows = supernodes_.rows_of(node);
      for (int j = 0; j < node.width; ++j) {
        panel.at(j, j) += matrix.diagonal[node_at_[node.first + j]];
        column_[j] = magnitudes_[node.first + j] + std::abs(panel.at(j, j));
      }
      std::fill(column_.begin() + node.width, column_.begin() + node.height, 0.0);
      if (supernodes_.update_starts[k] < supernodes_.update_starts[k + 1]) take_updates(k);
      PanelLdl dense{panel, &signs_[node.first], &pivots_[node.first], column_.data(), times_d_, dynamic};
      dense.factor({0, panel.cols});
      for (int i = node.width; i < node.height; ++i) magnitudes_[rows[i]] += column_[i];
      pacer_.count(static_cast<double>(node.height) * node.width * node.width);
    }
    return dynamic.replaced;
  }

  void solve(Vector x) override { solve_all<1>({x}); }
  void solve_two(Vector x, Vector y) override { solve_all<2>({x, y}); }
  double pivot(size_t position) const override { return pivots_[position]; }
  std::string_view name() const override { return "supernodal-ldl"; }

 private:
  DenseBlock panel_of(const Supernode& node) {
    const auto height = static_cast<size_t>(node.height);
    return {values_.data() + node.values_begin, height, static_cast<size_t>(node.width), height};
  }

  void take_updates(size_t k) {
    const Supernode& target = supernodes_.nodes[k];
    const int* const rows = supernodes_.rows_of(target);
    for (int i = 0; i < target.height; ++i) local_row_[rows[i]] = i;
    for (size_t u = supernodes_.update_starts[k]; u < supernodes_.update_starts[k + 1]; ++u) {
      const PanelUpdate& update = supernodes_.updates[u];
      THW_INVARIANT(static_cast<size_t>(update.source) < k);
      const Supernode& source = supernodes_.nodes[update.source];
      const int64_t area = int64_t{source.height - update.first_row} * update.count;
      pacer_.count(static_cast<double>(area * source.width));
      if (source.width <= kNarrowSource && target.width >= kNarrowSource &&
          10 * area >= int64_t{target.height} * target.width) {
        gather(update, target);
      } else if (source.width == 1 || area * source.width <= kMaxLoopUpdate || update.count == 1) {
        update_by_loops(update, target);
      } else {
        update_by_products(update, target);
      }
    }
    apply_gathered(target);
  }

  void gather(const PanelUpdate& update, const Supernode& target) {
    const Supernode& source = supernodes_.nodes[update.source];
    if (gathered_pivots_.size() + source.width > kGathered) apply_gathered(target);
    const DenseBlock gathered = scratch_block(gathered_, target.height, kGathered);
    const int* const rows = supernodes_.rows_of(source);
    for (int j = 0; j < source.width; ++j) {
      const double* const from = &panel_of(source).at(0, j);
      const Vector to = gathered.column(gathered_pivots_.size());
      std::fill(to.begin(), to.end(), 0.0);
      for (int i = update.first_row; i < source.height; ++i) to[local_row_[rows[i]]] = from[i];
      gathered_pivots_.push_back(pivots_[source.first + j]);
    }
  }

  void apply_gathered(const Supernode& target) {
    if (gathered_pivots_.empty()) return;
    const DenseBlock gathered = scratch_block(gathered_, target.height, gathered_pivots_.size());
    const DenseBlock top = gathered.part({0, size_t{1} * target.width}, {0, gathered.cols});
    multiply_into_lower(-1, gathered, times_pivots(top, gathered_pivots_.data()).transpose(), 1, panel_of(target));
    gathered_pivots_.clear();
  }

  DenseBlock times_pivots(DenseBlock block, const double* pivots) {
    const DenseBlock times_d = scratch_block(times_d_, block.rows, block.cols);
    for (size_t j = 0; j < block.cols; ++j) {
      for (size_t i = 0; i < block.rows; ++i) times_d.at(i, j) = block.at(i, j) * pivots[j];
    }
    return times_d;
  }

  int find_relative_rows(const PanelUpdate& update) {
    const Supernode& source = supernodes_.nodes[update.source];
    const int* const rows = supernodes_.rows_of(source) + update.first_row;
    const int count = source.height - update.first_row;
    for (int i = 0; i < count; ++i) relative_[i] = local_row_[rows[i]];
    return count;
  }

  void update_by_loops(const PanelUpdate& update, const Supernode& target) {
    const Supernode& source = supernodes_.nodes[update.source];
    const int rows = find_relative_rows(update);
    const int* const relative = relative_.data();
    const double* const from = &panel_of(source).at(update.first_row, 0);
    const double* const pivots = &pivots_[source.first];
    const size_t stride = source.height;
    for (int c = 0; c < update.count; ++c) {
      double* const to = &panel_of(target).at(0, relative[c]);
      int j = 0;
      for (; j + 2 <= source.width; j += 2) {
        const double* const first = from + j * stride;
        const double* const second = first + stride;
        const double a = first[c] * pivots[j];
        const double b = second[c] * pivots[j + 1];
        for (int i = c; i < rows; ++i) to[relative[i]] -= a * first[i] + b * second[i];
      }
      if (j == source.width) continue;
      const double* const last = from + j * stride;
      const double a = last[c] * pivots[j];
      for (int i = c; i < rows; ++i) to[relative[i]] -= a * last[i];
    }
  }

  void update_by_products(const PanelUpdate& update, const Supernode& target) {
    const Supernode& source = supernodes_.nodes[update.source];
    const DenseBlock from = panel_of(source);
    const int rows = find_relative_rows(update);
    if (rows == target.height && update.count <= kUpdateStrip) {
      const DenseBlock below = from.part({size_t{1} * update.first_row, from.rows}, {0, from.cols});
      const DenseBlock top = below.part({0, size_t{1} * target.width}, {0, from.cols});
      return multiply_into_lower(-1, below, times_pivots(top, &pivots_[source.first]).transpose(), 1, panel_of(target));
    }
    for (int first = 0; first < update.count; first += kUpdateStrip) {
      const size_t top = update.first_row + first;
      const size_t width = std::min(kUpdateStrip, update.count - first);
      const DenseBlock times_d = times_pivots(from.part({top, top + width}, {0, from.cols}), &pivots_[source.first]);
      const DenseBlock product = scratch_block(product_, rows - first, width);
      multiply(1, from.part({top, from.rows}, {0, from.cols}), times_d.transpose(), 0, product);
      pacer_.count(static_cast<double>(product.rows * width * from.cols));
      const int* const relative = relative_.data() + first;
      for (size_t c = 0; c < width; ++c) {
        double* const to = &panel_of(target).at(0, relative[c]);
        const double* const column = &product.at(0, c);
        for (size_t i = c; i < product.rows; ++i) to[relative[i]] -= column[i];
      }
    }
  }

  // Gathers the entries of `x` in the rows of the panel into a dense column.
  double* take_rows(const Supernode& node, const double* x, size_t count) {
    const int* const rows = supernodes_.rows_of(node);
    for (int i = 0; i < node.height; ++i) column_[i] = x[count * rows[i]];
    return column_.data();
  }

  void put_rows(const Supernode& node, int end, double* x, size_t count) {
    const int* const rows = supernodes_.rows_of(node);
    for (int i = 0; i < end; ++i) x[count * rows[i]] = column_[i];
  }

  void solve_panel_forward(const Supernode& node, double* x) {
    const DenseBlock panel = panel_of(node);
    for (size_t first = 0; first < panel.cols; first += kSolveStrip) {
      const size_t end = std::min(panel.cols, first + kSolveStrip);
      for (size_t j = first; j < end; ++j) {
        const double known = x[j];
        for (size_t i = j + 1; i < end; ++i) x[i] -= panel.at(i, j) * known;
      }
      if (end < panel.rows) multiply_vector(-1, panel.part({end, panel.rows}, {first, end}), x + first, 1, x + end);
    }
  }

  void solve_panel_backward(const Supernode& node, double* x) {
    const DenseBlock panel = panel_of(node);
    for (size_t end = panel.cols, first = 0; end > 0; end = first) {
      first = (end - 1) / kSolveStrip * kSolveStrip;
      if (end < panel.rows)
        multiply_vector(-1, panel.part({end, panel.rows}, {first, end}).transpose(), x + end, 1, x + first);
      for (size_t j = end; j-- > first;) {
        double sum = x[j];
        for (size_t i = end - 1; i > j; --i) sum -= panel.at(i, j) * x[i];
        x[j] = sum;
      }
    }
  }

  static bool is_small(const Supernode& node) {
    return node.width < kSolveNarrow || node.width * node.height < kSmallPanel;
  }

  template <size_t kCount>
  void solve_all(std::array<Vector, kCount> vectors) {
    double* const work = solution_.data();
    for (size_t j = 0; j < node_at_.size(); ++j) {
      for (size_t v = 0; v < kCount; ++v) work[kCount * j + v] = vectors[v][node_at_[j]];
    }
    for (const Supernode& node : supernodes_.nodes) {
      if (is_small(node)) {
        solve_columns_forward<kCount>(node);
        continue;
      }
      for (size_t v = 0; v < kCount; ++v) {
        solve_panel_forward(node, take_rows(node, work + v, kCount));
        put_rows(node, node.height, work + v, kCount);
      }
    }
    for (size_t j = 0; j < node_at_.size(); ++j) {
      for (size_t v = 0; v < kCount; ++v) work[kCount * j + v] /= pivots_[j];
    }
    for (auto node = supernodes_.nodes.rbegin(); node != supernodes_.nodes.rend(); ++node) {
      if (is_small(*node)) {
        solve_columns_backward<kCount>(*node);
        continue;
      }
      for (size_t v = 0; v < kCount; ++v) {
        solve_panel_backward(*node, take_rows(*node, work + v, kCount));
        put_rows(*node, node->width, work + v, kCount);
      }
    }
    for (size_t j = 0; j < node_at_.size(); ++j) {
      for (size_t v = 0; v < kCount; ++v) vectors[v][node_at_[j]] = work[kCount * j + v];
    }
  }

  template <size_t kCount>
  void solve_columns_forward(const Supernode& node) {
    double* const work = solution_.data();
    const int* const rows = supernodes_.rows_of(node);
    const double* column = values_.data() + node.values_begin;
    for (int j = 0; j < node.width; ++j, column += node.height) {
      std::array<double, kCount> own{};
      for (size_t v = 0; v < kCount; ++v) own[v] = work[kCount * (node.first + j) + v];
      for (int i = j + 1; i < node.height; ++i) {
        const double value = column[i];
        for (size_t v = 0; v < kCount; ++v) work[kCount * rows[i] + v] -= value * own[v];
      }
    }
  }

  template <size_t kCount>
  void solve_columns_backward(const Supernode& node) {
    double* const work = solution_.data();
    const int* const rows = supernodes_.rows_of(node);
    for (int j = node.width - 1; j >= 0; --j) {
      const double* const column = &panel_of(node).at(0, j);
      std::array<double, kCount> sums{};
      for (int i = node.height - 1; i > j; --i) {
        for (size_t v = 0; v < kCount; ++v) sums[v] += column[i] * work[kCount * rows[i] + v];
      }
      for (size_t v = 0; v < kCount; ++v) work[kCount * (node.first + j) + v] -= sums[v];
    }
  }

  Supernodes supernodes_;
  bool has_dense_nodes_;
  Buffer values_;
  std::vector<double> pivots_;
  std::vector<double> magnitudes_;
  std::vector<int> local_row_;
  std::vector<int> relative_;
  std::vector<double> column_;
  std::vector<double> solution_;
  std::vector<double> times_d_;
  std::vector<double> product_;
  std::vector<double> gathered_;
  std::vector<double> gathered_pivots_;
  InterruptPacer pacer_;
};

}  // namespace

std::unique_ptr<LdlFactor> make_supernodal_ldl(const QuasiDefinitePattern& pattern, const EliminationOrder& order) {
  require_memory_for(static_cast<size_t>(2 * order.entries));
  return std::make_unique<SupernodalLdl>(pattern, order);
}

}  // namespace thw
