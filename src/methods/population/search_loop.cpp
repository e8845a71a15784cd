// A search runs in epochs, each a fresh start of the strategy. It ends when they keep finding the same best point, or
// when that point has not moved for long. The point is then polished, and the certifier polls around it.
//
// Nothing here depends on the limits, so a run that is cut short and continued is the same as one that is not.
#include "methods/population/search_loop.hpp"

#include "engine/common_options.hpp"
#include "engine/population/poll_certifier.hpp"
#include "methods/smooth/methods.hpp"

namespace thw::population {
namespace {

// A poll passes only within half the tolerance of a minimum, and a population is less accurate than it is narrow.
constexpr double kLocalResolution = 1e-2;
constexpr double kGlobalResolution = 1e-4;
// Enough for the polish to take over.
constexpr double kRoughResolution = 1e-3;
// Two epochs that end so near in x or in value have found the same thing.
constexpr double kSamePoint = 1e-4;
constexpr double kSameValue = 1e-10;
constexpr size_t kMostRepairs = 2;
constexpr int64_t kCallsOfARepair = 1000;  // for each variable

class SearchLoop final : public Method {
 public:
  SearchLoop(Context& context, MakeStrategy make)
      : context_(context),
        certifier_(context.certifier_as<PollCertifier>()),
        oracle_(certifier_.oracle()),
        space_(oracle_.space()),
        random_(context.options.integer("seed")),
        around_{context.problem, context.options, space_, random_},
        search_(make(around_)),
        has_moves_(context.problem.moves() != nullptr),
        polish_(has_moves_ ? "none" : context.options.choice("polish")),
        polishes_each_(polish_ == "each"),
        stagnation_(context.options.integer("stagnation")),
        found_(space_.dimension(), 1),
        earlier_(found_),
        anchor_(space_.start),
        phase_(space_.dimension() > 0 ? Phase::kSearch : Phase::kPoll) {
    require(!has_moves_ || !context.start.empty(), "a problem with a move callback needs a start");
    if (stagnation_ == 0) stagnation_ = 10'000 * static_cast<int64_t>(space_.dimension());
  }

  Step step() override {
    if (phase_ == Phase::kDone) {
      if (has_moves_ || !certifier_.is_outdated()) return Step::kStalled;
      repairs_ = 0;
      enter(Phase::kPoll);
    }
    if (phase_ == Phase::kPoll) return poll();
    Strategy& strategy = active();
    if (!begun_) begin(strategy);
    Points& batch = oracle_.batch();
    if (!oracle_.is_pending()) {
      batch.resize(strategy.batch_size());
      strategy.propose(batch);
      oracle_.submit();
    }
    oracle_.evaluate();
    strategy.learn(batch);
    track(batch);
    if (is_over(strategy)) end_phase();
    return Step::kMoved;
  }

  void report(Result& result) const override { result.set("restarts", static_cast<int64_t>(epoch_)); }
  AskTell* ask_tell() override { return &oracle_; }

  bool persist(Archive& archive) override {
    certifier_.persist(archive);
    archive.enter("search");
    archive.random("random", random_);
    archive.count("phase", phase_, Phase::kDone);
    archive.count("begun", begun_, true);
    archive.count("epoch", epoch_);
    archive.count("agreements", agreements_);
    archive.count("repairs", repairs_);
    archive.count("gains", gains_);
    archive.count("last_gain", last_gain_);
    archive.count("last_move", last_move_);
    archive.count("phase_start", phase_start_);
    archive.array("anchor", anchor_);
    found_.persist(archive, "found", 1, 1);
    earlier_.persist(archive, "earlier", 1, 1);
    archive.require_sound(phase_ >= Phase::kPoll || space_.dimension() > 0, "phase");
    archive.enter("strategy");
    search_->persist_across_epochs(archive);
    if (phase_ >= Phase::kPoll || !begun_) return true;
    active().persist(archive);
    archive.require_sound(!oracle_.is_pending() || oracle_.batch().size() == active().batch_size(), "batch");
    return true;
  }

 private:
  enum class Phase { kSearch, kEpochPolish, kLastPolish, kRepair, kPoll, kDone };

  Strategy& active() {
    if (phase_ == Phase::kSearch) return *search_;
    if (!local_)
      local_ = phase_ == Phase::kRepair ? make_simplex_search(around_, 1e-3, true) : make_quasi_newton(around_);
    return *local_;
  }

  void enter(Phase phase) {
    phase_ = phase;
    begun_ = false;
    local_.reset();
  }

  void begin(Strategy& strategy) {
    strategy.begin(phase_ == Phase::kSearch ? epoch_ : 0, phase_ == Phase::kEpochPolish ? found_ : oracle_.best());
    begun_ = true;
    phase_start_ = last_gain_ = context_.budget.calls();
    // A batch that is pending now was not this strategy's.
    oracle_.withdraw();
    if (phase_ != Phase::kSearch) return;
    earlier_ = oracle_.best();
    found_.set(0, earlier_[0], epoch_ == 0 || strategy.is_local() ? earlier_.value(0) : kInfinity);
    gains_ = 0;
  }

  void track(const Points& batch) {
    const size_t k = batch.best();
    if (!(batch.value(k) < found_.value(0))) return;
    const int64_t now = context_.budget.calls();
    if (!are_level(batch.value(k), found_.value(0))) {
      last_gain_ = now;
      ++gains_;
    }
    found_.take(0, batch, k);
    if (found_.value(0) >= earlier_.value(0) || space_.is_within(anchor_, found_[0], context_.budget.tolerance()))
      return;
    copy(found_[0], anchor_);
    last_move_ = now;
  }

  bool has_stagnated() const { return context_.budget.calls() - last_move_ >= stagnation_; }

  bool is_over(Strategy& strategy) const {
    const int64_t now = context_.budget.calls();
    const double fine = context_.budget.tolerance() * (strategy.is_local() ? kLocalResolution : kGlobalResolution);
    const bool searching = phase_ == Phase::kSearch;
    if (strategy.is_spent(std::max(searching && polishes_each_ ? kRoughResolution : fine, 4 * kEpsilon))) return true;
    if (static_cast<size_t>(now - last_gain_) >= strategy.patience()) return true;
    if (phase_ == Phase::kRepair)
      return now - phase_start_ >= kCallsOfARepair * static_cast<int64_t>(space_.dimension());
    return searching && has_stagnated();
  }

  // An epoch of a global strategy that saw one level only has confirmed nothing.
  bool agrees_with_earlier() const {
    const double before = earlier_.value(0);
    if (epoch_ == 0 || before == kInfinity || (gains_ < 2 && !search_->is_local())) return false;
    if (search_->is_local())
      return are_level(found_.value(0), before) ||
             space_.is_within(earlier_[0], found_[0], context_.budget.tolerance());
    return std::abs(found_.value(0) - before) <= kSameValue * std::abs(before) ||
           space_.is_within(earlier_[0], found_[0], kSamePoint);
  }

  void end_phase() {
    if (phase_ == Phase::kLastPolish || phase_ == Phase::kRepair) return enter(Phase::kPoll);
    if (phase_ == Phase::kSearch && polishes_each_ && found_.value(0) < kInfinity) return enter(Phase::kEpochPolish);
    context_.log(LogLevel::kDetail, "epoch {} ended at {} after {} calls", epoch_, found_.value(0),
                 context_.budget.calls());
    agreements_ = agrees_with_earlier() ? agreements_ + 1 : 0;
    if (agreements_ < (search_->is_local() ? 1 : 2) && !has_stagnated() &&
        static_cast<int64_t>(epoch_) < context_.options.integer("max_restarts")) {
      ++epoch_;
      return enter(Phase::kSearch);
    }
    if (has_moves_) return enter(Phase::kDone);
    enter(polish_ == "end" && oracle_.best().value(0) < kInfinity ? Phase::kLastPolish : Phase::kPoll);
  }

  // A lower neighbour after the polish means a kink, which the simplex search can follow.
  Step poll() {
    const PollCertifier::Outcome outcome = certifier_.poll();
    if (outcome == PollCertifier::Outcome::kNone) return Step::kFinished;
    const bool repairable = outcome == PollCertifier::Outcome::kLower && (polish_ != "none" || search_->is_local());
    enter(repairable && repairs_++ < kMostRepairs ? Phase::kRepair : Phase::kDone);
    return Step::kFinished;
  }

  Context& context_;
  PollCertifier& certifier_;
  ValueOracle& oracle_;
  const Space& space_;
  Random random_;
  Surroundings around_;
  std::unique_ptr<Strategy> search_;
  std::unique_ptr<Strategy> local_;
  bool has_moves_;
  std::string_view polish_;
  bool polishes_each_;
  int64_t stagnation_;

  Points found_;                // the best of this epoch
  Points earlier_;              // the best before it
  std::vector<double> anchor_;  // where the best point was when it last moved by more than the tolerance
  Phase phase_;
  bool begun_ = false;
  size_t epoch_ = 0;
  size_t agreements_ = 0;
  size_t repairs_ = 0;
  size_t gains_ = 0;
  // Counts of calls.
  int64_t last_gain_ = 0;
  int64_t last_move_ = 0;
  int64_t phase_start_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_search(Context& context, MakeStrategy make) {
  return std::make_unique<SearchLoop>(context, make);
}

MethodInfo describe_search(std::string_view name, std::string_view summary, std::vector<OptionSpec> own,
                           std::vector<std::string_view> polish) {
  own.push_back(integer_option("max_restarts", kUnlimited, 0, kUnlimited,
                               "The most fresh starts. They also end once they agree on the best point."));
  own.push_back(integer_option(
      "stagnation", 0, 0, kUnlimited,
      "End the search after this many calls that do not move the best point; 0 is 10,000 for each variable."));
  own.push_back(choice_option(
      "polish", std::move(polish),
      "When quasi-Newton steps on differences refine the best point: at the end, or before each fresh start."));
  own.push_back(search_radius_option());
  return {.name = name,
          .family = "derivative-free",
          .summary = summary,
          .options = option_table(
              name, std::move(own),
              {.tolerance_description = "Converged when the search has ended, and the neighbours at this distance "
                                        "along each variable, relative if that exceeds 1, are higher.",
               .max_iterations = 10'000'000}),
          .problem_class = ProblemClass::kDerivativeFree,
          .takes = kBounds | kNonsmoothObjective,
          .create = nullptr};
}

}  // namespace thw::population
