// A line-search descent method combines a Direction with a LineSearch (Nocedal and Wright, "Numerical Optimization",
// 2006, chapter 3). When a search fails, the method first asks for more accurate derivatives, then restarts the
// direction, and only then stalls.
//
// Every search starts along a direction of negative slope. A search that a limit interrupts resumes at the same trial.
#pragma once

#include "engine/smooth/curvature.hpp"
#include "engine/smooth/gradient_certifier.hpp"
#include "methods/smooth/direction.hpp"
#include "methods/smooth/line_search/choice.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {

class Descent : public SmoothMethod {
 public:
  using MakeDirection = FunctionRef<std::unique_ptr<Direction>(Oracle&)>;

  Descent(Context& context, MakeDirection make_direction, std::unique_ptr<LineSearch> search);

  Step step() override;
  bool is_content() override;
  void report(Result& result) const override { direction_rule_->report(result); }

 protected:
  Direction& direction_rule() { return *direction_rule_; }

 private:
  bool begin_search();
  PointRef finish_search();
  Trial try_step(const PointRef& point, double step);
  void move_to(PointRef point);
  bool recover();
  Step leave_saddle();

  std::unique_ptr<Direction> direction_rule_;
  std::unique_ptr<LineSearch> search_;
  Buffer direction_;
  // On a quadratic, an exact search gets its step in closed form from one Hessian product.
  std::optional<Curvature> quadratic_;
  Buffer product_;
  SearchStart start_{};
  Trial accepted_{};
  // While this is positive, it is the length of the next trial step along a direction of negative curvature.
  double escape_length_ = 0;
  bool searching_ = false;
  RoundingFloor floor_;
  Stagnation stagnation_;
};

// Makes a descent method with the line search that the options choose.
inline std::unique_ptr<Method> make_descent(Context& context, Descent::MakeDirection make_direction) {
  return std::make_unique<Descent>(context, make_direction, make_line_search(context.options));
}

// Serves as MethodInfo::create for a direction that is constructed from the oracle, the options and these constants.
template <class Kind, auto... kArguments>
std::unique_ptr<Method> construct_descent(Context& context) {
  return make_descent(context,
                      [&](Oracle& oracle) { return std::make_unique<Kind>(oracle, context.options, kArguments...); });
}

}  // namespace thw
