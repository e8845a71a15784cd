#include "model/default_start.hpp"

#include <cmath>

#include "base/random.hpp"
#include "kernels/vector.hpp"
#include "model/constraints.hpp"

namespace thw {
namespace {

constexpr int kStartTrials = 40;

// Returns the point that lies `offset` inside the bound that is nearest to 0, or less where the other bound is near. If
// 0 is strictly inside, the point is on the side `sign` of it.
double offset_coordinate(double lower, double upper, double offset, double sign) {
  const auto step_within = [&](double room) { return offset == 0 ? 0 : offset * std::min(1.0, room / (1 + offset)); };
  if (lower >= 0) return lower + step_within(upper - lower);
  if (upper <= 0) return upper - step_within(upper - lower);
  return sign * step_within(sign > 0 ? upper : -lower);
}

}  // namespace

std::vector<double> find_start_in_domain(const Problem& problem) {
  const Function* function =
      problem.function() && problem.function()->traits().formula ? problem.function().get() : nullptr;
  const ConstraintFunction* rows = problem.constraints() != nullptr ? &problem.constraints()->function() : nullptr;
  if (rows != nullptr && !rows->expressions) rows = nullptr;
  if ((function == nullptr && rows == nullptr) || problem.manifold() || problem.domain()) return {};

  Workers alone(1);
  const std::unique_ptr<Evaluator> objective = function != nullptr ? function->evaluator(alone) : nullptr;
  std::optional<ConstraintEvaluator> constraints;
  if (rows != nullptr) constraints.emplace(*rows);
  std::vector<double> x(problem.dimension());
  std::vector<double> gradient(x.size());
  std::vector<double> values(rows != nullptr ? rows->count : 0);
  std::vector<double> jacobian(rows != nullptr ? rows->pattern->count() : 0);
  const auto is_in_domain = [&] {
    const double value = objective ? objective->evaluate(x, gradient) : 0;
    return std::isfinite(value + kernels::max_norm(gradient)) &&
           (!constraints || constraints->evaluate(x, values, jacobian));
  };
  // The offsets are 0, then 1, and then random, with sizes that spread and with signs that come to differ.
  const std::shared_ptr<const Program> box = problem.program_or_blank();
  Random random(0);
  for (int trial = 0; trial < kStartTrials; ++trial) {
    const double size = std::pow(10.0, (trial % 2 == 0 ? -1 : 1) * (trial % 8) / 2.0);
    for (size_t j = 0; j < x.size(); ++j) {
      const double offset = trial < 2 ? trial : size * (0.5 + random.uniform());
      const double sign = trial >= kStartTrials / 2 && random.uniform() < 0.5 ? -1 : 1;
      x[j] = offset_coordinate(box->lower[j], std::max(box->lower[j], box->upper[j]), offset, sign);
    }
    if (is_in_domain()) return trial == 0 ? std::vector<double>() : x;
  }
  return {};
}

}  // namespace thw
