#include "engine/nonlinear/derivative_diagnosis.hpp"

#include <cmath>

#include "engine/smooth/stall_diagnosis.hpp"
#include "engine/smooth/wrong_derivative.hpp"

namespace thw {
namespace {

std::optional<std::string> find_wrong_jacobian(ConstrainedOracle& oracle, const Sample& at) {
  const ConstraintFunction* function = oracle.constraints();
  if (function == nullptr || !function->has_jacobian) return std::nullopt;
  const Rows& rows = oracle.rows();
  const auto evaluate = [&](ConstVector x, Vector values) {
    const SamplePtr sample = oracle.evaluate_rows({x.begin(), x.end()});
    if (sample) std::ranges::copy(rows.nonlinear().of(ConstVector(sample->rows)), values.begin());
    return sample != nullptr;
  };
  const auto for_each_entry = [&](EntryVisitor visit) {
    rows.for_each_entry([&](size_t i, size_t j, size_t k) {
      if (i >= rows.linear) visit(i - rows.linear, j, at.jacobian[k]);
    });
  };
  const std::optional<WrongEntry> wrong = find_wrong_entry(
      {at.x, rows.nonlinear().of(ConstVector(at.rows)), rows.box(), evaluate, for_each_entry, !function->pattern});
  return wrong ? std::optional(describe(*wrong, "nonlinear constraint")) : std::nullopt;
}

Point point_of(const Sample& at) {
  Point point(at.x.size());
  point.assign(at.x, at.value, at.gradient);
  return point;
}

}  // namespace

std::optional<std::string> find_wrong_derivative(ConstrainedOracle& oracle, const Sample& at) {
  if (std::optional<std::string> finding = find_wrong_jacobian(oracle, at)) return finding;
  return std::isnan(at.value) ? std::nullopt : find_wrong_derivative(oracle.objective(), point_of(at));
}

std::optional<std::string> diagnose_derivatives(ConstrainedOracle& oracle, const Sample& at) {
  std::optional<std::string> finding;
  if (!try_probing([&] { finding = find_wrong_jacobian(oracle, at); }) || finding) return finding;
  if (std::isnan(at.value) || !oracle.objective().traits().gradient) return std::nullopt;
  return diagnose_stall(oracle.objective(), point_of(at));
}

}  // namespace thw
