// The nuclear-norm ball is the l1 ball of the singular values. Projection needs a full SVD, but linear minimization
// needs only the top singular pair.
#include "kernels/vector.hpp"
#include "linalg/singular.hpp"
#include "model/sets/catalog.hpp"
#include "model/sets/parts.hpp"
#include "model/sets/threshold.hpp"

namespace thw::sets {
namespace {

class NuclearBall final : public Set {
 public:
  NuclearBall(size_t rows, size_t cols, double radius)
      : Set(checked_product(rows, cols), {.name = "nuclear-norm ball",
                                          .projection = true,
                                          .linear_minimization = true,
                                          .bounded = true,
                                          .has_interior = radius > 0,
                                          .diameter = 2 * radius}),
        rows_(rows),
        cols_(cols),
        radius_(radius) {}

  double violation(ConstVector x) const override {
    return std::max(kernels::sum(ThinSvd(rows_, cols_, x).values()) - radius_, 0.0);
  }

  void project(ConstVector y, Vector out) const override {
    ThinSvd form(rows_, cols_, y);
    if (kernels::sum(form.values()) <= radius_) return copy_entries(y, out);
    const Threshold threshold = threshold_of(form.values(), radius_);
    for (double& value : form.values()) value = threshold.excess(value);
    form.rebuild(out);
  }

  void minimize_linear(ConstVector cost, Vertex& out) const override {
    const SingularPair top = top_singular_pair(rows_, cols_, cost);
    out.values.resize(cost.size());
    for (size_t j = 0; j < cols_; ++j) {
      const double factor = -radius_ * top.right[j];
      for (size_t i = 0; i < rows_; ++i) out.values[j * rows_ + i] = factor * top.left[i];
    }
    gather_vertex(out.values, out);
  }

 private:
  size_t rows_;
  size_t cols_;
  double radius_;
};

}  // namespace

SetPtr nuclear_ball(size_t rows, size_t cols, double radius) {
  return std::make_shared<NuclearBall>(rows, cols, checked_nonnegative(radius, "the radius"));
}

}  // namespace thw::sets
