// A line search finds a step length t for phi(t) = f(x + t d) - f(x). It works by reverse communication: the caller
// evaluates step() and passes the outcome to tell(). It therefore serves any curve, and can be interrupted between
// trials. The constants c1 and c2 are those of the sufficient decrease (Armijo) and the curvature condition.
#pragma once

#include "base/types.hpp"

namespace thw {

// The rise is phi(step), which is infinite outside the domain. The slope is phi'(step), or NaN if it was not computed.
struct Trial {
  double step;
  double rise;
  double slope;
};

// This is what a search knows before its first trial.
struct SearchStart {
  double value;  // f(x)
  double slope;  // phi'(0) < 0
  // The first trial step lies in (0, longest].
  double step;
  double longest;
};

enum class Verdict { kAccept, kContinue, kFail };

class LineSearch : public Interface {
 public:
  LineSearch(double decrease, double curvature) : decrease_(decrease), curvature_(curvature) {}

  void begin(const SearchStart& start) {
    start_ = start;
    step_ = start.step;
    trials_ = 0;
    reset();
  }

  // An exact search looks for the minimizer itself, which on a quadratic is best computed in closed form.
  virtual bool is_exact() const { return false; }

  // Returns the next step length to try.
  double step() const { return step_; }

  // Returns whether a trial with this change in f could be accepted. If not, the caller need not compute its slope.
  virtual bool could_accept(double rise) const { return rise <= decrease_ * step_ * start_.slope; }

  // Takes phi and phi' at step(), and moves step() to the next trial unless the search has ended.
  virtual Verdict tell(double rise, double slope) = 0;

 protected:
  // A search fails after this many trials, or twice as many if it relies on bisection.
  static constexpr int kMaxTrials = 40;

  // Prepares the state of the derived class for a search from start_.
  virtual void reset() = 0;

  const double decrease_;   // c1
  const double curvature_;  // c2
  SearchStart start_{};
  double step_ = 0;
  int trials_ = 0;
};

}  // namespace thw
