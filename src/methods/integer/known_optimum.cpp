#include "methods/integer/known_optimum.hpp"

#include "kernels/vector.hpp"

namespace thw::integer {

void fail_optimum_cut_off(std::string_view deduction) {
  fail(ErrorCode::kNumerical, "check_deductions: {} cuts off the known optimum", deduction);
}

double known_objective(const Mip& mip) {
  if (!mip.known_optimum) return kInfinity;
  return mip.constant + kernels::dot(*mip.known_optimum, ConstVector(mip.lp.cost).first(mip.integer.size()));
}

void require_known_optimum(const Mip& mip, double objective, std::string_view deduction) {
  if (!mip.known_optimum) return;
  const std::vector<double>& x = *mip.known_optimum;
  const auto require_within = [&](size_t k, double value, double size, double unit) {
    const double violation = std::max(mip.lp.lower[k] - value, value - mip.lp.upper[k]);
    if (!is_within_rounding(violation / unit, size / unit)) fail_optimum_cut_off(deduction);
  };
  for (size_t j = 0; j < x.size(); ++j) require_within(j, x[j], std::abs(x[j]), 1);
  for (int i = 0; i < mip.rows(); ++i) {
    double activity = 0;
    double size = 0;
    double largest = 0;
    for_entries(mip.by_rows, i, [&](int j, double value) {
      activity += value * x[j];
      size += std::abs(value * x[j]);
      largest = std::max(largest, std::abs(value));
    });
    // The relaxation scales up a row of tiny entries, and so its violation is measured in that scale too.
    require_within(x.size() + i, activity, size, largest > 0 ? std::min(1.0, largest) : 1);
  }
  if (!is_within_rounding(known_objective(mip) - objective, std::abs(objective) + std::abs(mip.constant)))
    fail_optimum_cut_off(deduction);
}

}  // namespace thw::integer
