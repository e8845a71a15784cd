// A small gradient proves nothing by itself: it is as small wherever the objective is tiny or a variable is large. With
// the default tolerance, a point must also pass this test, which compares the problem only with itself.
//
// A variable passes if its slope has fallen to a small share of the largest that it has had. The others are probed: a
// step is taken along which the slopes promise twice the least gain that matters. A parabola gains that much there if
// and only if it can anywhere, so one value decides. docs/statuses.md gives the constants.
#pragma once

#include "base/buffer.hpp"
#include "base/function_ref.hpp"
#include "engine/objective_scale.hpp"
#include "kernels/box.hpp"

namespace thw {

class ScaleFreeTest {
 public:
  enum class Verdict { kPassed, kLower, kFlat };

  struct Candidate {
    ConstVector x;
    double value;
    // The gradient without the part that the constraints hold back.
    ConstVector slopes;
    // For a Lagrangian, the sizes of the multipliers' terms in each slope.
    ConstVector terms;
    // The value at x + move, kept within the constraints. It is not finite outside the domain.
    FunctionRef<double(ConstVector move)> value_after;
    // Whether variables may be moved one without another. If so, those whose slopes differ in size are probed apart.
    bool is_separable = true;
    // Whether a point with no slope around it needs a value that is higher. A convex function does not.
    bool may_be_plateau = true;
    // Whether each variable is also moved a little to either side, because the gradient may be that of a kink.
    bool may_be_kink = false;
    double settled_share = 1e-6;
  };

  // Takes note of an iterate. It costs a pass over the gradient.
  void observe(double value, ConstVector gradient);
  // Whether the next iterate is worth that pass. Gradients are largest early, so it is so ever more rarely.
  static bool is_due(int64_t iteration) { return (iteration & (iteration - 1)) == 0; }

  // The factors, at most 1, by which the default tolerances on a gradient and on a gap in the objective shrink.
  double gradient_share(double value) const;
  // The gap is taken to be divided by max(1, |value|) already.
  double gap_share(double value, ConstVector x, bool has_stalled = false) const;
  bool has_begun() const { return !largest_slopes_.empty(); }
  double objective_scale(double value) const { return thw::objective_scale(first_value_, value); }
  double first_value() const { return first_value_; }
  double largest_slope() const { return largest_slope_; }

  // The least decrease that counts as one.
  double least_gain(double value) const;

  // Sets to 0 the slopes of the variables that would gain no more than `gain` on their way to a bound.
  static void drop_held_slopes(kernels::BoxView box, ConstVector x, double gain, Vector slopes);

  // The candidate has been observed.
  Verdict examine(const Candidate& at);

 private:
  bool has_progressed(double value) const { return std::abs(first_value_ - value) > 1e-4 * std::abs(value); }
  static bool descends(const Candidate& at, double least, Vector move);
  bool has_lower_side(const Candidate& at, Vector move) const;
  Verdict examine_surroundings(const Candidate& at, Vector move) const;

  double first_value_ = kNaN;
  Buffer largest_slopes_;
  double largest_slope_ = 0;
  // Whether a probe has found a real decrease along tiny slopes.
  bool has_odd_units_ = false;
};

// Why a point was refused, for the message of a stall.
const char* describe(ScaleFreeTest::Verdict verdict);

}  // namespace thw
