// This is the variance-reduced pass for a linear model. The gradient of a sample's loss is its feature row times the
// slopes of the loss, so the gradient table stores only the slopes.
#include "methods/stochastic/pass.hpp"
#include "methods/stochastic/weights.hpp"

namespace thw::stochastic {
namespace {

// The loop checks for interrupts once in this many steps.
constexpr size_t kStepsBetweenChecks = 4096;

template <size_t kOutputs, class Weights>
class LinearPass final : public Pass {
 public:
  // make_weights(terms, stream) builds the store of the weights. This class updates the last `intercepts` variables
  // itself.
  template <class Make>
  LinearPass(Context& context, Variant variant, std::vector<CoordinateTerm> terms, size_t intercepts,
             const Make& make_weights)
      : budget_(context.budget),
        model_(*context.problem.objective().traits().sample_losses),
        variant_(variant),
        outputs_{model_.outputs},
        terms_(std::move(terms)),
        first_intercept_(terms_.size() - intercepts),
        stream_(model_, sampling_of(context.options), context.options.integer("seed")),
        weights_(make_weights(std::span<const CoordinateTerm>(terms_).first(first_intercept_), stream_)),
        mean_(terms_.size()),
        slopes_(kOutputs == 1 ? 0 : checked_product(model_.outputs, model_.labels.size())),
        work_(3 * model_.outputs) {}

  void restart(const Point& at) override {
    const size_t penalized = outputs_.count() * model_.features->cols();
    const bool from_zero = variant_ == Variant::kSag && budget_.iterations() < kFirstPasses;
    for (size_t j = 0; j < mean_.size(); ++j)
      mean_[j] = from_zero ? 0 : at.gradient[j] - (j < penalized ? model_.ridge * at.x[j] : 0);
    for (Sample& sample : stream_.samples()) {
      double* const z = slopes_of(sample);
      const bool has_intercept = model_.intercept && !from_zero;
      for (size_t k = 0; k < outputs_.count(); ++k) z[k] = has_intercept ? at.x[penalized + k] : 0;
      if (from_zero) continue;
      outputs_.for_each(stream_.row_of(sample), [&](size_t j, size_t k, double value) { z[k] += value * at.x[j]; });
      note_curvature(model_.differentiate(sample.label, z), sample);
    }
  }

  double prepare(const Point& /*at*/) override {
    return stream_.prepare_pass() + (std::is_same_v<Weights, DenseWeights> ? model_.ridge : 0);
  }

  bool run(double step, size_t draws, Vector x) override {
    weights_.load(x, mean_, step);
    for (size_t done = 0; done < draws; done += kStepsBetweenChecks) {
      budget_.check_interrupts();
      for (size_t k = std::min(kStepsBetweenChecks, draws - done); k > 0; --k) take_step(stream_.next(), step, x);
    }
    weights_.store(x, mean_);
    return true;
  }

 private:
  double* slopes_of(Sample& sample) {
    return kOutputs == 1 ? &sample.slope : &slopes_[(&sample - stream_.samples().data()) * outputs_.count()];
  }

  // The observed curvature is doubled as a margin for the next steps, and the estimate falls by at most half in each
  // visit.
  void note_curvature(double curvature, Sample& sample) const {
    sample.curvature =
        static_cast<float>(std::min(model_.largest_curvature, std::max({2 * curvature, 0.5 * sample.curvature, 1e-8})));
  }

  void take_step(Sample& sample, double step, Vector x) {
    std::array<double, 3> single{};
    const size_t count = outputs_.count();
    double* const z = kOutputs == 1 ? single.data() : work_.data();
    double* const correction = z + count;
    double* const change = correction + count;
    const bool has_intercept = first_intercept_ < x.size();
    for (size_t k = 0; k < count; ++k) z[k] = has_intercept ? x[first_intercept_ + k] : 0;
    const Row row = stream_.row_of(sample);
    weights_.add_products(row, z);
    note_curvature(model_.differentiate(sample.label, z), sample);
    double* const old = slopes_of(sample);
    for (size_t k = 0; k < count; ++k) {
      correction[k] = (z[k] - old[k]) * (variant_ == Variant::kSag ? sample.weight : sample.importance);
      change[k] = variant_ == Variant::kSvrg ? 0 : (z[k] - old[k]) * sample.weight;
      if (variant_ != Variant::kSvrg) old[k] = z[k];
    }
    weights_.step(row, correction, change);
    for (size_t k = 0, j = first_intercept_; j < x.size(); ++k, ++j) {
      x[j] = prox_of(terms_[j], x[j] - step * (mean_[j] + correction[k]), step);
      mean_[j] += change[k];
    }
  }

  const Budget& budget_;
  const SampleLosses& model_;
  Variant variant_;
  Outputs<kOutputs> outputs_;
  std::vector<CoordinateTerm> terms_;
  size_t first_intercept_;
  SampleStream stream_;
  Weights weights_;
  Buffer mean_;
  Buffer slopes_;
  Buffer work_;
};

template <size_t kOutputs>
std::unique_ptr<Pass> make_lazy_pass(Context& context, Variant variant, const SampleLosses& model) {
  std::vector<CoordinateTerm> terms = terms_of(context.problem, model, true);
  const size_t intercepts = model.intercept ? model.outputs : 0;
  const CoordinateTerm ridge{.l2 = terms[0].l2};
  if (std::all_of(terms.begin(), terms.end() - static_cast<std::ptrdiff_t>(intercepts),
                  [&](const CoordinateTerm& term) { return term == ridge; })) {
    const auto make = [&](std::span<const CoordinateTerm> own, const SampleStream&) {
      return ScaledWeights<kOutputs>(model.outputs, own.size(), ridge.l2);
    };
    return std::make_unique<LinearPass<kOutputs, ScaledWeights<kOutputs>>>(context, variant, std::move(terms),
                                                                           intercepts, make);
  }
  const auto make = [&](std::span<const CoordinateTerm> own, const SampleStream& stream) {
    return LazyWeights<kOutputs>(model.outputs, own, stream.steps_between_sweeps());
  };
  return std::make_unique<LinearPass<kOutputs, LazyWeights<kOutputs>>>(context, variant, std::move(terms), intercepts,
                                                                       make);
}

}  // namespace

std::unique_ptr<Pass> make_linear_pass(Context& context, const composite::Term& term, Variant variant) {
  const SampleLosses& model = *context.problem.objective().traits().sample_losses;
  const bool separable = is_separable(context.problem);
  if (separable && context.options.enabled("lazy"))
    return model.outputs == 1 ? make_lazy_pass<1>(context, variant, model)
                              : make_lazy_pass<kManyOutputs>(context, variant, model);
  const auto make = [&](std::span<const CoordinateTerm> own, const SampleStream&) {
    return DenseWeights(model, own, separable ? nullptr : &term);
  };
  return std::make_unique<LinearPass<kManyOutputs, DenseWeights>>(context, variant,
                                                                  terms_of(context.problem, model, separable), 0, make);
}

}  // namespace thw::stochastic
