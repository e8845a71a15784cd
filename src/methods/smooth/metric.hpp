// A change of variables z = R x with R'R near the Hessian, which makes a built-in function well scaled.
#pragma once

#include "engine/smooth/oracle.hpp"

namespace thw {

enum class MetricKind { kNone, kDiagonal, kHessian };

OptionSpec preconditioner_option();

// What the option "preconditioner" means for this problem; refuses a kind that it cannot have.
MetricKind choose_metric(const Options& options, const Oracle& oracle);

class Metric {
 public:
  Metric(MetricKind kind, Oracle& oracle);

  // Whether the Hessian may have changed enough by this iteration to be taken again.
  bool is_due() const { return oracle_.budget().iterations() >= next_refresh_; }
  void refresh(ConstVector x);

  // x = R x
  void scale_point(Vector x) const;
  // g = R^-T g
  void scale_gradient(Vector g) const;
  // z = R^-1 z
  void unscale(Vector z) const;

 private:
  UpperTriangle factor() const { return {const_cast<double*>(factor_.data()), roots_.size(), roots_.size()}; }
  void take_roots_of_diagonal();
  void factor_hessian();

  Oracle& oracle_;
  int64_t next_refresh_ = 0;
  // R is the factor times diag(roots).
  Buffer roots_;
  Buffer inverse_roots_;
  Buffer factor_;
  bool has_factor_ = false;
};

}  // namespace thw
