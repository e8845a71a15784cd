// A Measure says how far a point is from minimizing f + h over the region. Each kind of certificate has one.
#pragma once

#include <cmath>

#include "engine/composite/composite_oracle.hpp"

namespace thw::composite {

// This is what a measure finds at a point. What is not known is NaN.
struct Examination {
  std::string_view kind;
  // The name appears in messages.
  std::string_view name;
  // The tolerance bounds this number.
  double measure = kNaN;
  double stationarity = kNaN;
  double gap = kNaN;
};

inline double relative_gap(double gap, double objective) { return gap / std::max(1.0, std::abs(objective)); }

class Measure : public Interface {
 public:
  explicit Measure(CompositeOracle& oracle) : oracle_(oracle) {}

  // Moves the start into the region. Returns false if no point of the region is known yet.
  virtual bool place_start(Vector x, bool given) = 0;

  // Returns the point that would be given as the answer.
  virtual const Iterate& subject() const { return oracle_.iterate(); }
  // Examines a point that has a gradient. It may call the callbacks of the region and the regularizer.
  virtual Examination examine(const Iterate& at) = 0;
  // Returns what is already known of the point, without any such call.
  virtual Examination recall(const Iterate& at) const = 0;
  // If an examination costs as much as a step, the cheaper Point::measure decides when one is due.
  virtual bool is_costly() const { return false; }

  // Writes a point of the region that lies downhill from `at`, at least about `reach` away. Returns false if there is
  // none.
  virtual bool find_descent(const Iterate& /*at*/, double /*reach*/, Vector /*out*/) { return false; }

  virtual void report(Result& /*result*/) const {}

 protected:
  CompositeOracle& oracle_;
};

}  // namespace thw::composite
