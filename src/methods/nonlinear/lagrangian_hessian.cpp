#include "methods/nonlinear/lagrangian_hessian.hpp"

#include "engine/smooth/curvature.hpp"
#include "kernels/vector.hpp"

namespace thw {
namespace {

// Beyond these orders the choice "auto" uses BFGS instead of a dense Hessian. The first applies to a Hessian that is
// given, and the second to one that takes a product for each column.
constexpr size_t kDenseOrder = 1000;
constexpr size_t kProductOrder = 200;

// A Jacobian that is itself a difference is noisy, so its own differences take this longer relative step.
constexpr double kNestedJacobianStep = 1e-4;

// A shift is a multiple of the reference curvature. It starts at kFirstShift, usually decays no further than
// kSmallShift, and never exceeds kLargestShift.
constexpr double kFirstShift = 1e-4;
constexpr double kSmallShift = 1e-10;
constexpr double kLargestShift = 1e20;

// A step length below this multiplies the shift by kShiftFactor, to at least kMinShiftAfterShortStep. A full step
// divides it by that factor.
constexpr double kShortStepLength = 0.1;
constexpr double kShiftFactor = 10;
constexpr double kMinShiftAfterShortStep = 1e-8;

// A step without positive curvature multiplies the shift by this factor, to at least kMinRegularization.
constexpr double kRegularizationGrowth = 4;
constexpr double kMinRegularization = 1e-6;

bool has_constraint_hessian(const ConstrainedOracle& oracle) {
  return oracle.constraints() == nullptr || oracle.constraints()->has_hessian();
}

const Compressed* constraint_hessian_pattern(const ConstraintFunction& function) {
  return function.hessian.pattern ? function.hessian.pattern->rows().get() : nullptr;
}

// Returns the pattern of the sum of the Hessians of the objective and the constraints, if both have one.
std::optional<Compressed> joint_pattern(ConstrainedOracle& oracle) {
  const Compressed* first = oracle.objective().traits().hessian_pattern.get();
  const Compressed* second =
      oracle.constraints() != nullptr ? constraint_hessian_pattern(*oracle.constraints()) : first;
  if (first == nullptr || second == nullptr) return std::nullopt;
  Compressed joint;
  for (size_t i = 0; i < first->lines(); ++i) {
    std::ranges::set_union(first->line(i).of(std::span(first->indices)), second->line(i).of(std::span(second->indices)),
                           std::back_inserter(joint.indices));
    joint.end_line();
  }
  joint.values.resize(joint.indices.size());
  return joint;
}

// Adds a matrix with this pattern and these values to one whose pattern includes it.
void add_sparse(const Compressed& pattern, ConstVector values, Compressed& sum) {
  if (values.size() == sum.values.size()) return kernels::add_scaled(sum.values, 1, values, sum.values);
  for (size_t i = 0; i < pattern.lines(); ++i) {
    int64_t place = sum.starts[i];
    for (int64_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      while (sum.indices[place] < pattern.indices[k]) ++place;
      sum.values[place] += values[k];
    }
  }
}

// This B is the Hessian itself plus a diagonal shift, which grows until a step has positive curvature and decays with
// each full step. A part that no callback gives comes from differences of gradients.
class ComputedHessian final : public LagrangianHessian {
 public:
  ComputedHessian(ConstrainedOracle& oracle, std::optional<Compressed> pattern, HessianShift shift)
      : oracle_(oracle),
        curvature_(oracle.objective(), ProductKind::kForwardIfNeeded),
        point_(oracle.rows().variables()),
        sparse_(pattern.has_value()),
        is_shifted_(shift == HessianShift::kAdaptive) {
    matrix_ = pattern ? std::move(*pattern) : square_pattern(point_.x.size(), true);
  }

  void move_to(const NlpIterate& at, ConstVector y, bool with_objective) override {
    std::ranges::fill(matrix_.values, 0);
    if (with_objective) add_objective(at);
    if (!has_constraint_hessian(oracle_)) {
      add_constraint_differences(at, y);
    } else if (const ConstVector values = oracle_.constraint_hessian(at, y); !values.empty()) {
      const Compressed* own = constraint_hessian_pattern(*oracle_.constraints());
      add_sparse(own != nullptr ? *own : matrix_, values, matrix_);
    }
    if (!is_shifted_) return;
    unshifted_ = matrix_.values;
    add_to_diagonal(shift_);
  }

  void learn(const NlpIterate& from, const NlpIterate& to, ConstVector /*y*/, double step_length) override {
    if (!is_shifted_) return;
    if (step_length < kShortStepLength)
      shift_ = std::min(kLargestShift, std::max(kShiftFactor * shift_, kMinShiftAfterShortStep));
    if (step_length < 1) return;
    // A small shift keeps rounding from sending a step far along a direction in which nothing changes. It decays
    // further only while steps are about as long as x, as on an unbounded problem.
    const Array step = added(to.x, -1, from.x);
    const bool long_step = kernels::max_norm(step) > 0.5 * std::max(1.0, kernels::max_norm(from.x));
    if (shift_ > kSmallShift || long_step) shift_ /= kShiftFactor;
  }

  bool regularize() override { return shift_to(std::max(kRegularizationGrowth * shift_, kMinRegularization)); }
  bool is_computed() const override { return true; }
  bool recover() override { return shift_ < 1 && shift_to(1); }
  std::string_view name() const override {
    return has_constraint_hessian(oracle_) && has_second_derivatives(oracle_.objective().traits()) ? "exact"
                                                                                                   : "differences";
  }

  void restart() override { shift_ = kFirstShift; }

 private:
  bool shift_to(double shift) {
    if (!is_shifted_ || shift > kLargestShift) return false;
    shift_ = shift;
    matrix_.values = unshifted_;
    add_to_diagonal(shift_);
    return true;
  }

  // The matrix is dense wherever a part of it comes from differences.
  double& entry(size_t i, size_t j) { return matrix_.values[i * point_.x.size() + j]; }

  void add_objective(const NlpIterate& at) {
    point_.assign(at.x, at.value, at.gradient);
    curvature_.move_to(point_);
    if (!sparse_) {
      const UpperTriangle whole{matrix_.values.data(), at.x.size(), at.x.size()};
      curvature_.write_dense(whole);
      return mirror(whole);
    }
    add_sparse(*oracle_.objective().traits().hessian_pattern, curvature_.sparse_values(), matrix_);
  }

  // A column with no neighbour inside the bounds and the domain stays 0.
  void add_constraint_differences(const NlpIterate& at, ConstVector y) {
    const Rows& rows = oracle_.rows();
    const size_t n = at.x.size();
    if (kernels::max_norm(rows.nonlinear().of(y)) == 0) return;
    const Array here = rows.subtract_transposed(Array(n), at, y);
    const auto gradient_at = [&](ConstVector x, Vector out) {
      const NlpIteratePtr moved = oracle_.evaluate({x.begin(), x.end()}, /*with_objective=*/false);
      if (moved) std::ranges::copy(rows.subtract_transposed(Array(n), *moved, y), out.begin());
      return moved != nullptr;
    };
    kernels::CoordinateStencil stencil(gradient_at, rows.box(), at.x, here);
    const double relative_step = oracle_.constraints()->has_jacobian ? kernels::kForwardStep : kNestedJacobianStep;
    for (size_t j = 0; j < n; ++j) {
      const double x = at.x[j];
      const double step = kernels::one_sided_step(x, relative_step * kernels::typical_size(x), rows.bounds_upper[j]);
      if (!(x + step >= rows.bounds_lower[j]) || !stencil.secant(j, step, 0)) continue;
      for (size_t i = 0; i < n; ++i) {
        const double half = stencil.change(0, i) / stencil.offset(0) / 2;
        entry(i, j) += half;
        entry(j, i) += half;
      }
    }
  }

  ConstrainedOracle& oracle_;
  Curvature curvature_;
  Point point_;
  bool sparse_;
  bool is_shifted_;
  Array unshifted_;
  double shift_ = kFirstShift;
};

}  // namespace

void LagrangianHessian::multiply(ConstVector v, Vector out) const {
  kernels::dot_lines(matrix_.view(matrix_.values.data()), v.data(), out.data());
  for (const Term& term : terms_) kernels::add_scaled(out, term.sign * kernels::dot(term.u, v), term.u, out);
}

void LagrangianHessian::reset(const Scales& scales) {
  reference_curvature_.clear();
  for (const double size : scales.variables) reference_curvature_.push_back(scales.objective / size / size);
  restart();
}

void LagrangianHessian::add_to_diagonal(double multiple) {
  THW_INVARIANT(reference_curvature_.size() == matrix_.lines());
  for (size_t j = 0; j < reference_curvature_.size(); ++j)
    matrix_.values[matrix_.find(j, j).value_or(0)] += multiple * reference_curvature_[j];
}

OptionSpec lagrangian_hessian_option() {
  return choice_option("hessian", {"auto", "computed", "quasi-newton"},
                       "computed takes the second derivatives that are given, and dense differences for the rest; auto "
                       "takes them if all are given and fit, and else BFGS updates.");
}

std::unique_ptr<LagrangianHessian> make_lagrangian_hessian(ConstrainedOracle& oracle, const Options& options,
                                                           HessianShift shift) {
  const std::string_view choice = options.choice("hessian");
  const FunctionTraits& traits = oracle.objective().traits();
  const size_t n = oracle.rows().variables();
  std::optional<Compressed> pattern = joint_pattern(oracle);
  const bool fits = pattern || n <= (traits.hessian || traits.hessian_pattern ? kDenseOrder : kProductOrder);
  const bool given = has_constraint_hessian(oracle) && has_second_derivatives(traits);
  if (choice == "computed" || (choice == "auto" && given && fits)) {
    return std::make_unique<ComputedHessian>(oracle, std::move(pattern), shift);
  }
  return make_quasi_newton_hessian(oracle.rows());
}

}  // namespace thw
