// A small gradient proves nothing by itself, since it is just as small wherever the objective is tiny or a variable is
// large. With the default tolerance a point must therefore also pass this test, which compares the problem only with
// itself.
//
// A variable passes if its partial derivative has fallen to a small fraction of the largest that it has had. The other
// variables are probed: the test takes a step along which the gradient predicts twice the least decrease that matters.
// A quadratic falls by that least amount there if and only if it does so anywhere on the line, so one value decides.
// docs/statuses.md gives the constants.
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
    // This is the gradient without the part that the active constraints absorb.
    ConstVector slopes;
    // For a Lagrangian, these are the sums |y_i J_ij| of the multipliers' terms in each partial derivative.
    ConstVector terms;
    // This gives the value at x + move, projected on the constraints. It is not finite outside the domain.
    FunctionRef<double(ConstVector move)> value_after;
    // If the variables may move independently, those whose derivatives differ in size are probed separately.
    bool is_separable = true;
    // A nonconvex function may be level around x, and then the test demands a higher value nearby.
    bool may_be_plateau = true;
    // If the gradient may be that of a kink, each variable is also moved a little in both directions.
    bool may_be_kink = false;
    // A derivative below this fraction of its largest size needs no probe.
    double settled_share = 1e-6;
  };

  // Records the sizes at an iterate, at the cost of one pass over the gradient.
  void observe(double value, ConstVector gradient);
  // Gradients are largest early in a solve, so only the iterations that are powers of two are observed.
  static bool is_due(int64_t iteration) { return (iteration & (iteration - 1)) == 0; }

  // Returns the factor, at most 1, by which the default tolerance on the gradient shrinks.
  double gradient_share(double value) const;
  // Returns that factor for a gap in the objective that has been divided by max(1, |value|).
  double gap_share(double value, ConstVector x, bool has_stalled = false) const;
  bool has_begun() const { return !largest_slopes_.empty(); }
  double objective_scale(double value, double linear_terms = 0) const {
    return std::max(thw::objective_scale(first_value_, value, linear_terms), least_scale_);
  }
  void set_least_scale(double scale) { least_scale_ = scale; }
  double first_value() const { return first_value_; }
  double largest_slope() const { return largest_slope_; }
  // Returns, for each variable, the distance over which its largest derivative would change the objective by its scale.
  Buffer natural_lengths(double value) const;

  // Returns the least decrease of the objective that refutes a claim of convergence.
  double least_gain(double value) const;

  // Sets to 0 the derivatives of the variables that would gain no more than `gain` on their way to a bound.
  static void drop_held_slopes(kernels::BoxView box, ConstVector x, double gain, Vector slopes);

  // Probes along the direction of descent `move`, which it overwrites, for a decrease of at least `least`.
  static bool descends(const Candidate& at, double least, Vector move);

  // The candidate must have been observed.
  Verdict examine(const Candidate& at);

 private:
  bool has_progressed(double value) const;
  bool has_lower_side(const Candidate& at, Vector move) const;
  Verdict examine_surroundings(const Candidate& at, Vector move) const;

  double first_value_ = kNaN;
  double least_scale_ = 0;
  Buffer largest_slopes_;
  double largest_slope_ = 0;
  // This is set once a probe has found a real decrease along tiny derivatives.
  bool has_odd_units_ = false;
};

// Says why a point was refused, for the message of a stall.
const char* describe(ScaleFreeTest::Verdict verdict);

}  // namespace thw
