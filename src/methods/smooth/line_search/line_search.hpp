// A search for a step along phi(t) = f(x + t d) - f(x). It is told what each trial found instead of calling the
// oracle, so it serves any curve, and survives being interrupted between trials.
#pragma once

#include "base/types.hpp"

namespace thw {

struct Trial {
  double step;
  double rise;   // phi(step); infinite outside the domain
  double slope;  // phi'(step); NaN if it was not computed
};

struct Opening {
  double value;  // f(x)
  double slope;  // phi'(0) < 0
  double step;   // the first to try, in (0, longest]
  double longest;
};

enum class Verdict { kAccept, kContinue, kFail };

class LineSearch {
 public:
  LineSearch() = default;
  LineSearch(const LineSearch&) = delete;
  LineSearch& operator=(const LineSearch&) = delete;
  virtual ~LineSearch() = default;

  static constexpr int kMostTrials = 40;

  virtual void begin(const Opening& opening) = 0;

  // Whether it looks for the minimizer itself, which on a quadratic is best computed in closed form.
  virtual bool is_exact() const { return false; }

  // The step to try next.
  virtual double step() const = 0;

  // Whether a trial with this rise could be accepted. If not, its slope need not be paid for.
  virtual bool could_accept(double rise) const = 0;

  // Takes the outcome of step().
  virtual Verdict tell(double rise, double slope) = 0;
};

}  // namespace thw
