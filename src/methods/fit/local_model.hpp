// A LocalModel holds the columns X of a working set and the Hessian H = X' diag(curvatures) X of the loss on them. It
// keeps H d up to date for a step d that changes one coordinate at a time.
#pragma once

#include <memory>

#include "linalg/matrix.hpp"

namespace thw::fit {

class LocalModel : public Interface {
 public:
  virtual void multiply(ConstVector d, Vector out) const = 0;
  virtual void multiply_transposed(ConstVector slopes, Vector out) const = 0;

  // Sets the curvatures, which must stay valid until the next call, and writes the diagonal of H.
  virtual void set_curvatures(ConstVector curvatures, Vector diagonal) = 0;
  // These set d to zero, and add `change` to d_j.
  virtual void reset_step() = 0;
  virtual void move(size_t j, double change) = 0;
  // Returns entry j of H d.
  virtual double step_product(size_t j) const = 0;

  // Returns H by columns, or null if it is not formed.
  virtual const double* hessian() const { return nullptr; }
};

// With `may_form`, H is formed if that costs no more than some sweeps over the columns do.
std::unique_ptr<LocalModel> make_local_model(const Matrix& features, std::span<const int> chosen, bool intercept,
                                             bool may_form);

}  // namespace thw::fit
