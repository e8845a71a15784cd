// The polish: L-BFGS on differences, projected on the bounds. It is a Strategy, unlike the method lbfgs, so that its
// differences go out as batches and its state can be saved between any two calls.
//
// Forward differences serve until a line search fails, and central ones until the next does.
#include "base/invariant.hpp"
#include "kernels/finite_differences.hpp"
#include "kernels/vector.hpp"
#include "methods/population/strategy.hpp"

namespace thw::population {
namespace {

constexpr size_t kVariablesInBatch = 64;
constexpr size_t kMostTrials = 12;
// The central differences of the polish take this step, relative to the scale of each variable.
constexpr double kPolishCentralStep = 1e-7;

class QuasiNewton final : public Strategy {
 public:
  explicit QuasiNewton(const Surroundings& around)
      : Strategy(around),
        memory_(std::clamp<size_t>(5 * n_, 10, 100)),
        here_(n_, 1),
        trial_(n_, 1),
        gradient_(n_),
        direction_(n_),
        pairs_(n_) {}

  void begin(size_t /*epoch*/, const Points& best) override { here_ = best; }

  size_t batch_size() const override {
    return next_variable_ == n_ ? 1 : (central_ ? 2 : 1) * std::min(kVariablesInBatch, n_ - next_variable_);
  }

  void propose(Points& batch) override {
    if (next_variable_ == n_) return kernels::add_scaled(here_[0], step_, direction_, batch[0]);
    for (size_t k = 0; k < batch.size(); ++k) {
      const size_t i = next_variable_ + (central_ ? k / 2 : k);
      const double x = here_[0][i];
      const double offset = (central_ ? kPolishCentralStep : kernels::kForwardStep) * space_.scale(i, x);
      copy(here_[0], batch[k]);
      batch[k][i] += central_ ? (k % 2 == 0 ? offset : -offset) : kernels::one_sided_step(x, offset, space_.upper[i]);
    }
  }

  void learn(const Points& batch) override { next_variable_ == n_ ? learn_trial(batch) : learn_slopes(batch); }
  bool is_spent(double /*resolution*/) override { return failures_ > 0 || iterations_ > 200 + 20 * n_; }
  bool is_local() const override { return true; }

  void persist(Archive& archive) override {
    here_.persist(archive, "here", 1, 1);
    trial_.persist(archive, "trial", 1, 1);
    pairs_.persist(archive, "pairs", 0, 2 * memory_ + 2);
    archive.count("open_pair", open_pair_, pairs_.size() >= 2);
    archive.require_sound(pairs_.size() % 2 == 0, "pairs");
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
  // A side that is outside the domain gives way to the point itself.
  void learn_slopes(const Points& batch) {
    const size_t sides = central_ ? 2 : 1;
    for (size_t k = 0; k < batch.size(); k += sides, ++next_variable_) {
      const size_t i = next_variable_;
      const auto end = [&](size_t side) {
        const bool usable = side < sides && batch.value(k + side) < kInfinity;
        return usable ? std::pair{batch[k + side][i], batch.value(k + side)} : std::pair{here_[0][i], here_.value(0)};
      };
      const double slope = (end(0).second - end(1).second) / (end(0).first - end(1).first);
      gradient_[i] = std::isfinite(slope) ? slope : 0;
    }
    if (next_variable_ < n_) return;
    if (std::exchange(open_pair_, false)) close_pair();
    aim();
  }

  // Pairs are in units of the widths: s at 2k with s'y as its value, and y at 2k + 1. The newest are last.
  void open_pair() {
    if (pairs_.size() >= 2 * memory_) {
      for (size_t k = 2; k < pairs_.size(); ++k) pairs_.take(k - 2, pairs_, k);
      pairs_.resize(pairs_.size() - 2);
    }
    const size_t k = pairs_.size();
    pairs_.resize(k + 2);
    for (size_t i = 0; i < n_; ++i) pairs_[k][i] = (trial_[0][i] - here_[0][i]) / space_.width[i];
    copy(gradient_, pairs_[k + 1]);
    open_pair_ = true;
  }

  void close_pair() {
    const size_t k = pairs_.size() - 2;
    const Vector y = pairs_[k + 1];
    for (size_t i = 0; i < n_; ++i) y[i] = is_blocked(i) ? 0 : (gradient_[i] - y[i]) * space_.width[i];
    const double sy = kernels::dot(pairs_[k], y);
    std::isnormal(sy) && sy > 0 ? void(pairs_.value(k) = sy) : pairs_.resize(k);
  }

  bool is_blocked(size_t i) const { return here_[0][i] == (gradient_[i] > 0 ? space_.lower[i] : space_.upper[i]); }

  void aim() {
    for (size_t i = 0; i < n_; ++i) direction_[i] = is_blocked(i) ? 0 : -gradient_[i] * space_.width[i];
    const size_t count = pairs_.size();
    weights_.resize(count);
    for (size_t k = count; k > 0; k -= 2) {
      weights_[k - 2] = kernels::dot(pairs_[k - 2], direction_) / pairs_.value(k - 2);
      kernels::add_scaled(direction_, -weights_[k - 2], pairs_[k - 1], direction_);
    }
    kernels::scale(count > 0 ? pairs_.value(count - 2) / kernels::dot(pairs_[count - 1], pairs_[count - 1])
                             : 1e-3 / kernels::norm(direction_),
                   direction_, direction_);
    for (size_t k = 0; k < count; k += 2)
      kernels::add_scaled(direction_, weights_[k] - kernels::dot(pairs_[k + 1], direction_) / pairs_.value(k),
                          pairs_[k], direction_);
    for (size_t i = 0; i < n_; ++i) direction_[i] *= is_blocked(i) ? 0 : space_.width[i];
    slope_ = kernels::dot(direction_, gradient_);
    step_ = 1;
    trials_ = 0;
    trial_ = here_;
    if (!(slope_ < 0 && slope_ > -kInfinity)) fail();
  }

  // The step doubles and more while the function is nearly linear, and otherwise falls to the minimum of a parabola.
  void learn_trial(const Points& batch) {
    const double rise = batch.value(0) - here_.value(0);
    const bool gained = batch.value(0) < trial_.value(0) && !are_level(batch.value(0), here_.value(0));
    if (gained) trial_ = batch;
    const bool may_go_on = ++trials_ < kMostTrials;
    if (gained && may_go_on && step_ >= 1 && rise < 0.8 * step_ * slope_) {
      step_ *= 4;
    } else if (trial_.value(0) < here_.value(0)) {
      open_pair();
      here_ = trial_;
      next_variable_ = 0;
      ++iterations_;
    } else if (may_go_on && !are_level(here_.value(0) + step_ * slope_, here_.value(0))) {
      step_ *= std::clamp(step_ * slope_ / (2 * (step_ * slope_ - rise)), 0.05, 0.5);
    } else {
      fail();
    }
  }

  void fail() {
    failures_ += std::exchange(central_, true) ? 1 : 0;
    next_variable_ = 0;
  }

  size_t memory_;
  Points here_;
  Points trial_;  // the lowest of this line search
  std::vector<double> gradient_;
  std::vector<double> direction_;
  Points pairs_;
  std::vector<double> weights_;
  double step_ = 1;
  double slope_ = 0;
  size_t next_variable_ = 0;  // n during a line search
  size_t trials_ = 0;
  size_t iterations_ = 0;
  size_t failures_ = 0;
  bool central_ = false;
  bool open_pair_ = false;
};

}  // namespace

std::unique_ptr<Strategy> make_quasi_newton(const Surroundings& around) {
  return std::make_unique<QuasiNewton>(around);
}

}  // namespace thw::population
