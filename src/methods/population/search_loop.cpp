// A search runs in epochs, each of which is a restart of the strategy. It ends when successive epochs find the same
// best point, or when that point has not moved for many calls. A local search then polishes the point, and the
// certifier polls its neighbours. If the poll finds a lower neighbour, a Nelder-Mead search repairs the point and the
// poll is repeated.
//
// No decision here depends on the limits, so a run that is interrupted and continued equals one that is not.
#include "methods/population/search_loop.hpp"

#include "engine/common_options.hpp"
#include "engine/population/poll_certifier.hpp"

namespace thw::population {
namespace {

// The first simplex of a repair has edges of this fraction of the region's width.
constexpr double kRepairSimplexSize = 1e-3;

// A strategy runs until its steps are this fraction of the tolerance. A poll passes only within half the tolerance of a
// minimum, and the error of a population is larger than its spread.
constexpr double kLocalResolution = 1e-2;
constexpr double kGlobalResolution = 1e-4;
// An epoch that is polished afterwards needs only this resolution.
constexpr double kRoughResolution = 1e-3;
// Two epochs have found the same minimum if they end this close in x or in relative value.
constexpr double kSamePoint = 1e-4;
constexpr double kSameValue = 1e-10;
// These limit the number of repairs, and the calls of one repair for each variable.
constexpr size_t kMaxRepairs = 2;
constexpr int64_t kCallsPerRepair = 1000;

class SearchLoop final : public Method {
 public:
  SearchLoop(Context& context, MakeStrategy make)
      : context_(context),
        certifier_(context.certifier_as<PollCertifier>()),
        oracle_(certifier_.oracle()),
        space_(oracle_.space()),
        random_(context.options.integer("seed")),
        strategy_context_{context.problem, context.options, space_, random_},
        search_(make(strategy_context_)),
        has_moves_(context.problem.moves() != nullptr),
        polish_(has_moves_ ? "none" : context.options.choice("polish")),
        polishes_each_(polish_ == "each"),
        stagnation_(context.options.integer("stagnation")),
        epoch_best_(space_.dimension(), 1),
        earlier_best_(epoch_best_),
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
    THW_INVARIANT(phase_ < Phase::kPoll);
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
    archive.count("gains", improvements_);
    archive.count("last_gain", last_improvement_);
    archive.count("last_move", last_move_);
    archive.count("phase_start", phase_start_);
    archive.array("anchor", anchor_);
    epoch_best_.persist(archive, "found", 1, 1);
    earlier_best_.persist(archive, "earlier", 1, 1);
    archive.require_valid(phase_ >= Phase::kPoll || space_.dimension() > 0, "phase");
    archive.enter("strategy");
    search_->persist_across_epochs(archive);
    if (phase_ >= Phase::kPoll || !begun_) return true;
    active().persist(archive);
    archive.require_valid(!oracle_.is_pending() || oracle_.batch().size() == active().batch_size(), "batch");
    return true;
  }

 private:
  enum class Phase { kSearch, kEpochPolish, kLastPolish, kRepair, kPoll, kDone };

  Strategy& active() {
    if (phase_ == Phase::kSearch) return *search_;
    if (!local_)
      local_ = phase_ == Phase::kRepair ? make_simplex_search(strategy_context_, kRepairSimplexSize, true)
                                        : make_quasi_newton(strategy_context_);
    return *local_;
  }

  void enter(Phase phase) {
    phase_ = phase;
    begun_ = false;
    local_.reset();
  }

  void begin(Strategy& strategy) {
    strategy.begin(phase_ == Phase::kSearch ? epoch_ : 0, phase_ == Phase::kEpochPolish ? epoch_best_ : oracle_.best());
    begun_ = true;
    phase_start_ = last_improvement_ = context_.budget.calls();
    // Any pending batch belongs to the previous strategy.
    oracle_.withdraw();
    if (phase_ != Phase::kSearch) return;
    earlier_best_ = oracle_.best();
    epoch_best_.set(0, earlier_best_[0], epoch_ == 0 || strategy.is_local() ? earlier_best_.value(0) : kInfinity);
    improvements_ = 0;
  }

  void track(const Points& batch) {
    const size_t k = batch.best();
    if (!(batch.value(k) < epoch_best_.value(0))) return;
    const int64_t now = context_.budget.calls();
    if (!nearly_equal(batch.value(k), epoch_best_.value(0))) {
      last_improvement_ = now;
      ++improvements_;
    }
    epoch_best_.take(0, batch, k);
    if (epoch_best_.value(0) >= earlier_best_.value(0) ||
        space_.is_within(anchor_, epoch_best_[0], context_.budget.tolerance()))
      return;
    copy(epoch_best_[0], anchor_);
    last_move_ = now;
  }

  bool has_stagnated() const { return context_.budget.calls() - last_move_ >= stagnation_; }

  bool is_over(Strategy& strategy) const {
    const int64_t now = context_.budget.calls();
    const double fine = context_.budget.tolerance() * (strategy.is_local() ? kLocalResolution : kGlobalResolution);
    const bool searching = phase_ == Phase::kSearch;
    if (strategy.is_finished(std::max(searching && polishes_each_ ? kRoughResolution : fine, 4 * kEpsilon)))
      return true;
    if (static_cast<size_t>(now - last_improvement_) >= strategy.patience()) return true;
    if (phase_ == Phase::kRepair)
      return now - phase_start_ >= kCallsPerRepair * static_cast<int64_t>(space_.dimension());
    return searching && has_stagnated();
  }

  // An epoch of a global strategy that saw only a plateau confirms nothing.
  bool agrees_with_earlier() const {
    const double before = earlier_best_.value(0);
    if (epoch_ == 0 || before == kInfinity || (improvements_ < 2 && !search_->is_local())) return false;
    if (search_->is_local())
      return nearly_equal(epoch_best_.value(0), before) ||
             space_.is_within(earlier_best_[0], epoch_best_[0], context_.budget.tolerance());
    return std::abs(epoch_best_.value(0) - before) <= kSameValue * std::abs(before) ||
           space_.is_within(earlier_best_[0], epoch_best_[0], kSamePoint);
  }

  void end_phase() {
    if (phase_ == Phase::kLastPolish || phase_ == Phase::kRepair) return enter(Phase::kPoll);
    if (phase_ == Phase::kSearch && polishes_each_ && epoch_best_.value(0) < kInfinity)
      return enter(Phase::kEpochPolish);
    context_.log(LogLevel::kDetail, "epoch {} ended at {} after {} calls", epoch_, epoch_best_.value(0),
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

  // A lower neighbour after the polish indicates a kink, which the Nelder-Mead method can follow.
  Step poll() {
    const PollCertifier::Outcome outcome = certifier_.poll();
    if (outcome == PollCertifier::Outcome::kNone) return Step::kFinished;
    const bool repairable = outcome == PollCertifier::Outcome::kLower && (polish_ != "none" || search_->is_local());
    enter(repairable && repairs_++ < kMaxRepairs ? Phase::kRepair : Phase::kDone);
    return Step::kFinished;
  }

  Context& context_;
  PollCertifier& certifier_;
  ValueOracle& oracle_;
  const Space& space_;
  Random random_;
  StrategyContext strategy_context_;
  std::unique_ptr<Strategy> search_;
  std::unique_ptr<Strategy> local_;
  bool has_moves_;
  std::string_view polish_;
  bool polishes_each_;
  int64_t stagnation_;

  // These are the best point of this epoch, and the best point before it.
  Points epoch_best_;
  Points earlier_best_;
  // This is where the best point was when it last moved by more than the tolerance.
  std::vector<double> anchor_;
  Phase phase_;
  bool begun_ = false;
  size_t epoch_ = 0;
  size_t agreements_ = 0;
  size_t repairs_ = 0;
  size_t improvements_ = 0;
  // These record the number of calls at which each event happened.
  int64_t last_improvement_ = 0;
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
