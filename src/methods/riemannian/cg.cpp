// The Riemannian conjugate gradient method searches along d' = -g' + beta T d, where T is the vector transport. It
// takes beta from the formulas of nonlinear-cg, with y = g' - T g.
//
// Sato, "Riemannian conjugate gradient methods: general framework and specific algorithms with convergence analyses"
// (2022).
#include "methods/riemannian/methods.hpp"
#include "methods/riemannian/transported_direction.hpp"
#include "methods/smooth/conjugate_rules.hpp"
#include "methods/smooth/descent.hpp"

namespace thw {
namespace {

class ConjugateDirection final : public TransportedDirection {
 public:
  ConjugateDirection(const Oracle& oracle, const Options& options)
      : TransportedDirection(oracle.dimension(), kSufficientDescent),
        formula_(options.choice("beta")),
        change_(oracle.dimension()) {}

 private:
  double beta(const Move& move, ConstVector transported, double slope) override {
    TangentSpace& from = *move.from.tangent->space;
    TangentSpace& to = *move.to.tangent->space;
    const Buffer& g = move.to.gradient;
    change_.assign(move.from.gradient);
    to.transport(from, change_);
    kernels::add_scaled(g, -1, change_, change_);
    const auto inner = [&](ConstVector u, ConstVector v) { return to.inner(u, v); };
    return conjugate_beta(formula_,
                          {transported, change_, inner(g, g), inner(g, change_),
                           from.inner(move.from.gradient, move.from.gradient), slope},
                          inner);
  }

  std::string_view formula_;
  Buffer change_;
};

}  // namespace

MethodInfo riemannian_cg_method() {
  return riemannian_method_info("riemannian-cg", "Conjugate gradients on a manifold, in a few vectors of memory.",
                                {beta_option(), line_search_option(), decrease_option(), curvature_option(0.1)},
                                construct_descent<ConjugateDirection>);
}

}  // namespace thw
