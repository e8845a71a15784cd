#include "engine/linear_system/linear_oracle.hpp"

#include "kernels/chunks.hpp"
#include "linalg/matrix.hpp"
#include "model/functions/quadratic.hpp"

namespace thw {

LinearOracle::LinearOracle(Context& context) : CountingOracle(context), origin_(dimension()) {
  if (!context.problem.is_linear_system()) return;
  rhs_ = Buffer(origin_.size());
  double unused = 0;
  residual_at_zero(rhs_, unused);
}

void LinearOracle::spend_unreserved_call() {
  if (budget().calls_left() < 2) budget().end(Status::kEvaluationLimit);
  charge();
}

double LinearOracle::multiply(ConstVector v, Vector out) {
  spend_unreserved_call();
  calling_ = true;
  evaluator_->hessian_product(origin_, v, out);
  const double curvature = kernels::dot(context_.workers, v, out);
  if (!std::isfinite(curvature)) {
    const auto bad = std::find_if(out.begin(), out.end(), [](double entry) { return !std::isfinite(entry); });
    if (bad != out.end() && kernels::max_norm(v) < kInfinity) {
      throw Ending{Status::kOracleFailed,
                   fmt::format("entry {} of a product with the matrix is {}", bad - out.begin(), *bad)};
    }
    calling_ = false;
    throw Ending{Status::kStalled, "the iteration overflowed; the matrix is singular or needs scaling"};
  }
  calling_ = false;
  return curvature;
}

void LinearOracle::diagonal(Vector out) {
  if (const MatrixPtr matrix = context_.problem.quadratic_matrix()) return copy_diagonal(*matrix, out);
  spend_unreserved_call();
  evaluator_->hessian_diagonal(origin_, out);
}

double LinearOracle::residual(ConstVector x, Vector out) {
  calling_ = true;
  double objective = 0;
  if (context_.problem.is_linear_system()) {
    accurate_residual(*context_.problem.quadratic_matrix(), x, rhs_, out);
    objective = -(kernels::dot(x, rhs_) + kernels::dot(x, out)) / 2;
  } else {
    objective = evaluator_->evaluate(x, out);
    kernels::scale(-1, out, out);
  }
  calling_ = false;
  return objective;
}

bool LinearOracle::residual_at_zero(Vector out, double& objective) const {
  const auto* quadratic = dynamic_cast<const Quadratic*>(&context_.problem.objective());
  if (quadratic == nullptr) return false;
  kernels::scale(-1, quadratic->linear(), out);
  objective = quadratic->constant();
  return true;
}

}  // namespace thw
