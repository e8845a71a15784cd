// Simulated annealing. A move that raises the value by d is taken with the probability exp(-d / T), and T falls by a
// constant factor after each stage. The first stage only descends, and its mean rise becomes the first temperature.
// Each reheat cools more slowly than the last.
//
// A move changes one variable, by a step that adapts so that half are taken, or now and then by a jump across the
// region. A user's move callback replaces both.
//
// Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing" (1983); Corana, Marchesi, Martini and Ridella,
// "Minimizing multimodal functions of continuous variables with the simulated annealing algorithm" (1987).
#include "base/callback.hpp"
#include "methods/population/methods.hpp"
#include "methods/population/search_loop.hpp"
#include "methods/smooth/methods.hpp"

namespace thw {
namespace {

using namespace population;

constexpr double kJumpShare = 0.3;
constexpr double kStepFactor = 1.3;
constexpr double kSlowing = 1.3;
constexpr size_t kFrozenStages = 10;

class Annealing final : public Strategy {
 public:
  explicit Annealing(const Surroundings& around)
      : Strategy(around),
        moves_(around.problem.moves()),
        cooling_(around.options.real("cooling")),
        first_temperature_(around.options.real("temperature")),
        first_length_(around.options.integer("stage_length")),
        here_(n_, 1),
        steps_(n_) {
    if (first_length_ == 0) first_length_ = moves_ != nullptr ? 30 * n_ : 2 * n_ + 4;
  }

  void begin(size_t epoch, const Points& best) override {
    here_ = best;
    length_ = static_cast<size_t>(
        std::min(1e15, static_cast<double>(first_length_) * std::pow(kSlowing, std::min<size_t>(epoch, 30))));
    temperature_ = first_temperature_;
    for (size_t i = 0; i < n_; ++i) steps_[i] = space_.width[i] / 2;
    rises_ = 0;
    variable_ = rise_count_ = tried_ = still_stages_ = 0;
    has_changed_ = false;
  }

  size_t batch_size() const override { return 1; }

  void propose(Points& batch) override {
    if (moves_ != nullptr) return propose_by_callback(batch[0]);
    const size_t i = variable_;
    copy(here_[0], batch[0]);
    double& x = batch[0][i];
    is_jump_ = random_.uniform() < kJumpShare;
    x = is_jump_ ? space_.draw(i, random_) : x + steps_[i] * (2 * random_.uniform() - 1);
    x = x < space_.lower[i] ? 2 * space_.lower[i] - x : x > space_.upper[i] ? 2 * space_.upper[i] - x : x;
  }

  void learn(const Points& batch) override {
    // Outside the domain every move is taken, until one is inside.
    const double rise = here_.value(0) == kInfinity ? 0 : batch.value(0) - here_.value(0);
    const bool taken = rise <= 0 || random_.uniform() < std::exp(-rise / temperature_);
    if (rise > 0 && rise < kInfinity) rises_ += (rise - rises_) / static_cast<double>(++rise_count_);
    if (taken) {
      has_changed_ |= !are_level(std::min(batch.value(0), here_.value(0)), std::max(batch.value(0), here_.value(0)));
      here_.take(0, batch, 0);
    }
    if (!is_jump_) {
      const size_t i = variable_;
      steps_[i] =
          std::min(taken ? steps_[i] * kStepFactor : steps_[i] / kStepFactor, space_.upper[i] - space_.lower[i]);
    }
    variable_ = variable_ + 1 == n_ ? 0 : variable_ + 1;
    if (++tried_ < length_) return;
    tried_ = 0;
    temperature_ = temperature_ > 0 ? temperature_ * cooling_ : rises_;
    still_stages_ = std::exchange(has_changed_, false) ? 0 : still_stages_ + 1;
  }

  bool is_spent(double resolution) override {
    if (tried_ > 0) return false;
    if (still_stages_ >= kFrozenStages) return true;
    for (size_t i = 0; i < n_; ++i) {
      if (moves_ != nullptr || steps_[i] > resolution * space_.scale(i, here_[0][i])) return false;
    }
    return true;
  }

  void persist(Archive& archive) override {
    here_.persist(archive, "here", 1, 1);
    archive.array("steps", steps_);
    archive.real("temperature", temperature_);
    archive.real("rises", rises_);
    archive.count("rise_count", rise_count_);
    archive.count("length", length_);
    archive.count("tried", tried_);
    archive.count("still_stages", still_stages_);
    archive.count("variable", variable_, n_ - 1);
    archive.count("jump", is_jump_, true);
    archive.count("changed", has_changed_, true);
  }

 private:
  // The generator advances only once the callback has succeeded, so that a stop there changes nothing.
  void propose_by_callback(Vector out) {
    Random next = random_;
    const auto bits = static_cast<int64_t>(next.bits() >> 1);
    copy(here_[0], out);
    enter_total_callback(
        "move", [&] { return moves_->propose(moves_->user, std::ssize(out), here_[0].data(), bits, out.data()); });
    require_finite_output("move", "out", out);
    random_ = next;
    is_jump_ = true;
  }

  const Moves* moves_;
  double cooling_;
  double first_temperature_;
  size_t first_length_;
  Points here_;
  std::vector<double> steps_;
  double temperature_ = 0;
  double rises_ = 0;  // their mean
  size_t rise_count_ = 0;
  size_t length_ = 0;
  size_t tried_ = 0;
  size_t still_stages_ = 0;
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
