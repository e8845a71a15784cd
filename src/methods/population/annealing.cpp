// Simulated annealing accepts a move that raises the value by d with probability exp(-d / T), and lowers the
// temperature T by a constant factor after each stage. The first stage accepts only descents, and the mean increase of
// its moves becomes the first temperature. Each restart (reheat) cools more slowly than the last.
//
// A move changes one variable. It is usually a local step, whose length adapts so that half are accepted, and sometimes
// a jump across the region. A user's move callback replaces both kinds.
//
// Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing" (1983); Corana, Marchesi, Martini and Ridella,
// "Minimizing multimodal functions of continuous variables with the simulated annealing algorithm" (1987).
#include "base/callback.hpp"
#include "methods/factories.hpp"
#include "methods/population/search_loop.hpp"

namespace thw {
namespace {

using namespace population;

// This fraction of the moves are jumps.
constexpr double kJumpProbability = 0.3;
// A variable's step grows by this factor when it is accepted, and shrinks by it when it is rejected.
constexpr double kStepFactor = 1.3;
// Each restart lengthens the stages by this factor.
constexpr double kStageGrowth = 1.3;
// The system is frozen after this many stages without a change in the value.
constexpr size_t kFrozenStages = 10;

class Annealing final : public Strategy {
 public:
  explicit Annealing(const StrategyContext& context)
      : Strategy(context),
        moves_(context.problem.moves()),
        cooling_(context.options.real("cooling")),
        first_temperature_(context.options.real("temperature")),
        first_length_(context.options.integer("stage_length")),
        current_(n_, 1),
        steps_(n_) {
    if (first_length_ == 0) first_length_ = moves_ != nullptr ? 30 * n_ : 2 * n_ + 4;
  }

  void begin(size_t epoch, const Points& best) override {
    current_ = best;
    length_ = static_cast<size_t>(
        std::min(1e15, static_cast<double>(first_length_) * std::pow(kStageGrowth, std::min<size_t>(epoch, 30))));
    temperature_ = first_temperature_;
    for (size_t i = 0; i < n_; ++i) steps_[i] = space_.width[i] / 2;
    mean_increase_ = 0;
    variable_ = increases_ = tried_ = frozen_stages_ = 0;
    has_changed_ = false;
  }

  size_t batch_size() const override { return 1; }

  void propose(Points& batch) override {
    if (moves_ != nullptr) return propose_by_callback(batch[0]);
    THW_INVARIANT(variable_ < n_);
    const size_t i = variable_;
    copy(current_[0], batch[0]);
    double& x = batch[0][i];
    is_jump_ = random_.uniform() < kJumpProbability;
    x = is_jump_ ? space_.draw(i, random_) : x + steps_[i] * (2 * random_.uniform() - 1);
    x = x < space_.lower[i] ? 2 * space_.lower[i] - x : x > space_.upper[i] ? 2 * space_.upper[i] - x : x;
  }

  void learn(const Points& batch) override {
    // Outside the domain every move is taken, until one is inside.
    const double increase = current_.value(0) == kInfinity ? 0 : batch.value(0) - current_.value(0);
    const bool accepted = increase <= 0 || random_.uniform() < std::exp(-increase / temperature_);
    if (increase > 0 && increase < kInfinity)
      mean_increase_ += (increase - mean_increase_) / static_cast<double>(++increases_);
    if (accepted) {
      has_changed_ |=
          !nearly_equal(std::min(batch.value(0), current_.value(0)), std::max(batch.value(0), current_.value(0)));
      current_.take(0, batch, 0);
    }
    if (!is_jump_) {
      const size_t i = variable_;
      steps_[i] =
          std::min(accepted ? steps_[i] * kStepFactor : steps_[i] / kStepFactor, space_.upper[i] - space_.lower[i]);
    }
    variable_ = variable_ + 1 == n_ ? 0 : variable_ + 1;
    if (++tried_ < length_) return;
    tried_ = 0;
    temperature_ = temperature_ > 0 ? temperature_ * cooling_ : mean_increase_;
    frozen_stages_ = std::exchange(has_changed_, false) ? 0 : frozen_stages_ + 1;
  }

  bool is_finished(double resolution) override {
    if (tried_ > 0) return false;
    if (frozen_stages_ >= kFrozenStages) return true;
    for (size_t i = 0; i < n_; ++i) {
      if (moves_ != nullptr || steps_[i] > resolution * space_.scale(i, current_[0][i])) return false;
    }
    return true;
  }

  void persist(Archive& archive) override {
    current_.persist(archive, "here", 1, 1);
    archive.array("steps", steps_);
    archive.real("temperature", temperature_);
    archive.real("rises", mean_increase_);
    archive.count("rise_count", increases_);
    archive.count("length", length_);
    archive.count("tried", tried_);
    archive.count("still_stages", frozen_stages_);
    archive.count("variable", variable_, n_ - 1);
    archive.count("jump", is_jump_, true);
    archive.count("changed", has_changed_, true);
  }

 private:
  // The generator advances only once the callback has succeeded, so that a stop there changes nothing.
  void propose_by_callback(Vector out) {
    Random next = random_;
    const auto bits = static_cast<int64_t>(next.bits() >> 1);
    copy(current_[0], out);
    enter_total_callback(
        "move", [&] { return moves_->propose(moves_->user, std::ssize(out), current_[0].data(), bits, out.data()); });
    require_finite_output("move", "out", out);
    random_ = next;
    is_jump_ = true;
  }

  const Moves* moves_;
  double cooling_;
  double first_temperature_;
  size_t first_length_;
  Points current_;
  std::vector<double> steps_;
  double temperature_ = 0;
  // This is the mean increase of the uphill moves.
  double mean_increase_ = 0;
  size_t increases_ = 0;
  size_t length_ = 0;
  size_t tried_ = 0;
  size_t frozen_stages_ = 0;
  size_t variable_ = 0;
  bool is_jump_ = false;
  bool has_changed_ = false;
};

}  // namespace

MethodInfo annealing_method() {
  MethodInfo info = describe<Annealing>(
      "annealing", "Simulated annealing with reheats, in a box or over the states of a move callback.",
      {real_option("temperature", 0, 0, 1e300,
                   "The first temperature; 0 takes the mean rise of the first stage's moves."),
       real_option("cooling", 0.85, 1e-3, 1, "The factor on the temperature after each stage."),
       integer_option("stage_length", 0, 0, 1'000'000'000,
                      "The moves of a stage before the first reheat; 0 is 2n + 4, or 30n with a move callback.")},
      {"each", "end", "none"});
  info.takes |= kMoves;
  return info;
}

}  // namespace thw
