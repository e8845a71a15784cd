// The Nelder-Mead method keeps a simplex of n + 1 vertices, ordered by value. It moves the worst vertex w along the
// line through the centroid c of the others, to c + t (c - w): t = 1 reflects, 2 expands, and 1/2 and -1/2 contract. If
// none of these helps, the simplex shrinks halfway to the best vertex. Points beyond a bound are projected on it, which
// can flatten the simplex, so the search restarts until that brings no improvement.
//
// Nelder and Mead, "A simplex method for function minimization" (1965). The coefficients 1 + 2/n, 3/4 - 1/(2n) and 1 -
// 1/n are from Gao and Han, "Implementing the Nelder-Mead simplex algorithm with adaptive parameters" (2012).
#include "kernels/vector.hpp"
#include "methods/factories.hpp"
#include "methods/population/search_loop.hpp"

namespace thw::population {
namespace {

class NelderMead final : public Strategy {
 public:
  NelderMead(const StrategyContext& context, double first_step, bool adaptive)
      : Strategy(context), first_step_(first_step), vertices_(n_), reflected_(n_, 1), sum_(n_) {
    const double order = adaptive ? std::max(2.0, static_cast<double>(n_)) : 2;
    expansion_ = 1 + 2 / order;
    contraction_ = 0.75 - 0.5 / order;
    shrinkage_ = 1 - 1 / order;
  }
  explicit NelderMead(const StrategyContext& context)
      : NelderMead(context, context.options.real("initial_step"), context.options.enabled("adaptive")) {}

  // While no finite value is known, each restart begins at a random point.
  void begin(size_t epoch, const Points& best) override {
    vertices_.resize(n_ + 1);
    vertices_.take(0, best, 0);
    if (epoch > 0 && best.value(0) == kInfinity) space_.draw(vertices_[0], random_);
    for (size_t i = 0; i < n_; ++i) {
      const Vector vertex = vertices_[i + 1];
      copy(vertices_[0], vertex);
      const double step = first_step_ * std::max(space_.width[i], space_.is_boxed(i) ? 0 : std::abs(vertex[i]));
      const bool fits_above = std::min(step, vertex[i] - space_.lower[i]) <= space_.upper[i] - vertex[i];
      vertex[i] += fits_above && (epoch % 2 == 0 || vertex[i] - step < space_.lower[i]) ? step : -step;
    }
    move_ = Move::kEvaluateAll;
    updates_ = 0;
    collapses_ = 0;
  }

  size_t batch_size() const override { return move_ == Move::kEvaluateAll ? n_ : 1; }

  void propose(Points& batch) override {
    if (move_ == Move::kEvaluateAll) {
      for (size_t k = 0; k < n_; ++k) copy(vertices_[k + 1], batch[k]);
      return;
    }
    const double t = move_ == Move::kReflect           ? 1
                     : move_ == Move::kExpand          ? expansion_
                     : move_ == Move::kContractOutside ? contraction_
                                                       : -contraction_;
    THW_INVARIANT(order_.size() == n_ + 1);
    const double fraction = (1 + t) / static_cast<double>(n_);
    const ConstVector worst = vertices_[order_[n_]];
    const ConstVector origin = origin_[0];
    const Vector out = batch[0];
    for (size_t i = 0; i < n_; ++i) out[i] = origin[i] + (fraction * sum_[i] - (fraction + t) * (worst[i] - origin[i]));
  }

  void learn(const Points& batch) override {
    if (move_ == Move::kEvaluateAll) return set_vertices(batch);
    const double value = batch.value(0);
    const double worst = vertices_.value(order_[n_]);
    if (move_ == Move::kExpand) return replace_worst(value < reflected_.value(0) ? batch : reflected_);
    if (move_ == Move::kContractOutside) return value <= reflected_.value(0) ? replace_worst(batch) : shrink();
    if (move_ == Move::kContractInside) return value < worst ? replace_worst(batch) : shrink();
    const bool is_best = value < vertices_.value(order_[0]);
    if (!is_best && value < vertices_.value(order_[n_ - 1])) return replace_worst(batch);
    reflected_.take(0, batch, 0);
    move_ = is_best ? Move::kExpand : value < worst ? Move::kContractOutside : Move::kContractInside;
  }

  // The values of a first simplex may be equal by chance, so the collapse must be seen twice.
  bool is_finished(double resolution) override {
    if (move_ != Move::kReflect || updates_ > 0) return false;
    collapses_ = has_collapsed(vertices_, space_, resolution) ? collapses_ + 1 : 0;
    return collapses_ >= 2;
  }
  size_t patience() const override { return 100 * (n_ + 1) + 4 * n_ * n_; }
  bool is_local() const override { return true; }

  void persist(Archive& archive) override {
    vertices_.persist(archive, "vertices", n_ + 1, n_ + 1);
    reflected_.persist(archive, "reflected", 1, 1);
    origin_.persist(archive, "origin", 1, 1);
    archive.array("sum", sum_);
    archive.count("move", move_, Move::kContractInside);
    archive.count("rounds", updates_);
    archive.count("collapses", collapses_);
    order_.resize(n_ + 1);
    std::vector<double> order(order_.begin(), order_.end());
    archive.array("order", order);
    for (size_t k = 0; k <= n_; ++k) {
      archive.require_valid(order[k] >= 0 && order[k] <= static_cast<double>(n_), "order");
      order_[k] = static_cast<size_t>(order[k]);
    }
  }

 private:
  enum class Move { kEvaluateAll, kReflect, kExpand, kContractOutside, kContractInside };

  void set_vertices(const Points& batch) {
    for (size_t k = 0; k < n_; ++k) vertices_.take(k + 1, batch, k);
    vertices_.rank(order_);
    recompute_sum();
    move_ = Move::kReflect;
  }

  // Recomputes the sum of the vertices relative to the best one. Between calls it is updated in O(n) time, and it is
  // recomputed before the rounding errors of those updates matter.
  void recompute_sum() {
    origin_.take(0, vertices_, order_[0]);
    std::fill(sum_.begin(), sum_.end(), 0.0);
    for (size_t k = 0; k <= n_; ++k) {
      for (size_t i = 0; i < n_; ++i) sum_[i] += vertices_[k][i] - origin_[0][i];
    }
    updates_ = 0;
  }

  void replace_worst(const Points& by) {
    const size_t slot = order_[n_];
    const Vector vertex = vertices_[slot];
    const ConstVector fresh = by[0];
    for (size_t i = 0; i < n_; ++i) sum_[i] += fresh[i] - std::exchange(vertex[i], fresh[i]);
    const double value = vertices_.value(slot) = by.value(0);
    const auto place = std::upper_bound(order_.begin(), order_.end() - 1, value,
                                        [&](double v, size_t k) { return v < vertices_.value(k); });
    std::copy_backward(place, order_.end() - 1, order_.end());
    *place = slot;
    if (++updates_ > 2 * n_) recompute_sum();
    move_ = Move::kReflect;
  }

  void shrink() {
    const size_t best = order_[0];
    std::swap_ranges(vertices_[0].begin(), vertices_[0].end(), vertices_[best].begin());
    std::swap(vertices_.value(0), vertices_.value(best));
    for (size_t k = 1; k <= n_; ++k)
      kernels::combine(1 - shrinkage_, vertices_[0], shrinkage_, vertices_[k], vertices_[k]);
    move_ = Move::kEvaluateAll;
  }

  double first_step_;
  double expansion_;
  double contraction_;
  double shrinkage_;
  Points vertices_;
  Points reflected_;
  Points origin_{n_, 1};
  // This is the sum of the vertices relative to the origin.
  std::vector<double> sum_;
  std::vector<size_t> order_;
  Move move_ = Move::kEvaluateAll;
  size_t updates_ = 0;
  size_t collapses_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_simplex_search(const StrategyContext& context, double first_step, bool adaptive) {
  return std::make_unique<NelderMead>(context, first_step, adaptive);
}

}  // namespace thw::population

namespace thw {

MethodInfo nelder_mead_method() {
  return population::describe<population::NelderMead>(
      "nelder-mead", "The simplex search: local, and frugal for a few variables.",
      {real_option("initial_step", 0.1, 1e-300, 1e6,
                   "The edges of the first simplex, as a share of the region's width."),
       switch_option("adaptive", true, "Adapt the coefficients to the dimension, instead of 1, 2, 1/2 and 1/2.")},
      {"none", "end", "each"});
}

}  // namespace thw
