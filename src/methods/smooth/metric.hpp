// A Metric is a preconditioner in the form of a change of variables z = R x, where R'R approximates the Hessian.
#pragma once

#include "engine/smooth/oracle.hpp"

namespace thw {

enum class MetricKind { kNone, kDiagonal, kHessian };

OptionSpec preconditioner_option();

// Resolves the option "preconditioner" for this problem, and refuses a choice that the problem does not support.
MetricKind choose_metric(const Options& options, const Oracle& oracle);

class Metric {
 public:
  Metric(MetricKind kind, Oracle& oracle);

  // Returns whether the Hessian should be evaluated again at this iteration.
  bool is_due() const { return oracle_.budget().iterations() >= next_refresh_; }
  void refresh(ConstVector x);

  // Computes x = R x.
  void scale_point(Vector x) const;
  // Computes g = R^-T g.
  void scale_gradient(Vector g) const;
  // Computes z = R^-1 z.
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
