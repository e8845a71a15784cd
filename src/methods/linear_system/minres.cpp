// MINRES solves A x = b for any symmetric A. Step k minimizes the M^-1-norm of the residual over the Krylov space of
// dimension k, so that norm never increases. The Lanczos process
//
//   beta_{k+1} u_{k+1} = A v_k - alpha_k u_k - beta_k u_{k-1},  v = M^-1 u,  u'v = 1
//
// reduces A to a tridiagonal matrix. One Givens rotation in each step extends the QR factorization of that matrix, and
// x moves along the columns w of V R^-1.
//
// Paige and Saunders, "Solution of sparse indefinite systems of linear equations" (1975).
#include <cmath>

#include "kernels/chunks.hpp"
#include "methods/factories.hpp"
#include "methods/linear_system/krylov_method.hpp"

namespace thw {
namespace {

// Once |A r| is this fraction of |A| |r|, the iterate is close to the least-squares solution of a singular system, and
// further steps may spoil it. Rounding keeps the fraction from falling much below the square root of epsilon.
constexpr double kNearlyLeastSquares = 1e-7;

// Beyond this condition number the matrix cannot be told from a singular one.
constexpr double kLargestCondition = 0.01 / kEpsilon;

// This tracks the M-norm of w, which is at most |A^-1| and so gives a condition estimate. The new v is orthogonal to
// the earlier w, so the norm follows from their lengths and the angle between them.
class DirectionLength {
 public:
  // Returns the norm of w = (v - above w_1 - two_above w_2) / diagonal.
  double next(double diagonal, double above, double two_above) {
    const double along = above * last_ + two_above * before_ * cosine_;
    const double across = two_above * before_ * std::sqrt(std::max(0.0, 1 - cosine_ * cosine_));
    const double length = std::hypot(1.0, along, across);
    cosine_ = -along / length;
    before_ = last_;
    return last_ = length / diagonal;
  }

 private:
  double last_ = 0;
  double before_ = 0;
  double cosine_ = 0;
};

class Minres final : public KrylovMethod {
 public:
  explicit Minres(Context& context) : KrylovMethod(context) {
    for (Buffer* vector : {&last_u_, &u_, &next_u_, &v_, &next_v_, &last_w_, &w_}) *vector = Buffer(residual_.size());
  }

 private:
  // This is the state that the rotations so far pass on to the next column.
  struct Recurrence {
    double residual_norm = 0;
    double beta = 0;
    double cosine = -1;
    double sine = 0;
    // All rotations but the last have been applied to this entry.
    double above_diagonal = 0;
    double two_above_diagonal = 0;
    double matrix_norm = 0;
    DirectionLength length;
    bool kept_least_squares = false;
  };

  // Writes next_v_, and returns the M^-1-norm of next_u_.
  double precondition() {
    if (!preconditioner_.is_identity()) return std::sqrt(preconditioner_.apply(next_u_, next_v_));
    next_v_.assign(next_u_);
    return kernels::norm(next_u_);
  }

  void normalize(double norm, Range r) {
    for (Buffer* vector : {&next_u_, &next_v_})
      kernels::scale(norm > 0 ? 1 / norm : 0, vector->part(r), vector->part(r));
  }

  void shift_vectors() {
    last_u_.swap(u_);
    u_.swap(next_u_);
    v_.swap(next_v_);
    last_w_.swap(w_);
  }

  void begin_cycle() override {
    next_u_.assign(residual_);
    state_ = {.residual_norm = precondition()};
    normalize(state_.residual_norm, {0, residual_.size()});
    shift_vectors();
    for (Buffer* vector : {&last_u_, &last_w_, &w_}) vector->fill(0);
  }

  Step step_in_cycle() override {
    const kernels::Chunks chunks(residual_.size());
    Recurrence& s = state_;
    const double alpha = oracle_.multiply(v_, next_u_);
    kernels::for_chunks(workers_, chunks, [&](Range r) {
      kernels::add_scaled(next_u_.part(r), -s.beta, last_u_.part(r), next_u_.part(r));
      kernels::add_scaled(next_u_.part(r), -alpha, u_.part(r), next_u_.part(r));
    });
    const double beta = precondition();

    const double above = s.cosine * s.above_diagonal + s.sine * alpha;
    const double unrotated = s.sine * s.above_diagonal - s.cosine * alpha;
    const double diagonal = std::hypot(unrotated, beta);
    s.matrix_norm = std::max(s.matrix_norm, std::hypot(s.beta, alpha, beta));
    if (!s.kept_least_squares && std::hypot(unrotated, s.cosine * beta) <= kNearlyLeastSquares * s.matrix_norm) {
      certifier_.keep_iterate();
      s.kept_least_squares = true;
    }
    if (!(s.matrix_norm * s.length.next(diagonal, above, s.two_above_diagonal) < kLargestCondition)) {
      if (s.kept_least_squares) certifier_.stop_keeping_iterates();
      throw Ending{Status::kStalled, "the matrix is singular to working precision, and b is outside its range"};
    }

    const double cosine = unrotated / diagonal;
    const double sine = beta / diagonal;
    const double step = cosine * s.residual_norm;
    const Vector x = certifier_.correction();
    // The new w takes the place of the oldest. A quadratic falls by the step times the mean of its two residuals.
    const double slopes = kernels::sum_chunks(workers_, chunks, [&](Range r) {
      const Vector w = last_w_.part(r);
      const Vector residual = residual_.part(r);
      kernels::combine(-s.two_above_diagonal / diagonal, w, -above / diagonal, w_.part(r), w);
      kernels::add_scaled(w, 1 / diagonal, v_.part(r), w);
      kernels::add_scaled(r.of(x), step, w, r.of(x));
      const double slope_before = kernels::dot(w, residual);
      normalize(beta, r);
      kernels::combine(sine * sine, residual, -sine * step, next_u_.part(r), residual);
      return slope_before + kernels::dot(w, residual);
    });
    shift_vectors();
    s.two_above_diagonal = s.sine * beta;
    s.above_diagonal = -s.cosine * beta;
    s.cosine = cosine;
    s.sine = sine;
    s.beta = beta;
    s.residual_norm *= sine;
    certifier_.moved(residual_, kernels::dot(workers_, residual_, residual_), step * slopes / 2);
    return Step::kMoved;
  }

  Buffer last_u_;
  Buffer u_;
  Buffer next_u_;
  Buffer v_;
  Buffer next_v_;
  Buffer last_w_;
  Buffer w_;
  Recurrence state_;
};

}  // namespace

MethodInfo minres_method() {
  return krylov_method_info("minres", "Minimal residuals, for a symmetric linear system that may be indefinite.",
                            construct<Minres>);
}

}  // namespace thw
