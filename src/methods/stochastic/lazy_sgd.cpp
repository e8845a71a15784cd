// Lazy SGD takes plain steps on a linear model in time proportional to the nonzeros of the batch.
//
// Each weight is stored as scale * v. The ridge changes only the scale, and the soft thresholds of the l1 prox add up
// while a feature is absent from the batches. A weight and its contribution to the average can therefore be brought up
// to date from running sums when they are next needed.
//
// Langford, Li and Zhang, "Sparse online learning via truncated gradient" (2009).
#include "methods/stochastic/sgd_steps.hpp"
#include "methods/stochastic/weights.hpp"

namespace thw::stochastic {
namespace {

// The loop checks for interrupts once in this many steps.
constexpr size_t kStepsPerInterruptCheck = 1024;
// All weights are brought up to date when the scale falls below this, because the running sums would lose their later
// terms to rounding.
constexpr double kMinScale = 1e-3;

class LazySgd final : public SgdSteps {
 public:
  LazySgd(Context& context, const SampleLosses& model, std::vector<CoordinateTerm> terms)
      : budget_(context.budget),
        model_(model),
        outputs_{model.outputs},
        terms_(std::move(terms)),
        stream_(model, fixed_sampling_of(context.options), context.options.integer("seed")),
        batch_(std::max<int64_t>(1, context.options.integer("batch_size"))),
        slopes_(checked_product(batch_.size(), model.outputs)),
        times_(model.outputs * model.features->cols()) {}

  size_t batch_size() const override { return batch_.size(); }
  double prepare(ConstVector /*x*/) override { return stream_.prepare_pass() + model_.ridge; }

  bool run(Schedule schedule, size_t steps, SgdState& state) override {
    std::fill(times_.begin(), times_.end(), 0);
    sums_.assign(1, {});
    double step = schedule.at(state.steps);
    for (size_t k = 1; k <= steps; ++k) {
      if (k % kStepsPerInterruptCheck == 0) budget_.check_interrupts();
      const double next = schedule.at(++state.steps);
      take_step(std::exchange(step, next), next, state);
      if (k == steps || sums_.size() > stream_.steps_between_sweeps() || sums_.back().scale < kMinScale) sweep(state);
    }
    return true;
  }

 private:
  // These are the running sums since the last sweep, as they stood after one step.
  struct RunningSums {
    double scale = 1;
    // This is the total soft threshold, in the units of v.
    double threshold = 0;
    // These sum weight * scale over the iterates, and the same times the threshold.
    double weights = 0;
    double thresholds = 0;
  };

  // Applies to weight j the steps that it has missed, and adds its values during them to the average.
  void catch_up(size_t j, SgdState& state) {
    const auto now = static_cast<int32_t>(sums_.size() - 1);
    const int32_t then = std::exchange(times_[j], now);
    THW_INVARIANT(then <= now);
    double& v = state.x[j];
    if (then == now || v == 0) return;
    const double zero_threshold = std::abs(v) + sums_[then].threshold;
    const double size = std::max(0.0, std::abs(v) - (sums_[now].threshold - sums_[then].threshold));
    if (!state.sum.empty()) {
      const auto is_nonzero = [&](const RunningSums& sums) { return sums.threshold < zero_threshold; };
      const RunningSums& last =
          size > 0 ? sums_[now] : std::partition_point(sums_.begin() + then + 1, sums_.end(), is_nonzero)[-1];
      const double sum =
          zero_threshold * (last.weights - sums_[then].weights) - (last.thresholds - sums_[then].thresholds);
      state.sum[j] += v > 0 ? sum : -sum;
    }
    v = std::copysign(size, v);
  }

  void sweep(SgdState& state) {
    for (size_t j = 0; j < times_.size(); ++j) {
      catch_up(j, state);
      state.x[j] *= sums_.back().scale;
      times_[j] = 0;
    }
    sums_.assign(1, {});
  }

  // `weight` is the weight of the new iterate in the average.
  void take_step(double step, double weight, SgdState& state) {
    const RunningSums now = sums_.back();
    const size_t count = outputs_.count();
    const bool is_lazy = terms_[0].l1 > 0 || !state.sum.empty();
    for (size_t b = 0; b < batch_.size(); ++b) {
      const Sample& sample = *(batch_[b] = &stream_.next());
      double* const z = &slopes_[b * count];
      std::fill_n(z, count, 0.0);
      outputs_.for_each(stream_.row_of(sample), [&](size_t j, size_t k, double value) {
        if (is_lazy) catch_up(j, state);
        z[k] += value * state.x[j];
      });
      for (size_t k = 0; k < count; ++k) z[k] = now.scale * z[k] + (model_.intercept ? state.x[times_.size() + k] : 0);
      model_.differentiate(sample.label, z);
    }
    for (size_t b = 0; b < batch_.size(); ++b) {
      const double length = step * batch_[b]->importance / static_cast<double>(batch_.size());
      const double in_v = length / now.scale;
      const double* const z = &slopes_[b * count];
      outputs_.for_each(stream_.row_of(*batch_[b]),
                        [&](size_t j, size_t k, double value) { state.x[j] -= in_v * z[k] * value; });
      for (size_t j = times_.size(); j < terms_.size(); ++j) state.x[j] -= length * z[j - times_.size()];
    }
    for (size_t j = times_.size(); j < terms_.size(); ++j) {
      state.x[j] = prox_of(terms_[j], state.x[j], step);
      if (!state.sum.empty()) state.sum[j] += weight * state.x[j];
    }
    const double scale = now.scale / (1 + step * terms_[0].l2);
    const double threshold = now.threshold + step * terms_[0].l1 / now.scale;
    sums_.push_back({scale, threshold, now.weights + weight * scale, now.thresholds + weight * scale * threshold});
    state.weight += weight;
  }

  const Budget& budget_;
  const SampleLosses& model_;
  Outputs<kManyOutputs> outputs_;
  std::vector<CoordinateTerm> terms_;
  SampleStream stream_;
  std::vector<const Sample*> batch_;
  Buffer slopes_;
  // Each weight is up to date as of this step.
  std::vector<int32_t> times_;
  std::vector<RunningSums> sums_;
};

}  // namespace

std::unique_ptr<SgdSteps> make_lazy_sgd(Context& context) {
  const SampleLosses* model = context.problem.objective().traits().sample_losses.get();
  if (model == nullptr || !is_separable(context.problem)) return nullptr;
  if (!context.options.enabled("lazy") || context.options.choice("update") != "plain") return nullptr;
  std::vector<CoordinateTerm> terms = terms_of(context.problem, *model, true);
  for (size_t j = 0; j < model->outputs * model->features->cols(); ++j) {
    if (terms[j] != CoordinateTerm{terms[0].l1, terms[0].l2}) return nullptr;
  }
  return std::make_unique<LazySgd>(context, *model, std::move(terms));
}

}  // namespace thw::stochastic
