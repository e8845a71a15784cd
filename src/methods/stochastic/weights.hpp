// These three classes store the weights x of a linear model under the steps
//
//   x = prox(x - step (mean + correction a)),   mean += change a,
//
// where a is a row of features, and `correction` and `change` have an entry for each output. All three give the same x
// up to rounding. The two lazy ones take time proportional to the nonzeros of the row.
#pragma once

#include "engine/composite/fit_dual.hpp"
#include "engine/composite/term.hpp"
#include "methods/stochastic/samples.hpp"

namespace thw::stochastic {

// This template argument says that the number of outputs is known only at run time.
inline constexpr size_t kManyOutputs = 0;

template <size_t kOutputs>
struct Outputs {
  size_t count() const { return kOutputs == kManyOutputs ? stated : kOutputs; }

  // Calls visit(variable, output, feature's value).
  template <class Visit>
  void for_each(Row row, const Visit& visit) const {
    for (int32_t e = 0; e < row.length; ++e) {
      for (size_t k = 0; k < count(); ++k) visit(count() * row.indices[e] + k, k, row.values[e]);
    }
  }

  size_t stated;
};

inline double prox_of(const CoordinateTerm& term, double x, double step) {
  return std::clamp(std::copysign(std::max(std::abs(x) - step * term.l1, 0.0), x) / (1 + step * term.l2), term.lower,
                    term.upper);
}

// With only a ridge penalty, x = scale v - drift mean, and the dense part of a step changes just those two scalars.
template <size_t kOutputs>
class ScaledWeights {
 public:
  ScaledWeights(size_t outputs, size_t count, double ridge) : outputs_{outputs}, pairs_(count), ridge_(ridge) {}

  void load(ConstVector x, ConstVector mean, double step) {
    for (size_t j = 0; j < pairs_.size(); ++j) pairs_[j] = Pair{x[j], mean[j]};
    step_ = step;
    shrink_ = 1 / (1 + step * ridge_);
    scale_ = inverse_ = 1;
    drift_ = 0;
  }

  void store(Vector x, Vector mean) const {
    for (size_t j = 0; j < pairs_.size(); ++j) {
      x[j] = scale_ * pairs_[j][0] - drift_ * pairs_[j][1];
      mean[j] = pairs_[j][1];
    }
  }

  void add_products(Row row, double* z) const {
    for (size_t k = 0; k < outputs_.count(); ++k) {
      const auto pair_at = [&](int32_t e) { return pairs_[outputs_.count() * row.indices[e] + k] * row.values[e]; };
      // Two independent sums hide the latency of the additions.
      Pair even{};
      Pair odd{};
      int32_t e = 0;
      for (; e + 1 < row.length; e += 2) {
        even += pair_at(e);
        odd += pair_at(e + 1);
      }
      if (e < row.length) even += pair_at(e);
      even += odd;
      z[k] += scale_ * even[0] - drift_ * even[1];
    }
  }

  void step(Row row, const double* correction, const double* change) {
    drift_ += step_;
    for (size_t k = 0; k < outputs_.count(); ++k) {
      const Pair move{(drift_ * change[k] - step_ * correction[k]) * inverse_, change[k]};
      for (int32_t e = 0; e < row.length; ++e) pairs_[outputs_.count() * row.indices[e] + k] += move * row.values[e];
    }
    drift_ *= shrink_;
    scale_ *= shrink_;
    inverse_ = 1 / scale_;
    // The scale is folded into v before it can underflow.
    if (scale_ > 1e-100) return;
    for (Pair& pair : pairs_) pair[0] *= scale_;
    scale_ = inverse_ = 1;
  }

 private:
  // A Pair holds v and the mean gradient of one weight.
  using Pair = double __attribute__((vector_size(16)));

  Outputs<kOutputs> outputs_;
  std::vector<Pair> pairs_;
  double ridge_;
  double step_ = 0;
  double shrink_ = 1;
  double scale_ = 1;
  double inverse_ = 1;
  double drift_ = 0;
};

// SkippedSteps applies in closed form any number of steps in which a coordinate's feature was absent.
class SkippedSteps {
 public:
  // Tabulates the effect of up to `max_steps` steps for this l2. Other values of l2 are computed on demand.
  void prepare(double step, double l2, size_t max_steps);

  double after(const CoordinateTerm& term, double x, double mean, int32_t steps) const {
    const bool is_held = std::abs(mean) <= term.l1;
    if (x == 0 && is_held) return 0;
    const double end = on_one_side(term, x, mean + std::copysign(term.l1, x), steps);
    const double free = end * x > 0 || term.l1 == 0 ? end : is_held ? 0 : across_zero(term, x, mean, steps);
    // The steps are monotone, so a bound that is met is never left.
    return std::clamp(free, term.lower, term.upper);
  }

 private:
  // x becomes decay x - drift slope.
  struct Effect {
    double decay;
    double drift;
  };

  Effect effect_of(double l2, int32_t steps) const;
  double on_one_side(const CoordinateTerm& term, double x, double slope, int32_t steps) const {
    const Effect effect = term.l2 == l2_ ? table_[steps] : effect_of(term.l2, steps);
    return effect.decay * x - effect.drift * slope;
  }
  double across_zero(const CoordinateTerm& term, double x, double mean, int32_t steps) const;

  double step_ = 0;
  double l2_ = 0;
  std::vector<Effect> table_;
};

// With a separable penalty, each weight is brought up to date just in time, when its feature next occurs.
template <size_t kOutputs>
class LazyWeights {
 public:
  // All weights are brought up to date every `period` steps.
  LazyWeights(size_t outputs, std::span<const CoordinateTerm> terms, size_t period)
      : outputs_{outputs}, terms_(terms.data()), weights_(terms.size()), period_(static_cast<int32_t>(period)) {
    stride_ =
        std::all_of(terms.begin(), terms.end(), [&](const CoordinateTerm& term) { return term == terms[0]; }) ? 0 : 1;
  }

  void load(ConstVector x, ConstVector mean, double step) {
    for (size_t j = 0; j < weights_.size(); ++j) weights_[j] = {x[j], mean[j], 0};
    now_ = 0;
    step_ = step;
    skipped_.prepare(step, weights_.empty() ? 0 : terms_[0].l2, period_);
  }

  void store(Vector x, Vector mean) {
    for (size_t j = 0; j < weights_.size(); ++j) {
      x[j] = caught_up(j);
      mean[j] = weights_[j].mean;
    }
  }

  void add_products(Row row, double* z) {
    outputs_.for_each(row, [&](size_t j, size_t k, double value) { z[k] += value * caught_up(j); });
  }

  // This must follow add_products() for the same row.
  void step(Row row, const double* correction, const double* change) {
    ++now_;
    outputs_.for_each(row, [&](size_t j, size_t k, double value) {
      Weight& weight = weights_[j];
      weight = {prox_of(terms_[j * stride_], weight.x - step_ * (weight.mean + correction[k] * value), step_),
                weight.mean + change[k] * value, now_};
    });
    if (now_ < period_) return;
    for (size_t j = 0; j < weights_.size(); ++j) weights_[j] = {caught_up(j), weights_[j].mean, 0};
    now_ = 0;
  }

 private:
  struct Weight {
    double x;
    double mean;
    int32_t time;
  };

  double caught_up(size_t j) {
    Weight& weight = weights_[j];
    THW_INVARIANT(weight.time <= now_ && now_ <= period_);
    if (weight.time < now_) weight.x = skipped_.after(terms_[j * stride_], weight.x, weight.mean, now_ - weight.time);
    weight.time = now_;
    return weight.x;
  }

  Outputs<kOutputs> outputs_;
  const CoordinateTerm* terms_;
  size_t stride_;
  std::vector<Weight> weights_;
  SkippedSteps skipped_;
  int32_t period_;
  int32_t now_ = 0;
  double step_ = 0;
};

// The dense store updates every weight in each step, and so also supports a prox that is not separable. It holds the
// intercepts too, since such a prox may involve them.
class DenseWeights {
 public:
  // `joint` is null if the coordinate terms describe the whole penalty.
  DenseWeights(const SampleLosses& model, std::span<const CoordinateTerm> terms, const composite::Term* joint)
      : outputs_{model.outputs},
        first_intercept_(model.outputs * model.features->cols()),
        terms_(terms),
        joint_(joint) {}

  void load(ConstVector x, ConstVector mean, double step) {
    x_.assign(x.begin(), x.end());
    mean_.assign(mean.begin(), mean.end());
    step_ = step;
  }

  void store(Vector x, Vector mean) const {
    std::copy(x_.begin(), x_.end(), x.begin());
    std::copy(mean_.begin(), mean_.end(), mean.begin());
  }

  void add_products(Row row, double* z) const {
    visit(row, [&](size_t j, size_t k, double value) { z[k] += value * x_[j]; });
  }

  void step(Row row, const double* correction, const double* change) {
    for (size_t j = 0; j < x_.size(); ++j) x_[j] -= step_ * (mean_[j] + (joint_ != nullptr ? terms_[j].l2 * x_[j] : 0));
    visit(row, [&](size_t j, size_t k, double value) {
      x_[j] -= step_ * correction[k] * value;
      mean_[j] += change[k] * value;
    });
    if (joint_ != nullptr) return joint_->prox(x_, step_);
    for (size_t j = 0; j < x_.size(); ++j) x_[j] = prox_of(terms_[j], x_[j], step_);
  }

 private:
  template <class Visit>
  void visit(Row row, const Visit& each) const {
    outputs_.for_each(row, each);
    for (size_t j = first_intercept_; j < x_.size(); ++j) each(j, j - first_intercept_, 1.0);
  }

  Outputs<kManyOutputs> outputs_;
  size_t first_intercept_;
  std::span<const CoordinateTerm> terms_;
  const composite::Term* joint_;
  std::vector<double> x_;
  std::vector<double> mean_;
  double step_ = 0;
};

// Returns the model's ridge for each weight, combined with the regularizer and the bounds if those are separable.
std::vector<CoordinateTerm> terms_of(const View& problem, const SampleLosses& model, bool separable);

}  // namespace thw::stochastic
