#include "methods/smooth/least_squares/gauss_newton_step.hpp"

#include "model/functions/residual_function.hpp"

namespace thw {
namespace {

// A step within this fraction of the radius counts as lying on the boundary of the trust region.
constexpr double kRadiusSlack = 0.1;

// The search for the damping takes at most this many rounds. After kStrictDampingRounds, any step inside the region is
// accepted.
constexpr int kMaxDampingRounds = 30;
constexpr int kStrictDampingRounds = 10;

// The first damping is as good as none. The second is the least that makes up for dependent columns.
constexpr double kNegligibleDamping = 1e-20;
constexpr double kRegularizingDamping = 1e-14;

// Residuals that fall by this factor in one step are still falling fast.
constexpr double kFastResidualDecrease = 1e-3;

size_t jacobian_size(const Oracle& oracle) {
  const FunctionTraits& traits = oracle.traits();
  return traits.jacobian_pattern ? traits.jacobian_pattern->indices.size()
                                 : checked_product(traits.residuals, oracle.dimension());
}

}  // namespace

GaussNewtonStep::GaussNewtonStep(Oracle& oracle)
    : oracle_(oracle),
      system_(make_damped_system(oracle.traits(), oracle.dimension())),
      jacobian_(jacobian_size(oracle)) {}

bool GaussNewtonStep::difference_each_column(Point& point) {
  const auto residuals_at = [&](ConstVector x, Vector out) { return oracle_.probe_residuals(x, out); };
  kernels::CoordinateStencil stencil(residuals_at, box_of(oracle_.bounds()), point.x, residuals_);
  for (size_t j = 0; j < column_norms_.size(); ++j) {
    // Parameters of a fit are often tiny, so the step is relative to each one's own size, with a floor from its column.
    const double floor = column_norms_[j] > 0 ? std::min(1.0, kernels::norm(residuals_) / column_norms_[j]) : 0;
    const double size = std::max(std::abs(point.x[j]), floor);
    const double step = (size > 0 ? size : 1) * (central_ ? kernels::kCentralStep : kernels::kForwardStep);
    const Vector column = jacobian_.part({j * residuals_.size(), (j + 1) * residuals_.size()});
    if (central_ ? stencil.secant(j, step, -step) : stencil.secant(j, step, 0) || stencil.secant(j, -step, 0)) {
      stencil.write_slopes(column);
    } else {
      // Only a fixed variable may lack a neighbour.
      if (stencil.distance_to_bound(j, 1) > 0 || stencil.distance_to_bound(j, -1) > 0) return false;
      kernels::fill(0, column);
    }
  }
  multiply_jacobian(oracle_.traits(), jacobian_, true, residuals_, point.gradient);
  return true;
}

bool GaussNewtonStep::differentiate(const PointRef& point) {
  linearized_ = {};
  residuals_.assign(oracle_.linearization().residuals);
  const Accuracy accuracy = central_ ? Accuracy::kCentral : Accuracy::kForward;
  const bool is_found = oracle_.traits().jacobian_pattern
                            ? oracle_.difference_sparse_residuals(*point, residuals_, accuracy, jacobian_)
                            : difference_each_column(*point);
  if (!is_found) return false;
  if (!oracle_.adopt_gradient(point)) return false;
  linearized_ = point;
  return true;
}

void GaussNewtonStep::fetch_linearization() {
  const PointRef& here = oracle_.iterate();
  if (oracle_.traits().gradient) {
    oracle_.linearize_at(*here);
    residuals_.assign(oracle_.linearization().residuals);
    jacobian_.assign(oracle_.linearization().jacobian);
    linearized_ = here;
    return;
  }
  if (linearized_ == here) return;
  PointRef copy = oracle_.new_point(here->x);
  if (!oracle_.evaluate_value(copy) || !differentiate(copy))
    throw Ending{Status::kOracleFailed, "the residuals cannot be evaluated near the iterate"};
  oracle_.accept(std::move(copy));
}

void GaussNewtonStep::update_scales() {
  const Point& here = *oracle_.iterate();
  const size_t m = residuals_.size();
  const Compressed* pattern = oracle_.traits().jacobian_pattern.get();
  work_.fill(0);
  for (size_t k = 0; pattern != nullptr && k < jacobian_.size(); ++k)
    work_[pattern->indices[k]] += jacobian_[k] * jacobian_[k];
  for (size_t j = 0; j < column_norms_.size(); ++j) {
    const double norm = pattern != nullptr ? std::sqrt(work_[j]) : kernels::norm(jacobian_.part({j * m, (j + 1) * m}));
    column_norms_[j] = std::max(column_norms_[j], norm);
    bool frozen = !std::isnormal(norm);
    if (const Bounds* bounds = oracle_.bounds()) {
      const kernels::BoxView box = bounds->view();
      frozen |=
          (here.gradient[j] >= 0 && here.x[j] == box.lower[j]) || (here.gradient[j] <= 0 && here.x[j] == box.upper[j]);
    }
    scales_[j] = frozen ? 0 : 1 / column_norms_[j];
  }
}

void GaussNewtonStep::prepare() {
  fetch_linearization();
  if (first_norm_ == 0) first_norm_ = kernels::norm(residuals_);
  previous_norm_ = std::exchange(latest_norm_, kernels::norm(residuals_));
  update_scales();
  // If the factorization is interrupted, the model must count as not prepared.
  const PointRef point = std::exchange(linearized_, {});
  system_->load(jacobian_, scales_, residuals_);
  linearized_ = point;
}

double GaussNewtonStep::initial_radius() const {
  double squares = 0;
  for (size_t j = 0; j < column_norms_.size(); ++j) squares += std::pow(column_norms_[j] * oracle_.iterate()->x[j], 2);
  return squares > 0 ? std::sqrt(squares) : kernels::norm(residuals_);
}

// Applies Newton's method to 1 / |p(damping)| = 1 / radius, safeguarded by an interval that holds the root.
void GaussNewtonStep::find_damping(double radius) {
  kernels::multiply(oracle_.iterate()->gradient, scales_, work_);
  double low = 0;
  double high = kernels::norm(work_) / radius;
  double damping = 0;
  for (int round = 0; round < kMaxDampingRounds && high > 0; ++round) {
    double next = kNaN;
    if (system_->solve(damping, scaled_step_)) {
      const double length = kernels::norm(scaled_step_);
      const bool fits = length <= (1 + kRadiusSlack) * radius;
      // A rank-deficient J has short steps for every damping.
      if (fits &&
          (damping < kNegligibleDamping || length >= (1 - kRadiusSlack) * radius || round >= kStrictDampingRounds)) {
        damping_ = damping;
        return;
      }
      (fits ? high : low) = damping;
      work_.assign(scaled_step_);
      system_->apply_inverse(work_);
      next = damping + (length / radius - 1) * length * length / kernels::dot(work_, scaled_step_);
      if (round == 0 && next < high) next = std::max(next, std::min(damping_, high / 2));
    } else {
      low = damping;
    }
    damping = next > low && next < high ? next : std::max(1e-3 * high, std::sqrt(low * high));
  }
  if (!(high > 0 && system_->solve(high, scaled_step_))) scaled_step_.fill(0);
}

Prediction GaussNewtonStep::solve(double radius, Buffer& step) {
  // A failed difference at a trial point has overwritten the Jacobian.
  if (linearized_ != oracle_.iterate()) prepare();
  THW_INVARIANT(linearized_ == oracle_.iterate());
  find_damping(radius);
  kernels::multiply(scaled_step_, scales_, step);
  const Point& here = *oracle_.iterate();
  for (size_t j = 0; j < step.size(); ++j) step[j] = clip_step(oracle_.bounds(), j, here.x[j], step[j]);
  multiply_jacobian(oracle_.traits(), jacobian_, false, step, change_);
  return {kernels::dot(residuals_, change_) + kernels::dot(change_, change_) / 2, kernels::norm(scaled_step_)};
}

bool GaussNewtonStep::is_settled(double tolerance) {
  // Forward differences are good to 8 digits at best.
  if (refine_differences()) prepare();
  if (!system_->solve(0, scaled_step_)) return true;
  kernels::multiply(scaled_step_, scales_, work_);
  bool small = true;
  for (size_t j = 0; j < work_.size(); ++j)
    small = small && std::abs(work_[j]) <= tolerance * std::abs(oracle_.iterate()->x[j]);
  multiply_jacobian(oracle_.traits(), jacobian_, false, work_, change_);
  // A solution at zero with zero residuals never passes a relative test, so the last term compares the change with the
  // first residuals. While the residuals still fall fast that term is far smaller, because the start may have been far
  // away and the data may be smaller yet.
  const double negligible = latest_norm_ > kFastResidualDecrease * previous_norm_ ? kEpsilon : std::pow(kEpsilon, 3);
  return small || kernels::norm(change_) <= tolerance * latest_norm_ + negligible * first_norm_;
}

GaussNewtonStep::UndampedChange GaussNewtonStep::undamped_change() {
  const Point& here = *oracle_.iterate();
  for (size_t j = 0; j < scales_.size(); ++j) {
    // A parameter that has lost its effect may be on a plateau.
    if (scales_[j] == 0 && column_norms_[j] > 0 && here.gradient[j] == 0) return {kInfinity, 0};
  }
  Buffer sizes(jacobian_.size());
  for (size_t k = 0; k < sizes.size(); ++k) sizes[k] = std::abs(jacobian_[k]);
  for (size_t j = 0; j < work_.size(); ++j) work_[j] = std::abs(here.x[j]);
  multiply_jacobian(oracle_.traits(), sizes, false, work_, change_);
  const double rounding = 4 * kEpsilon * kernels::norm(change_);
  if (kernels::max_norm(scales_) == 0 ||
      (!system_->solve(0, scaled_step_) && !system_->solve(kRegularizingDamping, scaled_step_)))
    return {kInfinity, 0};
  kernels::multiply(scaled_step_, scales_, work_);
  multiply_jacobian(oracle_.traits(), jacobian_, false, work_, change_);
  return {kernels::norm(change_), rounding};
}

std::vector<double> GaussNewtonStep::covariance() const {
  const size_t n = scales_.size();
  const auto fitted =
      static_cast<size_t>(std::count_if(scales_.begin(), scales_.end(), [](double s) { return s != 0; }));
  std::vector<double> column(n);
  if (!linearized_ || residuals_.size() <= fitted || !system_->solve(0, column)) return {};
  const double variance = kernels::dot(residuals_, residuals_) / static_cast<double>(residuals_.size() - fitted);
  std::vector<double> entries(n * n);
  for (size_t j = 0; j < n; ++j) {
    const Vector out(&entries[j * n], n);
    out[j] = variance * scales_[j];
    system_->apply_inverse(out);
    kernels::multiply(out, scales_, out);
    // A parameter that is frozen without a bound has no effect on the residuals, so the data says nothing of it.
    if (scales_[j] == 0 && oracle_.bounds() == nullptr) out[j] = kInfinity;
  }
  return entries;
}

}  // namespace thw
