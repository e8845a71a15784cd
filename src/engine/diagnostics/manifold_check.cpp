// The derivatives are compared with differences of the pullback z -> f(R(P z)), and of its gradient, at z = 0. R is the
// retraction and P the projection on the tangent space.
#include "engine/diagnostics/diagnostics.hpp"

#include "kernels/vector.hpp"

namespace thw {
namespace {

// The gradient may have this relative part along arrays that stand for the same point of the manifold.
constexpr double kInvarianceTolerance = 1e-8;

class Pullback {
 public:
  Pullback(const Manifold& manifold, const Function& function, ConstVector x)
      : manifold_(manifold),
        traits_(function.traits()),
        x_(x),
        evaluator_(function.evaluator(workers_)),
        here_(tangent_space_at(manifold, x, "x")),
        there_(manifold.tangent_space()),
        length_scale_(here_->typical_distance()) {
    evaluate_gradient(*evaluator_, x, euclidean_);
    here_->gradient(euclidean_, gradient_);
  }

  Result check_gradient() {
    const auto value = [&](ConstVector z, Vector out) {
      return std::isfinite(out[0] = value_at(z, {}) / length_scale_);
    };
    const auto slope = [&](ConstVector z, Vector out) { out[0] = here_->inner(gradient_, tangent_part(z)); };
    Result result = report_verdict(taylor_check(origin_, 1, value, slope), "gradient");
    if (result.integer("passed") == 1 && here_->invariance_error() > kInvarianceTolerance) {
      result.set("passed", int64_t{0});
      result.set_text("message", fmt::format("the function differs between arrays that stand for one point of the {}",
                                             manifold_.traits().name));
    }
    return result;
  }

  // Under the Euclidean metric the Hessian is the tangent part of the gradient field's derivative. Under another
  // metric, only the term that comes from the function's own Hessian is checked.
  Result check_hessian() {
    const bool is_embedded = manifold_.traits().embedded;
    const std::unique_ptr<TangentSpace> converter = tangent_space_at(manifold_, x_, "x");
    const auto field = [&](ConstVector z, Vector out) {
      if (!std::isfinite(value_at(z, moved_gradient_))) return false;
      (is_embedded ? there_ : converter)->gradient(moved_gradient_, out);
      here_->project(out);
      kernels::scale(1 / length_scale_, out, out);
      return std::isfinite(kernels::max_norm(out));
    };
    return check_hessian_forms(traits_, *evaluator_, x_, [&](LinearMap product) {
      const auto derivative = [&](ConstVector z, Vector out) {
        moved_.assign(tangent_part(z));
        here_->embed(moved_);
        product(moved_, is_embedded ? out : Vector(moved_gradient_));
        is_embedded ? here_->hessian(step_, out) : converter->gradient(moved_gradient_, out);
      };
      return taylor_check(origin_, x_.size(), field, derivative);
    });
  }

 private:
  // The projection is applied twice, so that the rounding error left of a normal z is tangent too.
  ConstVector tangent_part(ConstVector z) {
    step_.assign(z);
    here_->project(step_);
    here_->project(step_);
    return step_;
  }

  double value_at(ConstVector z, Vector gradient) {
    return there_->retract(*here_, tangent_part(z), length_scale_, moved_) ? evaluator_->evaluate(moved_, gradient)
                                                                           : kInfinity;
  }

  const Manifold& manifold_;
  const FunctionTraits& traits_;
  ConstVector x_;
  Workers workers_{1};
  std::unique_ptr<Evaluator> evaluator_;
  std::unique_ptr<TangentSpace> here_;
  std::unique_ptr<TangentSpace> there_;
  // A unit of z moves the point by this length.
  double length_scale_;
  Buffer origin_{x_.size()};
  Buffer euclidean_{x_.size()};
  Buffer gradient_{x_.size()};
  Buffer step_{x_.size()};
  Buffer moved_{x_.size()};
  Buffer moved_gradient_{x_.size()};
};

}  // namespace

Result check_on_manifold(const Manifold& manifold, const Function& function, std::string_view derivative,
                         ConstVector x) {
  require_checkable(function, derivative, std::array<std::string_view, 2>{"gradient", "hessian"});
  Pullback pullback(manifold, function, x);
  return derivative == "gradient" ? pullback.check_gradient() : pullback.check_hessian();
}

}  // namespace thw
