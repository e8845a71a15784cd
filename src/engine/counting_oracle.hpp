// Every oracle reaches the user's functions through this class, which charges each call to the budget of the solve.
// The checks of what a call returns are here too. Each oracle decides for itself which point is the best.
//
// A limit or a fault ends the solve by throwing an Ending, so a caller's state must be consistent before each call.
#pragma once

#include <array>
#include <cmath>

#include "engine/method.hpp"

namespace thw {

enum class CallKind { kObjective, kConstraints, kHessian };

class CountingOracle {
 public:
  size_t dimension() const { return context_.problem.dimension(); }
  const FunctionTraits& traits() const { return context_.problem.objective().traits(); }
  std::uint64_t seed() const { return static_cast<std::uint64_t>(context_.options.integer("seed")); }
  Workers& workers() const { return context_.workers; }
  Budget& budget() const { return context_.budget; }

  // Charges one call, which the caller then makes, and returns the evaluator of the objective.
  Evaluator& charge(CallKind kind = CallKind::kObjective) {
    budget().spend_call();
    ++calls_[static_cast<size_t>(kind)];
    return *evaluator_;
  }
  Evaluator& hessian_call() { return charge(CallKind::kHessian); }
  int64_t calls(CallKind kind) const { return calls_[static_cast<size_t>(kind)]; }

  // Ends the solve if this value of the objective reaches the target or has diverged in either direction.
  void check_value(double value) const;

 protected:
  // The evaluator uses the threads of the solve unless `is_serial`.
  explicit CountingOracle(Context& context, bool is_serial = false)
      : context_(context), evaluator_(context.problem.objective().evaluator(is_serial ? serial_ : context.workers)) {}

  bool ends_solve(double value) const { return value <= budget().target() || value < -divergence_limit_; }

  Context& context_;
  Workers serial_{1};
  std::unique_ptr<Evaluator> evaluator_;
  double divergence_limit_ = kInfinity;

 private:
  std::array<int64_t, 3> calls_{};
};

// A value that is not finite means that the point is outside the domain, and ranks above all others.
inline double finite_or_infinity(double value) { return std::isfinite(value) ? value : kInfinity; }

// Returns whether a gradient is finite, given a norm of it that is NaN otherwise. It fails the callback if an entry was
// left unwritten.
bool check_gradient_output(ConstVector gradient, double norm);

// Says why a point is unusable, given its value and its gradient, of which one is not finite.
std::string describe_fault(double value, ConstVector gradient);
inline constexpr std::string_view kNoNeighbours = "it has no neighbours inside the domain to take differences with";

// Ends a solve because this part of the problem, such as "objective", cannot be evaluated at the start.
[[noreturn]] void fail_at_start(std::string_view part, std::string_view cause);

// Returns the size beyond which the objective has diverged, for a solve that starts at this point.
double divergence_limit(ConstVector x, double value, ConstVector gradient);
// Ends the solve if the value has fallen below -limit.
void check_not_unbounded(double value, double limit);

}  // namespace thw
