#include "engine/nonlinear/derivative_checks.hpp"

#include <cmath>

#include "engine/smooth/stall_diagnosis.hpp"
#include "engine/smooth/wrong_derivative.hpp"

namespace thw {
namespace {

// This sums the change of one function along a step by the trapezoidal rule, whose error is of third order.
class PredictedChange {
 public:
  void add(double slope_before, double slope_after, double x_before, double x_after) {
    const double move = x_after - x_before;
    change_ += (slope_before + slope_after) / 2 * move;
    allowance_ += std::abs((slope_after - slope_before) * move) +
                  std::abs(slope_after) * (kSlopeError * std::abs(move) + kValueError * std::abs(x_after));
  }

  bool contradicts(double before, double after) const {
    return std::abs(after - before - change_) > allowance_ + kValueError * std::max(1.0, std::abs(after));
  }

 private:
  // These relative errors of the derivatives and the values raise no doubt.
  static constexpr double kSlopeError = 1e-2;
  static constexpr double kValueError = 1e-12;

  double change_ = 0;
  double allowance_ = 0;
};

std::optional<std::string> find_wrong_jacobian(ConstrainedOracle& oracle, const NlpIterate& at) {
  const ConstraintFunction* function = oracle.constraints();
  if (function == nullptr || !function->has_jacobian || function->expressions) return std::nullopt;
  const Rows& rows = oracle.rows();
  const auto evaluate = [&](ConstVector x, Vector values) {
    const NlpIteratePtr iterate = oracle.evaluate_rows({x.begin(), x.end()});
    if (iterate) std::ranges::copy(rows.nonlinear().of(ConstVector(iterate->rows)), values.begin());
    return iterate != nullptr;
  };
  const auto for_each_entry = [&](EntryVisitor visit) {
    rows.for_each_entry([&](size_t i, size_t j, size_t k) {
      if (i >= rows.linear) visit(i - rows.linear, j, at.jacobian[k]);
    });
  };
  return find_wrong_entry(
      {at.x, rows.nonlinear().of(ConstVector(at.rows)), rows.box(), evaluate, for_each_entry, !function->pattern},
      "nonlinear constraint");
}

Point point_of(const NlpIterate& at) {
  Point point(at.x.size());
  point.assign(at.x, at.value, at.gradient);
  return point;
}

}  // namespace

std::optional<std::string> find_wrong_jacobian_or_gradient(ConstrainedOracle& oracle, const NlpIterate& at) {
  if (std::optional<std::string> finding = find_wrong_jacobian(oracle, at)) return finding;
  return std::isnan(at.value) ? std::nullopt : find_wrong_derivative(oracle.objective(), point_of(at));
}

std::optional<std::string> diagnose_derivatives(ConstrainedOracle& oracle, const NlpIterate& at) {
  std::optional<std::string> finding;
  if (!try_probing([&] { finding = find_wrong_jacobian(oracle, at); }) || finding) return finding;
  if (std::isnan(at.value) || !oracle.objective().traits().gradient) return std::nullopt;
  return diagnose_stall(oracle.objective(), point_of(at));
}

bool step_contradicts_derivatives(ConstrainedOracle& oracle, const NlpIterate& from, const NlpIterate& to) {
  if (!from.accuracy || !to.accuracy || !oracle.has_exact_derivatives()) return false;
  if (const FunctionTraits& traits = oracle.objective().traits(); !traits.built_in && !traits.formula) {
    PredictedChange objective;
    for (size_t j = 0; j < to.x.size(); ++j) objective.add(from.gradient[j], to.gradient[j], from.x[j], to.x[j]);
    if (objective.contradicts(from.value, to.value)) return true;
  }
  if (oracle.constraints() == nullptr || oracle.constraints()->expressions) return false;
  const Rows& rows = oracle.rows();
  std::vector<PredictedChange> changes(rows.count());
  rows.for_each_entry(
      [&](size_t i, size_t j, size_t k) { changes[i].add(from.jacobian[k], to.jacobian[k], from.x[j], to.x[j]); });
  for (size_t i = rows.linear; i < rows.count(); ++i) {
    if (changes[i].contradicts(from.rows[i], to.rows[i])) return true;
  }
  return false;
}

}  // namespace thw
