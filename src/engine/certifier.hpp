// A certifier judges one class of problems. It alone grants the statuses that claim an answer, and it recomputes their
// conditions from the problem's own data.
#pragma once

#include "engine/result.hpp"
#include "engine/status.hpp"

namespace thw {

// This summarizes the current iterate for progress reports. What is not known is NaN.
struct Standing {
  double objective = kNaN;
  double measure = kNaN;
  ConstVector x;
  // A branch-and-bound search also has a dual bound.
  double bound = kNaN;
};

class Certifier : public Interface {
 public:
  // Examines the starting point. The driver calls it again if a limit interrupted it.
  virtual void begin() = 0;

  // This must be cheap, because the driver asks for it after every step.
  virtual Standing standing() const = 0;

  // Returns whether the current iterate is proven to be an answer. It may throw an Ending, as on divergence.
  virtual bool is_answered() = 0;

  // Returns whether conclude() would find an answer if the method stalled now, so that no other need be tried.
  virtual bool is_answered_after_stall() { return false; }

  // Chooses the point to return and gives the final status. `cause` is why the iteration ended; its status is
  // kConverged when is_answered() said so.
  virtual Ending conclude(Ending cause) = 0;

  // Writes the point to return, its objective, its measure and the fields "certificate.*".
  virtual void report(Result& result) const = 0;
};

}  // namespace thw
