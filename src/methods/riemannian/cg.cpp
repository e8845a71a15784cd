// Riemannian conjugate gradients: d' = -g' + beta T d, with the formulas of nonlinear-cg and y = g' - T g.
//
// Sato, "Riemannian conjugate gradient methods: general framework and specific algorithms with convergence analyses"
// (2022).
#include "methods/riemannian/carried_direction.hpp"
#include "methods/riemannian/methods.hpp"
#include "methods/smooth/conjugate_rules.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/line_search/choice.hpp"

namespace thw {
namespace {

class ConjugateDirection final : public CarriedDirection {
 public:
  ConjugateDirection(size_t dimension, std::string_view formula)
      : CarriedDirection(dimension, kLeastDescent), formula_(formula), change_(dimension) {}

 private:
  double beta(const Move& move, ConstVector carried, double slope) override {
    TangentSpace& from = *move.from.tangent->space;
    TangentSpace& to = *move.to.tangent->space;
    const Buffer& g = move.to.gradient;
    change_.assign(move.from.gradient);
    to.transport(from, change_);
    kernels::add_scaled(g, -1, change_, change_);
    const auto inner = [&](ConstVector u, ConstVector v) { return to.inner(u, v); };
    return conjugate_beta(
        formula_,
        {carried, change_, inner(g, g), inner(g, change_), from.inner(move.from.gradient, move.from.gradient), slope},
        inner);
  }

  std::string_view formula_;
  Buffer change_;
};

std::unique_ptr<Method> create_riemannian_cg(Context& context) {
  const auto make_direction = [&](Oracle& oracle) -> std::unique_ptr<Direction> {
    return std::make_unique<ConjugateDirection>(oracle.dimension(), context.options.choice("beta"));
  };
  return std::make_unique<Descent>(context, make_direction, make_line_search(context.options));
}

}  // namespace

MethodInfo riemannian_cg_method() {
  return {.name = "riemannian-cg",
          .family = "riemannian",
          .summary = "Conjugate gradients on a manifold, in a few vectors of memory.",
          .options = option_table("riemannian-cg",
                                  {beta_option(), line_search_option(), decrease_option(), curvature_option(0.1)},
                                  kRiemannianDefaults),
          .takes = kManifold,
          .needs = kOnManifold,
          .create = create_riemannian_cg};
}

}  // namespace thw
