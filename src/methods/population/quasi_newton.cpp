// The best point of a search is polished by L-BFGS (Liu and Nocedal, 1989) on finite differences, projected on the
// bounds. Unlike the method lbfgs this is a Strategy, so that its differences are evaluated in batches and its state
// can be saved between any two calls.
//
// It uses forward differences until a line search fails, and central ones until the next failure, which ends it.
#include "kernels/finite_differences.hpp"
#include "kernels/vector.hpp"
#include "methods/population/strategy.hpp"

namespace thw::population {
namespace {

// A batch of differences covers this many variables, which bounds its memory.
constexpr size_t kVariablesInBatch = 64;
// A line search evaluates at most this many points.
constexpr size_t kMaxPolishTrials = 12;
// The central differences of the polish take this step, relative to the scale of each variable.
constexpr double kPolishCentralStep = 1e-7;

// Without correction pairs, the step has this length in units of the widths of the search region.
constexpr double kFirstStepLength = 1e-3;

// A step that achieves this fraction of the linear prediction is lengthened by kStepGrowth. A step that fails is
// shortened by a factor between the two limits.
constexpr double kNearlyLinear = 0.8;
constexpr double kStepGrowth = 4;
constexpr double kMinBacktrack = 0.05;
constexpr double kMaxBacktrack = 0.5;

// The polish ends after kBaseIterations + kIterationsPerVariable * n iterations.
constexpr size_t kBaseIterations = 200;
constexpr size_t kIterationsPerVariable = 20;

class QuasiNewton final : public Strategy {
 public:
  explicit QuasiNewton(const StrategyContext& context) : Strategy(context) {}

  void begin(size_t /*epoch*/, const Points& best) override { iterate_ = best; }

  size_t batch_size() const override {
    return next_variable_ == n_ ? 1 : (central_ ? 2 : 1) * std::min(kVariablesInBatch, n_ - next_variable_);
  }

  void propose(Points& batch) override {
    if (next_variable_ == n_) return kernels::add_scaled(iterate_[0], step_, direction_, batch[0]);
    for (size_t k = 0; k < batch.size(); ++k) {
      const size_t i = next_variable_ + (central_ ? k / 2 : k);
      const double x = iterate_[0][i];
      const double offset = (central_ ? kPolishCentralStep : kernels::kForwardStep) * space_.scale(i, x);
      copy(iterate_[0], batch[k]);
      batch[k][i] += central_ ? (k % 2 == 0 ? offset : -offset) : kernels::one_sided_step(x, offset, space_.upper[i]);
    }
  }

  void learn(const Points& batch) override {
    next_variable_ == n_ ? continue_line_search(batch) : update_gradient(batch);
  }
  bool is_finished(double /*resolution*/) override {
    return failures_ > 0 || iterations_ > kBaseIterations + kIterationsPerVariable * n_;
  }
  bool is_local() const override { return true; }

  void persist(Archive& archive) override {
    iterate_.persist(archive, "here", 1, 1);
    trial_.persist(archive, "trial", 1, 1);
    pairs_.persist(archive, "pairs", 0, 2 * memory_ + 2);
    archive.count("open_pair", open_pair_, pairs_.size() >= 2);
    archive.require_valid(pairs_.size() % 2 == 0, "pairs");
    archive.array("gradient", gradient_);
    archive.array("direction", direction_);
    archive.real("step", step_);
    archive.real("slope", slope_);
    archive.count("next_variable", next_variable_, n_);
    archive.count("trials", trials_);
    archive.count("iterations", iterations_);
    archive.count("failures", failures_);
    archive.count("central", central_, true);
  }

 private:
  // The point itself replaces a neighbour that is outside the domain.
  void update_gradient(const Points& batch) {
    const size_t sides = central_ ? 2 : 1;
    for (size_t k = 0; k < batch.size(); k += sides, ++next_variable_) {
      const size_t i = next_variable_;
      const auto end = [&](size_t side) {
        const bool usable = side < sides && batch.value(k + side) < kInfinity;
        return usable ? std::pair{batch[k + side][i], batch.value(k + side)}
                      : std::pair{iterate_[0][i], iterate_.value(0)};
      };
      const double slope = (end(0).second - end(1).second) / (end(0).first - end(1).first);
      gradient_[i] = std::isfinite(slope) ? slope : 0;
    }
    if (next_variable_ < n_) return;
    if (std::exchange(open_pair_, false)) close_pair();
    compute_direction();
  }

  // The correction pairs are in units of the widths. Entry 2k holds s, with s'y as its value, and entry 2k + 1 holds y.
  // The newest are last. An open pair holds the old gradient in place of y until the new gradient is known.
  void open_pair() {
    if (pairs_.size() >= 2 * memory_) {
      for (size_t k = 2; k < pairs_.size(); ++k) pairs_.take(k - 2, pairs_, k);
      pairs_.resize(pairs_.size() - 2);
    }
    const size_t k = pairs_.size();
    pairs_.resize(k + 2);
    for (size_t i = 0; i < n_; ++i) pairs_[k][i] = (trial_[0][i] - iterate_[0][i]) / space_.width[i];
    copy(gradient_, pairs_[k + 1]);
    open_pair_ = true;
  }

  void close_pair() {
    const size_t k = pairs_.size() - 2;
    const Vector y = pairs_[k + 1];
    for (size_t i = 0; i < n_; ++i) y[i] = has_active_bound(i) ? 0 : (gradient_[i] - y[i]) * space_.width[i];
    const double sy = kernels::dot(pairs_[k], y);
    std::isnormal(sy) && sy > 0 ? void(pairs_.value(k) = sy) : pairs_.resize(k);
  }

  bool has_active_bound(size_t i) const {
    return iterate_[0][i] == (gradient_[i] > 0 ? space_.lower[i] : space_.upper[i]);
  }

  // Computes the direction by the two-loop recursion, and begins the line search.
  void compute_direction() {
    for (size_t i = 0; i < n_; ++i) direction_[i] = has_active_bound(i) ? 0 : -gradient_[i] * space_.width[i];
    const size_t count = pairs_.size();
    THW_INVARIANT(count % 2 == 0 && !open_pair_);
    weights_.resize(count);
    for (size_t k = count; k > 0; k -= 2) {
      weights_[k - 2] = kernels::dot(pairs_[k - 2], direction_) / pairs_.value(k - 2);
      kernels::add_scaled(direction_, -weights_[k - 2], pairs_[k - 1], direction_);
    }
    kernels::scale(count > 0 ? pairs_.value(count - 2) / kernels::dot(pairs_[count - 1], pairs_[count - 1])
                             : kFirstStepLength / kernels::norm(direction_),
                   direction_, direction_);
    for (size_t k = 0; k < count; k += 2)
      kernels::add_scaled(direction_, weights_[k] - kernels::dot(pairs_[k + 1], direction_) / pairs_.value(k),
                          pairs_[k], direction_);
    for (size_t i = 0; i < n_; ++i) direction_[i] *= has_active_bound(i) ? 0 : space_.width[i];
    slope_ = kernels::dot(direction_, gradient_);
    step_ = 1;
    trials_ = 0;
    trial_ = iterate_;
    if (!(slope_ < 0 && slope_ > -kInfinity)) fail();
  }

  // The step grows while the function is nearly linear, and otherwise shrinks to the minimum of a parabola.
  void continue_line_search(const Points& batch) {
    const double change = batch.value(0) - iterate_.value(0);
    const bool gained = batch.value(0) < trial_.value(0) && !nearly_equal(batch.value(0), iterate_.value(0));
    if (gained) trial_ = batch;
    const bool has_trials_left = ++trials_ < kMaxPolishTrials;
    if (gained && has_trials_left && step_ >= 1 && change < kNearlyLinear * step_ * slope_) {
      step_ *= kStepGrowth;
    } else if (trial_.value(0) < iterate_.value(0)) {
      open_pair();
      iterate_ = trial_;
      next_variable_ = 0;
      ++iterations_;
    } else if (has_trials_left && !nearly_equal(iterate_.value(0) + step_ * slope_, iterate_.value(0))) {
      step_ *= std::clamp(step_ * slope_ / (2 * (step_ * slope_ - change)), kMinBacktrack, kMaxBacktrack);
    } else {
      fail();
    }
  }

  void fail() {
    failures_ += std::exchange(central_, true) ? 1 : 0;
    next_variable_ = 0;
  }

  // The number of correction pairs grows with the dimension, since each gradient costs n calls.
  size_t memory_ = std::clamp<size_t>(5 * n_, 10, 100);
  Points iterate_{n_, 1};
  // This is the lowest point of the current line search.
  Points trial_{n_, 1};
  std::vector<double> gradient_ = std::vector<double>(n_);
  std::vector<double> direction_ = std::vector<double>(n_);
  Points pairs_{n_};
  std::vector<double> weights_;
  double step_ = 1;
  double slope_ = 0;
  // This is the next variable to differentiate by, or n during a line search.
  size_t next_variable_ = 0;
  size_t trials_ = 0;
  size_t iterations_ = 0;
  size_t failures_ = 0;
  bool central_ = false;
  bool open_pair_ = false;
};

}  // namespace

std::unique_ptr<Strategy> make_quasi_newton(const StrategyContext& context) {
  return std::make_unique<QuasiNewton>(context);
}

}  // namespace thw::population
