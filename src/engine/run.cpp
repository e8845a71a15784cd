#include "engine/run.hpp"

#include <cmath>

#include "base/archive.hpp"
#include "base/callback.hpp"
#include "base/interrupts.hpp"
#include "engine/certifiers.hpp"
#include "engine/common_options.hpp"
#include "engine/distributed/distributed_sum.hpp"
#include "engine/early_ending.hpp"
#include "model/sets/set.hpp"

namespace thw {
namespace {

constexpr std::array kHistoryNames{"history.objective", "history.measure", "history.evaluations", "history.seconds"};

// These result fields have an entry for each row, or change their sign with the objective.
constexpr std::array kByRowNames{"activities", "multipliers", "farkas"};
constexpr std::array kSignedNumberNames{"objective", "bound", "certificate.bound"};
constexpr std::array kSignedArrayNames{
    "gradient",        "riemannian_gradient", "multipliers",           "reduced_costs",
    "inverse_hessian", "history.objective",   "history.path_objective"};

bool is_final(Status status) {
  return status == Status::kStalled || status == Status::kDiverged || status == Status::kOracleFailed ||
         status == Status::kInfeasible || status == Status::kUnbounded;
}

template <class Work>
Ending ending_of(const Work& work) {
  try {
    return work();
  } catch (const Ending& ending) {
    return ending;
  } catch (const SetOperationFailure& failure) {
    return {Status::kStalled, failure.what()};
  } catch (const CallbackExit& exit) {
    return {exit.asked_to_stop() ? Status::kStopped : Status::kOracleFailed, exit.what()};
  }
}

// One process's clock and flag must not end a step by themselves, so the budget of a distributed sum has neither.
void read_shared_limits(Options options, Budget& budget) {
  options.set("time_limit", kInfinity);
  budget.read_limits(options);
}

// On a distributed sum, the clock and the cancel flag are checked in each round of communication instead, so that
// `work` ends in the same way on all processes.
void in_lockstep(Context& context, FunctionRef<void()> work) {
  const distributed::DistributedSum* sum = distributed::sum_of(context.problem.model());
  if (sum == nullptr) return work();
  Budget own(context.options, context.hooks.cancel.get());
  own.clock() = context.budget.clock();
  sum->lockstep().section(work, [&] {
    if (context.budget.calls() > 1) own.check_interrupts();
  });
}

}  // namespace

void describe_standing(const Standing& standing, const Budget& budget, Result& state) {
  state.set("iterations", budget.iterations());
  state.set("evaluations", budget.calls());
  state.set("objective", standing.objective);
  state.set("measure", standing.measure);
  if (!std::isnan(standing.bound)) state.set("bound", standing.bound);
  state.set("seconds", budget.seconds());
  state.set("x", standing.x);
}

Run::Run(const MethodInfo& info, std::string reason, PreparedView prepared, Options options, Hooks hooks,
         ConstVector start)
    : info_(&info),
      reason_(std::move(reason)),
      centring_(options.is_set("tolerance") || form_of(info.problem_class) != View::Form::kFunction
                    ? std::nullopt
                    : Centring::of(prepared.view)),
      context_(centring_ ? centring_->problem() : prepared.view, std::move(options), std::move(hooks)),
      keeps_history_(context_.options.enabled("history")) {
  require_finite(start, "start");
  if (distributed::sum_of(context_.problem.model()) != nullptr) {
    context_.budget = Budget(context_.options, nullptr);
    read_shared_limits(context_.options, context_.budget);
  }
  context_.budget.clock().set(prepared.seconds);
  context_.log(LogLevel::kInfo, "{} on {} variables: {}", info.name, dimension(), reason_);
  if (prepared.ending.status != Status::kRunning) {
    context_.certifier = std::make_unique<EarlyCertifier>(prepared.ending, std::move(prepared.evidence), dimension());
    method_ = std::make_unique<IdleMethod>();
    return;
  }
  context_.budget.clock().resume();
  const InterruptScope uninterrupted;
  Buffer centred_start(centring_ ? start : ConstVector());
  if (centring_) {
    centring_->to_centred_point(centred_start);
    start = centred_start;
  }
  const std::vector<double> chosen =
      info.first_point != nullptr ? info.first_point(context_, start) : std::vector<double>();
  context_.certifier = make_certifier(info.problem_class, context_, chosen.empty() ? start : ConstVector(chosen));
  context_.start = start;
  method_ = info.create(context_);
  context_.start = {};
  context_.budget.clock().pause();
}

Status Run::advance(int64_t steps) {
  require(!advancing_, "this run is in the middle of a step, and cannot be advanced from its own callback");
  require(!broken_, "this run cannot go on after an error; its result can still be read");
  if (is_final(ending_.status)) return ending_.status;
  advancing_ = true;
  context_.budget.clock().resume();
  try {
    ending_ = ending_of([&] {
      const auto check_budget = [&](double ahead) { context_.budget.check_interrupts(ahead); };
      const InterruptCheck check(check_budget);
      const InterruptScope scope(&check);
      Ending ending;
      in_lockstep(context_, [&] { ending = iterate(steps); });
      return ending;
    });
    if (ending_.status != Status::kRunning) {
      const InterruptScope uninterrupted;
      in_lockstep(context_, [&] { ending_ = ending_of([&] { return context_.certifier->conclude(ending_); }); });
      if (context_.problem.sign() < 0 && is_final(ending_.status) && ending_.status != Status::kInfeasible)
        ending_.message += " (said of the negated objective, which is minimized)";
      context_.log(LogLevel::kInfo, "{}: {}", status_name(ending_.status), ending_.message);
    }
  } catch (...) {
    ending_ = {};
    broken_ = true;
    advancing_ = false;
    context_.budget.clock().pause();
    throw;
  }
  advancing_ = false;
  context_.budget.clock().pause();
  return ending_.status;
}

void Run::set_fallback(const MethodInfo& fallback) {
  THW_INVARIANT(fallback.problem_class == info_->problem_class);
  fallback_ = &fallback;
}

Step Run::step_or_fall_back() {
  if (fallback_ == nullptr) return method_->step();
  try {
    if (const Step step = method_->step(); step != Step::kStalled) return step;
  } catch (const Ending& ending) {
    if (ending.status != Status::kStalled) throw;
  }
  if (context_.certifier->is_answered_after_stall()) return Step::kStalled;
  reason_ += fmt::format("; {} stalled after {} iterations", info_->name, context_.budget.iterations());
  context_.log(LogLevel::kInfo, "{} takes over: {}", fallback_->name, reason_);
  context_.options = context_.options.for_table(fallback_->options);
  method_ = fallback_->create(context_);
  info_ = std::exchange(fallback_, nullptr);
  return method_->step();
}

Ending Run::iterate(int64_t steps) {
  Certifier& certifier = *context_.certifier;
  if (!begun_) {
    certifier.begin();
    begun_ = true;
    record();
  }
  while (!(certifier.is_answered() && method_->is_content())) {
    if (steps == 0) return {};
    context_.budget.check_next_iteration();
    const Step step = step_or_fall_back();
    if (step == Step::kStalled) return {Status::kStalled, "no step makes further progress"};
    if (step == Step::kFinished) continue;
    --steps;
    context_.budget.count_iteration();
    record();
  }
  return {Status::kConverged, {}};
}

void Run::record() {
  if (!keeps_history_ && !context_.hooks.progress) return;
  const Budget& budget = context_.budget;
  const Standing standing = context_.certifier->standing();
  if (keeps_history_) {
    history_.push_back({standing.objective, standing.measure, static_cast<double>(budget.calls()), budget.seconds()});
  }
  if (!context_.hooks.progress) return;
  describe_standing(standing, budget, state_);
  to_users_terms(state_);
  const auto show = [&] {
    if (!context_.hooks.progress(state_)) throw Ending{Status::kStopped, "the progress callback asked to stop"};
  };
  const distributed::DistributedSum* sum = distributed::sum_of(context_.problem.model());
  sum != nullptr ? sum->lockstep().defer(show) : show();
}

void Run::set_option(std::string_view name, const OptionValue& value) {
  require(is_stopping_option(info_->options.at(name).name),
          "option '{}' is fixed once a run exists; only tolerance, target and the limits can change", name);
  context_.options.set(name, value);
  context_.budget.read_limits(context_.options);
  if (distributed::sum_of(context_.problem.model()) != nullptr) read_shared_limits(context_.options, context_.budget);
}

AskTell& Run::ask_tell() {
  require(!advancing_, "this run is in the middle of a step, and cannot be asked or told from its own callback");
  AskTell* const found = method_->ask_tell();
  if (found == nullptr)
    fail(ErrorCode::kUnsupported, "{} cannot work by ask and tell; the family 'derivative-free' can", info_->name);
  if (context_.problem.model().function() && context_.problem.model().has_objective_terms())
    fail(ErrorCode::kUnsupported, "the values told are the whole objective, so it cannot have costs, a constant or Q");
  return *found;
}

ConstVector Run::ask(Status& status) {
  const std::unique_ptr<AskTell, void (*)(AskTell*)> opened(&ask_tell(), [](AskTell* e) { e->open(false); });
  opened->open(true);
  status = advance(kUnlimited);
  return status == Status::kRunning ? opened->wanted() : ConstVector();
}

// A value that is not finite marks a failed evaluation in either sense.
void Run::tell(ConstVector values) {
  if (context_.problem.sign() > 0) return ask_tell().supply(values);
  std::vector<double> negated(values.size());
  std::ranges::transform(values, negated.begin(), [](double value) { return std::isinf(value) ? kInfinity : -value; });
  ask_tell().supply(negated);
}

void Run::persist(Archive& archive) {
  require(!advancing_, "this run is in the middle of a step, and cannot be saved from its own callback");
  require(!broken_, "this run cannot be saved after an error");
  if (!method_->persist(archive))
    fail(ErrorCode::kUnsupported, "a run of {} cannot be saved; those of the family 'derivative-free' can",
         info_->name);
  archive.enter("run");
  context_.budget.persist(archive);
  archive.count("begun", begun_, true);
  // The objective of another process may work where this one's failed.
  Status status = ending_.status == Status::kOracleFailed ? Status::kRunning : ending_.status;
  archive.count("status", status, Status::kStopped);
  archive.text("message", ending_.message);
  std::vector<double> history;
  for (const auto& row : history_) history.insert(history.end(), row.begin(), row.end());
  archive.list("history", history, kHistoryNames.size());
  if (archive.is_loading()) {
    ending_.status = status;
    for (auto row = history.begin(); row != history.end(); row += 4)
      history_.push_back({row[0], row[1], row[2], row[3]});
    return;
  }
  std::string name(info_->name);
  archive.text("method", name);
  archive.text("reason", reason_);
  archive.save_options(context_.options, info_->options);
}

Result Run::result() const {
  Result method_fields;
  method_->report(method_fields);
  return assemble(method_fields);
}

Result Run::finish() && {
  Result method_fields;
  method_->report(method_fields);
  method_.reset();
  return assemble(method_fields);
}

void Run::to_users_terms(Result& result) const {
  const View& view = context_.problem;
  const auto convert = [&](std::string_view name, FunctionRef<void(std::vector<double>&)> change) {
    if (result.find(name) == nullptr) return;
    std::vector<double> values(result.array(name).begin(), result.array(name).end());
    change(values);
    result.set(name, std::move(values));
  };
  if (centring_) {
    for (const char* name : {"x", "average"}) convert(name, [&](Vector x) { centring_->to_users_point(x); });
    for (const char* name : {"gradient", "loss_gradient"})
      convert(name, [&](Vector gradient) { centring_->to_users_gradient(gradient); });
  }
  // The evidence of an early ending concerns the linear rows alone, in the order in which they are stored.
  if (form_of(info_->problem_class) == View::Form::kFunction && dynamic_cast<IdleMethod*>(method_.get()) == nullptr) {
    for (const char* name : kByRowNames) convert(name, [&](std::vector<double>& y) { y = view.to_users_order(y); });
  }
  if (view.sign() > 0) return;
  for (const char* name : kSignedNumberNames) {
    if (result.find(name) != nullptr) result.set(name, 0 - result.real(name));
  }
  for (const char* name : kSignedArrayNames)
    convert(name, [](Vector values) {
      for (double& value : values) value = 0 - value;
    });
}

Result Run::assemble(const Result& method_fields) const {
  const Budget& budget = context_.budget;
  Result result;
  result.set_text("status", status_name(ending_.status));
  result.set("status_code", static_cast<int64_t>(ending_.status));
  result.set_text("message", ending_.status == Status::kRunning ? "the run has not ended" : ending_.message);
  result.set_text("method", info_->name);
  result.set_text("reason", reason_);
  result.set("iterations", budget.iterations());
  result.set("evaluations", budget.calls());
  result.set("seconds", budget.seconds());
  context_.certifier->report(result);
  for (const Result::Field& field : method_fields.fields()) result.set(field);
  for (size_t column = 0; keeps_history_ && column < kHistoryNames.size(); ++column) {
    std::vector<double> values;
    values.reserve(history_.size());
    for (const auto& row : history_) values.push_back(row[column]);
    result.set(kHistoryNames[column], std::move(values));
  }
  to_users_terms(result);
  return result;
}

}  // namespace thw
