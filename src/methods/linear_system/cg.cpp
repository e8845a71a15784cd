// The preconditioned conjugate gradient method solves A x = b for a positive definite A. Step k minimizes the A-norm of
// the error over the Krylov space of dimension k, so r distinct eigenvalues take r steps in exact arithmetic. A step
// computes
//
//   z = M^-1 r,  p = z + (r'z / previous r'z) p,  alpha = r'z / p'A p,  x += alpha p,  r -= alpha A p.
//
// Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems" (1952).
#include "kernels/chunks.hpp"
#include "kernels/krylov.hpp"
#include "methods/factories.hpp"
#include "methods/linear_system/krylov_method.hpp"

namespace thw {
namespace {

class ConjugateGradients final : public KrylovMethod {
 public:
  explicit ConjugateGradients(Context& context)
      : KrylovMethod(context), direction_(residual_.size()), product_(residual_.size()) {}

 private:
  void begin_cycle() override {
    if (!sweeps_) sweeps_ = preconditioner_.release_sweeps();
    if (sweeps_) {
      squares_ = sweeps_->begin(certifier_.correction(), residual_);
    } else {
      squares_.plain = kernels::dot(workers_, residual_, residual_);
    }
    weighted_squares_ = kInfinity;
    has_direction_ = false;
  }

  // Forms the next direction p. The vector z borrows the storage of A p.
  void update_direction() {
    const bool plain = preconditioner_.is_identity();
    const double weighted_squares = plain ? squares_.plain : preconditioner_.apply(residual_, product_);
    kernels::add_scaled(workers_, plain ? residual_ : product_, weighted_squares / weighted_squares_, direction_,
                        direction_);
    weighted_squares_ = weighted_squares;
    has_direction_ = true;
  }

  // Returns p'A p. If that is not positive, the solve ends.
  double find_curvature() {
    const double curvature = oracle_.multiply(direction_, product_);
    if (curvature <= 0) certifier_.end_on_curvature(direction_, product_);
    return curvature;
  }

  // With an incomplete Cholesky factor, the product with A is fused into the triangular sweeps. Both kinds of step
  // return alpha.
  double step_by_sweeps() {
    double curvature = 0;
    if (!has_direction_) {
      const double weighted_squares = preconditioner_.checked(squares_.weighted, residual_);
      oracle_.spend_unreserved_call();
      curvature = sweeps_->update_direction(weighted_squares / weighted_squares_);
      weighted_squares_ = weighted_squares;
      has_direction_ = true;
    }
    if (!(curvature > 0 && curvature < kInfinity)) {
      sweeps_->copy_direction(direction_);
      curvature = find_curvature();
    }
    const double alpha = weighted_squares_ / curvature;
    squares_ = sweeps_->advance(alpha, certifier_.correction(), residual_);
    return alpha;
  }

  double step_by_products() {
    if (!has_direction_) update_direction();
    const double alpha = weighted_squares_ / find_curvature();
    const Vector x = certifier_.correction();
    squares_.plain = kernels::sum_chunks(workers_, kernels::Chunks(x.size()), [&](Range r) {
      return kernels::advance(alpha, direction_.part(r), product_.part(r), r.of(x), residual_.part(r));
    });
    return alpha;
  }

  Step step_in_cycle() override {
    THW_INVARIANT(!sweeps_ || !preconditioner_.is_identity());
    const double alpha = sweeps_ ? step_by_sweeps() : step_by_products();
    has_direction_ = false;
    certifier_.moved(residual_, squares_.plain, alpha * weighted_squares_ / 2);
    return Step::kMoved;
  }

  Buffer direction_;
  Buffer product_;
  std::optional<CgSweeps> sweeps_;
  // This holds r'r, and also r'z if the sweeps are in use.
  kernels::ResidualSquares squares_{};
  // This is r'z at the time when the direction was formed.
  double weighted_squares_ = 0;
  bool has_direction_ = false;
};

}  // namespace

MethodInfo cg_method() {
  return krylov_method_info("cg", "Conjugate gradients, for a positive definite linear system or a convex quadratic.",
                            construct<ConjugateGradients>);
}

}  // namespace thw
