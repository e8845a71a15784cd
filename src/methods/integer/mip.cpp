#include "methods/integer/mip.hpp"

#include <numeric>

#include "kernels/vector.hpp"

namespace thw::integer {
namespace {

// Values count as rational if this relative error and this denominator suffice, and the numerators stay below the
// limit.
constexpr double kRationalTolerance = 1e-13;
constexpr double kLargestDenominator = 1e6;
constexpr double kLargestNumerator = 1e10;

// Finds by continued fractions the least q for which q times the value is integral. Returns 0 if it is too large.
double denominator_of(double value) {
  double earlier = 0;
  double denominator = 1;
  for (double remainder = value;
       !is_integral(value * denominator, kRationalTolerance * std::abs(value) * denominator);) {
    remainder = 1 / (remainder - std::floor(remainder));
    earlier = std::exchange(denominator, std::floor(remainder) * denominator + earlier);
    if (!(denominator <= kLargestDenominator)) return 0;
  }
  return denominator;
}

}  // namespace

void Mip::add_row(std::span<const SparseEntry> terms, double lower, double upper) {
  for (const auto& [column, value] : terms) by_rows.add(column, value);
  by_rows.end_line();
  lp.cost.push_back(0);
  lp.lower.push_back(lower);
  lp.upper.push_back(upper);
}

Mip to_mip(const Program& program) {
  Mip mip{to_lp(program), program.matrix, program.integer, program.sense() * program.constant};
  for (int j = 0; j < mip.columns(); ++j) {
    if (!mip.is_integer(j)) continue;
    mip.lp.lower[j] = std::ceil(mip.lp.lower[j] - kTieTolerance);
    mip.lp.upper[j] = std::floor(mip.lp.upper[j] + kTieTolerance);
  }
  return mip;
}

double common_divisor(ConstVector values) {
  const double largest = kernels::max_norm(values);
  double scale = 1;
  for (const double value : values) {
    scale *= denominator_of(value * scale);
    if (scale == 0 || scale > kLargestDenominator || scale * largest > kLargestNumerator) return 0;
  }
  int64_t divisor = 0;
  for (const double value : values) divisor = std::gcd(divisor, std::llround(value * scale));
  return static_cast<double>(divisor) / scale;
}

double objective_step(const Mip& mip) {
  for (int j = 0; j < mip.columns(); ++j) {
    if (mip.lp.cost[j] != 0 && !mip.is_integer(j)) return 0;
  }
  return common_divisor(mip.lp.cost);
}

}  // namespace thw::integer
