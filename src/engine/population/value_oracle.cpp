#include "engine/population/value_oracle.hpp"

#include <atomic>
#include <mutex>
#include <thread>

#include "kernels/vector.hpp"

namespace thw::population {
namespace {

// The objective can have diverged only if some variable is this many widths of the search region from the start.
constexpr double kDivergenceWidths = 10;

size_t evaluation_threads(const Context& context) {
  const FunctionTraits& traits = context.problem.objective().traits();
  if (!traits.thread_safe || traits.by_population) return 1;
  const auto stated = static_cast<size_t>(context.options.integer("threads"));
  return stated > 0 ? stated : std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

ValueOracle::ValueOracle(Context& context, ConstVector start)
    : CountingOracle(context, /*is_serial=*/evaluation_threads(context) > 1),
      space_(context.problem, start, context.options.real("search_radius")),
      threads_(evaluation_threads(context)),
      batch_(space_.dimension()),
      best_(space_.dimension(), 1) {
  copy(space_.start, best_[0]);
}

void ValueOracle::submit() {
  for (size_t k = 0; k < batch_.size(); ++k) space_.clamp(batch_[k]);
  expand_batch();
  evaluated_ = 0;
  pending_ = true;
}

void ValueOracle::expand_batch() {
  if (!space_.has_fixed_variables()) return;
  const size_t n = space_.expanded_start.size();
  expanded_.resize(checked_product(n, batch_.size()));
  for (size_t k = 0; k < batch_.size(); ++k) space_.expand(batch_[k], Vector(expanded_).subspan(k * n, n));
}

ConstVector ValueOracle::expanded_points(size_t first, size_t count) {
  const size_t n = space_.expanded_start.size();
  return (space_.has_fixed_variables() ? Vector(expanded_) : batch_.entries()).subspan(first * n, count * n);
}

size_t ValueOracle::affordable_count() const {
  const auto left = static_cast<size_t>(std::max<int64_t>(0, budget().calls_left()));
  return pending_ ? std::min(batch_.size() - evaluated_, left) : 0;
}

void ValueOracle::record_value(double value) {
  THW_INVARIANT(evaluated_ < batch_.size());
  const size_t k = evaluated_++;
  batch_.value(k) = finite_or_infinity(value);
  if (!(batch_.value(k) < best_.value(0))) return;
  best_.take(0, batch_, k);
  if (first_value_ == kInfinity) first_value_ = value;
}

void ValueOracle::evaluate() {
  const bool in_one_call = traits().by_population;
  while (evaluated_ < batch_.size()) {
    if (!is_ask_tell_ && !in_one_call && (threads_ == 1 || batch_.size() == 1)) {
      record_value(charge().evaluate(expanded_points(evaluated_, 1), {}));
      continue;
    }
    if (affordable_count() == 0) budget().end(Status::kEvaluationLimit);
    if (budget().calls() > 0) budget().check_interrupts();
    if (is_ask_tell_) throw Ending{};
    in_one_call ? evaluate_in_one_call() : evaluate_on_threads();
  }
  check_ending();
  pending_ = false;
}

void ValueOracle::evaluate_in_one_call() {
  const Vector values = batch_.values().subspan(evaluated_, affordable_count());
  budget().count_calls(std::ssize(values));
  try {
    evaluator_->evaluate_many(expanded_points(evaluated_, values.size()), values);
  } catch (...) {
    kernels::fill(kInfinity, values);
    throw;
  }
  for (const double value : values) record_value(value);
}

// Points are handed out in order. The values after the first point that fails are discarded, as if they had never been
// computed.
void ValueOracle::evaluate_on_threads() {
  const size_t end = evaluated_ + affordable_count();
  const size_t tasks = std::min(threads_, end - evaluated_);
  while (more_evaluators_.size() + 1 < tasks)
    more_evaluators_.push_back(context_.problem.objective().evaluator(serial_));
  std::atomic<size_t> next = evaluated_;
  std::atomic<size_t> first_failure = end;
  std::atomic<int64_t> calls = 0;
  std::exception_ptr failure;
  std::mutex lock;
  context_.workers.run(tasks, [&](size_t task) {
    Evaluator& evaluator = task == 0 ? *evaluator_ : *more_evaluators_[task - 1];
    for (size_t k = next++; k < first_failure; k = next++) {
      try {
        budget().check_interrupts();
        ++calls;
        batch_.value(k) = finite_or_infinity(evaluator.evaluate(expanded_points(k, 1), {}));
      } catch (...) {
        const std::lock_guard guard(lock);
        if (k > first_failure) return;
        first_failure = k;
        failure = std::current_exception();
      }
    }
  });
  budget().count_calls(calls);
  while (evaluated_ < first_failure) record_value(batch_.value(evaluated_));
  if (failure) std::rethrow_exception(failure);
}

// A value counts as diverged only if its point has left the search region too, so a deep well inside a box does not.
void ValueOracle::check_ending() {
  const double value = best_.value(0);
  if (value <= budget().target()) budget().end(Status::kTargetReached);
  divergence_limit_ = divergence_limit({}, first_value_, {});
  for (size_t i = 0; ends_solve(value) && i < space_.dimension(); ++i) {
    if (std::abs(best_[0][i] - space_.start[i]) > kDivergenceWidths * space_.width[i]) check_value(value);
  }
}

ConstVector ValueOracle::wanted() { return expanded_points(evaluated_, affordable_count()); }

void ValueOracle::supply(ConstVector values) {
  require(values.size() <= affordable_count(),
          "{} values were told, but {} points are waiting for theirs; thw_run_ask gives them", values.size(),
          affordable_count());
  budget().count_calls(std::ssize(values));
  for (const double value : values) record_value(value);
}

void ValueOracle::persist(Archive& archive) {
  archive.enter("problem");
  archive.array("start", space_.expanded_start);
  for (const auto& [name, own] : {std::pair{"lower", &space_.lower}, {"upper", &space_.upper}}) {
    std::vector<double> saved = *own;
    archive.list(name, saved, 1);
    require(saved == *own, "the saved run has other {} bounds than this problem", name);
  }
  const bool has_moves = context_.problem.moves() != nullptr;
  bool had_moves = has_moves;
  archive.count("moves", had_moves, true);
  require(had_moves == has_moves, "only one of the saved run and this problem has a move callback");
  archive.enter("oracle");
  batch_.persist(archive, "batch", 0, kUnlimited);
  best_.persist(archive, "best", 1, 1);
  archive.real("first_value", first_value_);
  archive.count("pending", pending_, true);
  if (!pending_) evaluated_ = 0;
  archive.count("done", evaluated_, batch_.size());
  if (!archive.is_loading()) return;
  for (size_t k = 0; k < batch_.size(); ++k) space_.clamp(batch_[k]);
  expand_batch();
}

}  // namespace thw::population
