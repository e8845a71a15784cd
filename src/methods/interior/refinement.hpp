// This is iterative refinement of a Newton direction by the generalized conjugate residual method (Eisenstat, Elman and
// Schultz, 1983). Where regularization has changed a few eigenvalues of the KKT matrix by a large factor, the method
// needs about one step for each, while plain refinement would stall.
//
// An error is measured relative to the iterate's own residuals, and by the duality gap that it would open.
#pragma once

#include "methods/interior/newton_system.hpp"

namespace thw::interior {

class Refinement {
 public:
  struct Outcome {
    int steps = 0;
    // These are the weighted errors before and after refinement. An error of at most 1 is harmless.
    double first_error = 0;
    double error = 0;
  };

  Refinement(const ConicForm& form, NewtonSystem& newton)
      : form_(form),
        newton_(newton),
        weights_(newton.error_size()),
        error_(weights_.size()),
        weighted_(weights_.size()) {}

  // Relative residuals below `floor` do not matter.
  void set_weights(const Point& point, const Residuals& residuals, double floor);
  Outcome refine(double reduction, Point& direction);

 private:
  struct Correction {
    Point change;
    // This is the weighted error that `change` makes. It is orthonormal to the earlier ones.
    std::vector<double> image;
  };

  const ConicForm& form_;
  NewtonSystem& newton_;
  std::vector<double> weights_;
  std::vector<double> error_;
  std::vector<double> weighted_;
  std::vector<Correction> corrections_;
};

}  // namespace thw::interior
