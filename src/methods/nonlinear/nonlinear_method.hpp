// The methods for nonlinear constraints share this base. An iteration computes a step from a model at the iterate,
// which also gives the multipliers to offer to the certifier, and then searches along the step.
#pragma once

#include "engine/common_options.hpp"
#include "engine/nonlinear/kkt_certifier.hpp"
#include "methods/nonlinear/lagrangian_hessian.hpp"
#include "methods/nonlinear/merit_search.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {

inline constexpr CommonDefaults kNonlinearDefaults{
    .tolerance_description =
        "Converged when the projected gradient of the Lagrangian, the violation and the complementarity products are "
        "at most this. 0 runs until no progress is possible.",
    .max_iterations = 10'000};

// Returns `start`, or zeros if it is empty, projected on the bounds.
inline Array projected_start(const Context& context, ConstVector start) {
  const View& problem = context.problem;
  Array x(problem.dimension());
  std::ranges::copy(start, x.begin());
  if (problem.bounds() != nullptr) problem.bounds()->project(x);
  return x;
}

class NonlinearMethod : public Method {
 protected:
  explicit NonlinearMethod(Context& context)
      : context_(context),
        certifier_(context.certifier_as<KktCertifier>()),
        oracle_(certifier_.oracle()),
        rows_(oracle_.rows()),
        hessian_(make_lagrangian_hessian(oracle_, context.options)),
        search_(oracle_),
        multipliers_(rows_.count()) {}

  // Brings the iterate's derivatives and the Hessian up to date.
  void prepare() {
    if (!oracle_.add_derivatives(*iterate_)) {
      throw Ending{Status::kStalled, "x has no neighbours inside the domain to take differences with"};
    }
    if (!prepared_) hessian_->move_to(*iterate_, multipliers_, !std::isnan(iterate_->value));
    prepared_ = true;
  }

  // Accepts the point of the line search, moves the multipliers by the same step length toward `target`, and offers
  // both to the certifier.
  void move_to(NlpIteratePtr next, ConstVector target) {
    THW_INVARIANT(target.size() == multipliers_.size());
    const double step = search_.step();
    for (size_t i = 0; i < target.size(); ++i) multipliers_[i] = std::lerp(multipliers_[i], target[i], step);
    hessian_->learn(*iterate_, *next, multipliers_, step);
    iterate_ = std::move(next);
    prepared_ = false;
    certifier_.offer(iterate_, multipliers_);
    // The merit function changes between subproblems, so its values cannot be compared. A decrease above rounding
    // counts as progress instead.
    if (search_.decrease() > 0) stagnation_.reset();
    stagnation_.observe(0, certifier_.standing().measure, 0);
  }

  void regularize_hessian() {
    if (!hessian_->regularize()) throw Ending{Status::kStalled, "the Newton equations cannot be solved"};
  }

  // Switches to more accurate differences, and returns whether the iterate's derivatives will improve.
  bool improve_derivatives() { return oracle_.refine_differences() || iterate_->accuracy != Accuracy::kVerified; }

  Context& context_;
  KktCertifier& certifier_;
  ConstrainedOracle& oracle_;
  const Rows& rows_;
  std::unique_ptr<LagrangianHessian> hessian_;
  MeritSearch search_;
  Stagnation stagnation_;
  Scales scales_;
  // The iterate is null until the first step.
  NlpIteratePtr iterate_;
  // The Hessian is evaluated at these multipliers.
  Array multipliers_;
  bool prepared_ = false;
};

}  // namespace thw
