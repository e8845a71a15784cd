#include "engine/smooth/curvature.hpp"

#include "linalg/sparse_matrix.hpp"

namespace thw {
namespace {

// Central differences of a gradient take the first relative step. A gradient that is itself a difference is noisier,
// and needs the second.
constexpr double kCentralProductStep = 1e-5;
constexpr double kNestedDifferenceStep = 5e-4;
// A step that leaves the bounds or the domain is divided by this factor, until it would be lost in rounding.
constexpr double kProductBacktrack = 32;
constexpr double kShortestProductStep = 1e-15;

}  // namespace

OptionSpec hessian_products_option() {
  return choice_option(
      "hessian_products", {"auto", "forward", "central", "complex-step"},
      "auto takes the function's own second derivatives, or else forward differences of its gradient.");
}

ProductKind read_product_kind(const Options& options, const FunctionTraits& traits) {
  const std::string_view choice = options.choice("hessian_products");
  if (choice == "auto") return ProductKind::kForwardIfNeeded;
  if (choice != "complex-step") return choice == "forward" ? ProductKind::kForward : ProductKind::kCentral;
  if (!traits.complex_gradient) {
    fail(ErrorCode::kUnsupported, "hessian_products = complex-step needs thw_function_set_complex_gradient");
  }
  return ProductKind::kComplexStep;
}

Curvature::Source Curvature::source_for(ProductKind kind, const FunctionTraits& traits) {
  if (kind == ProductKind::kComplexStep) return Source::kComplexStep;
  if (kind == ProductKind::kForwardIfNeeded || kind == ProductKind::kCentralIfNeeded) {
    if (traits.hessian_product) return Source::kProducts;
    if (traits.hessian_pattern) return Source::kSparse;
    if (traits.hessian) return Source::kDense;
    if (traits.complex_gradient) return Source::kComplexStep;
  }
  // The iterate's own gradient by differences is too coarse to be one end of another difference.
  const bool forward = (kind == ProductKind::kForward || kind == ProductKind::kForwardIfNeeded) && traits.gradient;
  return forward ? Source::kForward : Source::kCentral;
}

Curvature::Curvature(Oracle& oracle, ProductKind kind) : oracle_(oracle), source_(source_for(kind, oracle.traits())) {}

// A difference errs by about eps divided by its relative step, and an exact product by a few rounding errors.
double Curvature::accuracy() const {
  if (source_ == Source::kForward) return 1e-7;
  if (source_ == Source::kCentral) return oracle_.traits().gradient ? 1e-9 : 1e-5;
  return 1e-14;
}

ConstVector Curvature::sparse_values() {
  if (entries_.empty()) entries_ = Buffer(oracle_.traits().hessian_pattern->indices.size());
  if (!has_entries_) oracle_.hessian_call().sparse_hessian(point_->x, entries_);
  has_entries_ = true;
  return entries_;
}

void Curvature::multiply(ConstVector v, Vector out) {
  THW_INVARIANT(point_ != nullptr && out.size() == v.size());
  if (!point_->tangent) return multiply_euclidean(v, out);
  TangentSpace& space = *point_->tangent->space;
  if (source_ == Source::kForward || source_ == Source::kCentral) {
    difference_on_manifold(v, out);
  } else {
    if (embedded_.empty()) embedded_ = Buffer(v.size());
    embedded_.assign(v);
    space.embed(embedded_);
    multiply_euclidean(embedded_, out);
  }
  space.hessian(v, out);
}

void Curvature::multiply_euclidean(ConstVector v, Vector out) {
  const size_t n = v.size();
  switch (source_) {
    case Source::kProducts:
      return oracle_.hessian_call().hessian_product(point_->x, v, out);
    case Source::kSparse:
      return kernels::dot_lines(oracle_.traits().hessian_pattern->view(sparse_values().data()), v.data(), out.data());
    case Source::kDense:
      if (entries_.empty()) entries_ = Buffer(checked_product(n, n));
      if (!has_entries_) oracle_.hessian_call().hessian(point_->x, {entries_.data(), n, n});
      has_entries_ = true;
      return multiply_symmetric({entries_.data(), n, n}, v, out);
    case Source::kComplexStep:
      return complex_step(v, out);
    default:
      return difference(v, out);
  }
}

void Curvature::write_dense(UpperTriangle out) {
  const FunctionTraits& traits = oracle_.traits();
  const bool own = source_ == Source::kProducts || source_ == Source::kSparse || source_ == Source::kDense;
  if (own && traits.hessian) return oracle_.hessian_call().hessian(point_->x, out);
  if (own && traits.hessian_pattern) {
    const ConstVector values = sparse_values();
    out.clear();
    for (size_t j = 0; j < out.order; ++j) {
      const Range line = traits.hessian_pattern->line(j);
      for (size_t k = line.begin; k < line.end; ++k) out.at(traits.hessian_pattern->indices[k], j) = values[k];
    }
    return;
  }
  Buffer unit(out.order);
  for (size_t j = 0; j < out.order; ++j) {
    unit[j] = 1;
    multiply_euclidean(unit, {&out.at(0, j), out.order});
    unit[j] = 0;
    for (size_t i = 0; i < j; ++i) out.at(i, j) = (out.at(i, j) + out.at(j, i)) / 2;
  }
}

// The complex-step derivative Im g(x + i h v) / h involves no subtraction, so h can be far below rounding (Squire and
// Trapp, 1998).
void Curvature::complex_step(ConstVector v, Vector out) {
  const double size = kernels::max_norm(v);
  constexpr double kComplexStepLength = 1e-40;
  const double step = size > 0 ? kComplexStepLength / size : 1;
  for (size_t i = 0; i < v.size(); ++i) {
    complex_point_[2 * i] = point_->x[i];
    complex_point_[2 * i + 1] = step * v[i];
  }
  oracle_.hessian_call().complex_gradient(complex_point_, complex_gradient_);
  for (size_t i = 0; i < v.size(); ++i) out[i] = complex_gradient_[2 * i + 1] / step;
}

// Takes the difference of the gradients at two points that are step * v apart. Each variable places its part of the
// step where its bounds leave room: half on each side for a central difference, and all on the side `sign` for a
// forward one.
bool Curvature::try_difference(double step, double sign, ConstVector v, Vector out) {
  const PointRef ahead = oracle_.new_point();
  const PointRef behind = oracle_.new_point();
  const Bounds* bounds = oracle_.bounds();
  const double wanted_fraction = source_ == Source::kCentral && sign > 0 ? 0.5 : sign > 0 ? 1 : 0;
  for (size_t i = 0; i < v.size(); ++i) {
    const double x = point_->x[i];
    const double move = step * v[i];
    const auto fits = [&](double fraction) {
      if (bounds == nullptr) return true;
      const auto [low, high] = std::minmax({x + fraction * move, x + (fraction - 1) * move});
      return low >= bounds->view().lower[i] && high <= bounds->view().upper[i];
    };
    const double fraction = fits(wanted_fraction) ? wanted_fraction : fits(1) ? 1 : 0;
    if (!fits(fraction)) return false;
    ahead->x[i] = x + fraction * move;
    behind->x[i] = x + (fraction - 1) * move;
  }
  const auto gradient_at = [&](double t) {
    Point& end = t == 0 ? *behind : *ahead;
    const bool is_known = oracle_.traits().gradient && std::ranges::equal(end.x, point_->x);
    return is_known ? ConstVector(point_->gradient) : probe_gradient(end);
  };
  return kernels::directional_difference(gradient_at, 0, step, out);
}

ConstVector Curvature::probe_gradient(Point& point) {
  return oracle_.probe_gradient(point) ? ConstVector(point.gradient) : ConstVector();
}

double Curvature::relative_step() const {
  if (!oracle_.traits().gradient) return kNestedDifferenceStep;
  return source_ == Source::kCentral ? kCentralProductStep : kernels::kForwardStep;
}

// The difference follows the retraction, so that the gradient is never evaluated off the manifold.
void Curvature::difference_on_manifold(ConstVector v, Vector out) {
  const double step = relative_step() * point_->tangent->space->typical_distance() / point_->norm(v);
  std::array<PointRef, 2> ends;
  const auto gradient_at = [&](double t) {
    return t == 0 ? ConstVector(point_->gradient)
                  : probe_gradient(*(ends[t > 0 ? 1 : 0] = oracle_.point_along(*point_, t, v)));
  };
  if (!std::isfinite(step) ||
      !kernels::directional_difference(gradient_at, source_ == Source::kCentral ? -step : 0, step, out))
    kernels::fill(0, out);
}

void Curvature::difference(ConstVector v, Vector out) {
  // The first step changes the most affected variable by relative_step() times its size.
  double rate = 0;
  for (size_t i = 0; i < v.size(); ++i) rate = std::max(rate, std::abs(v[i]) / kernels::typical_size(point_->x[i]));
  for (double step = relative_step() / rate; rate > 0 && step * rate > kShortestProductStep;
       step /= kProductBacktrack) {
    if (try_difference(step, 1, v, out) || try_difference(step, -1, v, out)) return;
  }
  // If no step fits inside the bounds and the domain, the model is taken to be linear along v.
  kernels::fill(0, out);
}

SpectrumEstimate Curvature::spectrum(int64_t max_products, double accuracy) {
  return estimate_spectrum([&](ConstVector v, Vector out) { multiply(v, out); }, oracle_.dimension(), max_products,
                           accuracy, oracle_.seed());
}

}  // namespace thw
