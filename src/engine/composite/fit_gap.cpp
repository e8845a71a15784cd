#include "engine/composite/fit_gap.hpp"

#include "engine/composite/fit_dual.hpp"

namespace thw {
namespace {

struct SeparableGap final : FitGap {
  explicit SeparableGap(FitDual given) : dual(std::move(given)) {}

  double at(ConstVector x) override { return dual.evaluate(x).gap; }

  FitDual dual;
};

}  // namespace

std::unique_ptr<FitGap> FitGap::of(const View& problem, Workers& workers) {
  const LinearModel* model = separable_fit(problem);
  if (model == nullptr || model->traits().nonsmooth) return nullptr;
  FitDual dual(*model, model->samples().features, coordinate_terms(problem), workers);
  return dual.has_gap() ? std::make_unique<SeparableGap>(std::move(dual)) : nullptr;
}

}  // namespace thw
