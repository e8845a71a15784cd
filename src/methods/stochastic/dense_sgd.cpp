// These SGD steps work on dense vectors, and support every update rule (plain, momentum and Adam) and every prox.
//
// Kingma and Ba, "Adam: a method for stochastic optimization" (2015).
#include <optional>

#include "kernels/vector.hpp"
#include "methods/stochastic/batches.hpp"
#include "methods/stochastic/sgd_steps.hpp"
#include "methods/stochastic/weights.hpp"

namespace thw::stochastic {
namespace {

// This is Adam's epsilon, which keeps the divisor positive.
constexpr double kAdamEpsilon = 1e-8;

// This is Adam's beta_2, the decay of the running mean of the squared gradients.
constexpr double kAdamBeta2 = 0.999;

class DenseSgd final : public SgdSteps {
 public:
  DenseSgd(Context& context, const composite::Term& term)
      : budget_(context.budget),
        term_(term),
        model_(context.problem.objective().traits().sample_losses.get()),
        beta1_(context.options.real("momentum")),
        gradient_(context.problem.dimension()) {
    if (model_ == nullptr) {
      size_ = batches_.emplace(context).size();
      if (is_separable(context.problem)) terms_ = penalty_terms(context.problem);
      return;
    }
    size_ = std::max<int64_t>(1, context.options.integer("batch_size"));
    stream_.emplace(*model_, fixed_sampling_of(context.options), context.options.integer("seed"));
    slopes_.resize(model_->outputs);
    if (is_separable(context.problem)) terms_ = terms_of(context.problem, *model_, true);
  }

  size_t batch_size() const override { return size_; }
  double prepare(ConstVector x) override {
    return stream_ ? stream_->prepare_pass() + model_->ridge : batches_->estimate_smoothness(x);
  }

  bool run(Schedule schedule, size_t steps, SgdState& state) override {
    for (size_t k = 0; k < steps; ++k) {
      if (!find_gradient(state.x)) return false;
      const double step = schedule.at(state.steps++);
      apply_update(state);
      kernels::add_scaled(state.x, -step, gradient_, state.x);
      if (!std::isfinite(kernels::max_norm(state.x))) return false;
      apply_prox(step, state);
      if (state.sum.empty()) continue;
      kernels::add_scaled(state.sum, schedule.at(state.steps), state.x, state.sum);
      state.weight += schedule.at(state.steps);
    }
    return true;
  }

 private:
  bool find_gradient(ConstVector x) {
    if (batches_) {
      batches_->draw(size_);
      return !std::isnan(batches_->evaluate(x, gradient_));
    }
    budget_.check_interrupts();
    const Outputs<kManyOutputs> outputs{model_->outputs};
    const size_t penalized = model_->outputs * model_->features->cols();
    gradient_.fill(0);
    if (terms_.empty()) kernels::scale(model_->ridge, x.first(penalized), gradient_.part({0, penalized}));
    for (size_t b = 0; b < size_; ++b) {
      const Sample& sample = stream_->next();
      const auto visit = [&](const auto& each) {
        outputs.for_each(stream_->row_of(sample), each);
        for (size_t j = penalized; j < x.size(); ++j) each(j, j - penalized, 1.0);
      };
      std::fill(slopes_.begin(), slopes_.end(), 0.0);
      visit([&](size_t j, size_t k, double value) { slopes_[k] += value * x[j]; });
      model_->differentiate(sample.label, slopes_.data());
      const double importance = sample.importance / static_cast<double>(size_);
      visit([&](size_t j, size_t k, double value) { gradient_[j] += importance * slopes_[k] * value; });
    }
    return true;
  }

  // Returns Adam's divisor for coordinate j.
  static double adam_divisor(const SgdState& state, size_t j, double correction) {
    return std::sqrt(state.squares[j] * correction) + kAdamEpsilon;
  }
  static double bias_correction(double beta, int64_t steps) {
    return 1 / (1 - std::pow(beta, static_cast<double>(steps)));
  }

  // The momentum is a running mean and not a sum, so that the step keeps its scale.
  void apply_update(SgdState& state) {
    if (state.momentum.empty()) return;
    kernels::combine(beta1_, state.momentum, 1 - beta1_, gradient_, state.momentum);
    if (state.squares.empty()) return gradient_.assign(state.momentum);
    const double first = bias_correction(beta1_, state.steps);
    const double second = bias_correction(kAdamBeta2, state.steps);
    for (size_t j = 0; j < gradient_.size(); ++j) {
      state.squares[j] += (1 - kAdamBeta2) * (gradient_[j] * gradient_[j] - state.squares[j]);
      gradient_[j] = first * state.momentum[j] / adam_divisor(state, j, second);
    }
  }

  // Under Adam each coordinate has its own step size, which its prox must use too.
  void apply_prox(double step, SgdState& state) const {
    if (terms_.empty()) return term_.prox(state.x, step);
    const double second = state.squares.empty() ? 0 : bias_correction(kAdamBeta2, state.steps);
    for (size_t j = 0; j < terms_.size(); ++j)
      state.x[j] = prox_of(terms_[j], state.x[j], state.squares.empty() ? step : step / adam_divisor(state, j, second));
  }

  const Budget& budget_;
  const composite::Term& term_;
  const SampleLosses* model_;
  double beta1_;
  size_t size_ = 1;
  std::optional<Batches> batches_;
  std::optional<SampleStream> stream_;
  // This is empty if the prox is not separable.
  std::vector<CoordinateTerm> terms_;
  std::vector<double> slopes_;
  Buffer gradient_;
};

}  // namespace

std::unique_ptr<SgdSteps> make_dense_sgd(Context& context, const composite::Term& term) {
  return std::make_unique<DenseSgd>(context, term);
}

}  // namespace thw::stochastic
