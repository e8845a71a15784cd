#include "kernels/loss.hpp"

#include <cmath>

#include "kernels/vector.hpp"

#define HWY_TARGET_INCLUDE "kernels/loss.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace thw::kernels::HWY_NAMESPACE {

// Returns exp(x) for x <= 0. Highway's Exp gives 0 below -706, and needs an argument whose exponent fits an integer.
template <class Tag>
HWY_INLINE hn::Vec<Tag> exp_of_nonpositive(Tag d, hn::Vec<Tag> x) {
  return hn::Exp(d, hn::Max(x, hn::Set(d, -750.0)));
}

// With the margin m = y z and e = exp(-|m|), the loss is max(-m, 0) + log(1 + e).
double logistic_loss(const LossBatch& batch) {
  return sum_lanes(batch.count, [batch](auto d, size_t i, auto sum) HWY_ATTR {
    const auto one = hn::Set(d, 1.0);
    const auto label = hn::LoadU(d, batch.labels + i);
    const auto weight = hn::LoadU(d, batch.weights + i);
    const auto margin = hn::Mul(label, hn::LoadU(d, batch.predictions + i));
    const auto misfit = hn::Lt(margin, hn::Zero(d));
    const auto e = exp_of_nonpositive(d, hn::Neg(hn::Abs(margin)));
    const auto larger = hn::Div(one, hn::Add(one, e));
    const auto smaller = hn::Mul(e, larger);
    const auto error = hn::IfThenElse(misfit, larger, smaller);
    hn::StoreU(hn::Neg(hn::Mul(hn::Mul(weight, label), error)), d, batch.slopes + i);
    hn::StoreU(hn::Mul(weight, hn::Mul(larger, smaller)), d, batch.curvatures + i);
    // This is written as a product, so that a margin that is not finite makes the sum not finite too.
    const auto loss = hn::NegMulAdd(hn::IfThenElseZero(misfit, one), margin, hn::Log1p(d, e));
    return hn::MulAdd(weight, loss, sum);
  });
}

double squared_loss(const LossBatch& batch) {
  return 0.5 * sum_lanes(batch.count, [batch](auto d, size_t i, auto sum) HWY_ATTR {
           const auto weight = hn::LoadU(d, batch.weights + i);
           const auto residual = hn::Sub(hn::LoadU(d, batch.predictions + i), hn::LoadU(d, batch.labels + i));
           const auto slope = hn::Mul(weight, residual);
           hn::StoreU(slope, d, batch.slopes + i);
           hn::StoreU(weight, d, batch.curvatures + i);
           return hn::MulAdd(slope, residual, sum);
         });
}

double huber_loss(const LossBatch& batch) {
  return sum_lanes(batch.count, [batch](auto d, size_t i, auto sum) HWY_ATTR {
    const auto delta = hn::Set(d, batch.huber_delta);
    const auto weight = hn::LoadU(d, batch.weights + i);
    const auto residual = hn::Sub(hn::LoadU(d, batch.predictions + i), hn::LoadU(d, batch.labels + i));
    const auto clipped = hn::Min(hn::Max(residual, hn::Neg(delta)), delta);
    const auto slope = hn::Mul(weight, clipped);
    hn::StoreU(slope, d, batch.slopes + i);
    hn::StoreU(hn::IfThenElseZero(hn::Eq(clipped, residual), weight), d, batch.curvatures + i);
    return hn::MulAdd(slope, hn::NegMulAdd(hn::Set(d, 0.5), clipped, residual), sum);
  });
}

double hinge_loss(const LossBatch& batch) {
  return sum_lanes(batch.count, [batch](auto d, size_t i, auto sum) HWY_ATTR {
    const auto label = hn::LoadU(d, batch.labels + i);
    const auto shortfall = hn::NegMulAdd(label, hn::LoadU(d, batch.predictions + i), hn::Set(d, 1.0));
    const auto weight = hn::IfThenElseZero(hn::Gt(shortfall, hn::Zero(d)), hn::LoadU(d, batch.weights + i));
    hn::StoreU(hn::Neg(hn::Mul(weight, label)), d, batch.slopes + i);
    hn::StoreU(hn::Zero(d), d, batch.curvatures + i);
    return hn::MulAdd(weight, shortfall, sum);
  });
}

// Returns the sum of weight * term(slope of one unweighted loss, label).
template <class Term>
HWY_INLINE double sum_conjugates(const SlopeBatch& batch, const Term& term) {
  return sum_lanes(batch.count, [&](auto d, size_t i, auto sum) HWY_ATTR {
    const auto weight = hn::LoadU(d, batch.weights + i);
    const auto weighted = hn::Mul(hn::Set(d, batch.share), hn::LoadU(d, batch.slopes + i));
    const auto slope = hn::Div(weighted, hn::Max(weight, hn::Set(d, 1e-300)));
    return hn::MulAdd(weight, term(d, slope, hn::LoadU(d, batch.labels + i)), sum);
  });
}

double logistic_conjugate(const SlopeBatch& batch) {
  return sum_conjugates(batch, [](auto d, auto slope, auto label) HWY_ATTR {
    const auto p = hn::Max(hn::Neg(hn::Mul(slope, label)), hn::Set(d, 1e-300));
    const auto q = hn::Max(hn::Sub(hn::Set(d, 1.0), p), hn::Set(d, 1e-300));
    return hn::MulAdd(p, hn::Log(d, p), hn::Mul(q, hn::Log(d, q)));
  });
}

double squared_conjugate(const SlopeBatch& batch) {
  return sum_conjugates(batch, [](auto d, auto slope, auto label)
                                   HWY_ATTR { return hn::Mul(slope, hn::MulAdd(hn::Set(d, 0.5), slope, label)); });
}

double hinge_conjugate(const SlopeBatch& batch) {
  return sum_conjugates(batch, [](auto, auto slope, auto label) HWY_ATTR { return hn::Mul(slope, label); });
}

double softmax(Vector z) {
  double largest = z[0];
  for (const double entry : z) largest = entry > largest || entry != entry ? entry : largest;
  const double total = sum_lanes(z.size(), [=](auto d, size_t i, auto sum) HWY_ATTR {
    const auto e = exp_of_nonpositive(d, hn::Sub(hn::LoadU(d, &z[i]), hn::Set(d, largest)));
    hn::StoreU(e, d, &z[i]);
    return hn::Add(sum, e);
  });
  scale(1 / total, z, z);
  return largest + std::log(total);
}

}  // namespace thw::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thw::kernels {

THW_DISPATCH(double logistic_loss(const LossBatch& batch), logistic_loss, batch)
THW_DISPATCH(double squared_loss(const LossBatch& batch), squared_loss, batch)
THW_DISPATCH(double huber_loss(const LossBatch& batch), huber_loss, batch)
THW_DISPATCH(double hinge_loss(const LossBatch& batch), hinge_loss, batch)
THW_DISPATCH(double logistic_conjugate(const SlopeBatch& batch), logistic_conjugate, batch)
THW_DISPATCH(double squared_conjugate(const SlopeBatch& batch), squared_conjugate, batch)
THW_DISPATCH(double hinge_conjugate(const SlopeBatch& batch), hinge_conjugate, batch)
THW_DISPATCH(double softmax(Vector z), softmax, z)

}  // namespace thw::kernels
#endif
