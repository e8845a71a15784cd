// This is the workspace of a tape at one point. The forward sweep finds each value, and the partial derivative along
// each edge. The reverse sweep finds the adjoints, which are the derivatives of a weighted sum of the outputs by each
// slot.
#pragma once

#include "model/expression/tape.hpp"

namespace thw::expression {

// A curvature term is a second partial derivative of one instruction that is not always 0. The Hessian is the sum over
// these terms of  adjoint * partial * (grad a) (grad b)',  with the transpose added where a and b are different
// operands.
struct CurvatureTerm {
  enum class Kind : std::uint8_t { kAa, kAb, kBb };

  int32_t instruction;
  // These are the slots of the two operands.
  int32_t a;
  int32_t b;
  Kind kind;
};

std::vector<CurvatureTerm> curvature_terms(const Tape& tape);

class Sweeps {
 public:
  explicit Sweeps(const Tape& tape);

  // The inputs are x and then `data`. Nothing is computed again if they are those of the last call.
  void forward(ConstVector x, ConstVector data = {});
  double output(size_t k) const { return values_[tape_.outputs[k]]; }
  // Returns the partial derivative along each edge.
  ConstVector partials();

  // Returns the gradient of the weighted sum of the outputs.
  ConstVector reverse(ConstVector weights);

  // These two follow reverse(), and concern the same sum. The first returns adjoint * partial for each term, and 0
  // where that is not finite, as for y^1.5 at 0. The second is forward mode over reverse mode.
  ConstVector term_weights(std::span<const CurvatureTerm> terms);
  void hessian_product(std::span<const CurvatureTerm> terms, ConstVector v, Vector out);

 private:
  void evaluate();
  void pull_back(Vector adjoints) const;
  bool is_cut(size_t instruction, size_t edge, std::span<const char> moves) const;
  void cut_idle_edges();

  const Tape& tape_;
  std::vector<double> values_;
  std::vector<double> partials_;
  std::vector<double> adjoints_;
  std::vector<double> term_weights_;
  std::vector<double> tangents_;
  std::vector<double> adjoint_tangents_;
  bool has_values_ = false;
  bool has_checked_partials_ = false;
};

}  // namespace thw::expression
