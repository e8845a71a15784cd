// The proximal methods are judged by the gradient mapping: the largest entry of x - prox(x - g), with the step 1
// whatever steps they take.
//
// With a regularizer, a duality gap replaces it where there is one. That is always so for a regression model, and
// otherwise wherever h(x) + h*(-g) + g'x is finite and the smaller of the two.
#pragma once

#include "engine/composite/fit_dual.hpp"
#include "engine/composite/measure.hpp"

namespace thw::composite {

class MappingMeasure final : public Measure {
 public:
  MappingMeasure(CompositeOracle& oracle, Context& context, bool with_gap);

  bool place_start(Vector x, bool given) override;
  Examination examine(const Iterate& at) override;
  Examination recall(const Iterate& at) const override;
  bool is_costly() const override { return with_gap_ || !oracle_.term().is_separable(); }
  bool find_descent(const Iterate& at, double reach, Vector out) override;

 private:
  double conjugate_gap(const Iterate& at);

  bool with_gap_;
  // A regression model has its dual here if the duality gap is sure to vanish at the optimum.
  std::optional<FitDual> fit_gap_;
  PointRef examined_;
  Examination found_;
};

}  // namespace thw::composite
