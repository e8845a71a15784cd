#include "engine/budget.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/archive.hpp"

namespace thw {

void Budget::read_limits(const Options& options) {
  // A default that has shrunk stays so when only a limit changes.
  is_default_ = !options.is_set("tolerance");
  if (!is_default_ || stated_tolerance_ == 0) tolerance_ = stated_tolerance_ = options.real("tolerance");
  target_ = sign_ * options.real("target");
  if (sign_ < 0 && std::isinf(target_)) target_ = -kInfinity;
  time_limit_ = options.real("time_limit");
  max_iterations_ = options.integer("max_iterations");
  max_calls_ = options.integer("max_evaluations");
}

void Budget::persist(Archive& archive) {
  double seconds = clock_.seconds();
  archive.count("iterations", iterations_);
  archive.count("evaluations", calls_);
  archive.real("seconds", seconds);
  if (archive.is_loading() ? archive.has("default_tolerance") : is_default_) {
    archive.real("default_tolerance", tolerance_);
    archive.require_valid(tolerance_ > 0 && tolerance_ < kInfinity, "default_tolerance");
  }
  clock_.set(seconds);
}

void Budget::end(Status status) const {
  switch (status) {
    case Status::kIterationLimit:
      throw Ending{status, fmt::format("reached max_iterations = {}", max_iterations_)};
    case Status::kEvaluationLimit:
      throw Ending{status, fmt::format("reached max_evaluations = {}", max_calls_)};
    case Status::kTimeLimit:
      throw Ending{status, fmt::format("{} time_limit = {} s",
                                       seconds() < time_limit_ ? "the next factorization would overrun" : "reached",
                                       time_limit_)};
    case Status::kTargetReached:
      throw Ending{status, fmt::format("the objective reached target = {}", sign_ * target_)};
    default:
      throw Ending{status, "cancelled"};
  }
}

}  // namespace thw
