// A compensated sum of products carries its own rounding error along, which doubles the precision.
//
// Ogita, Rump and Oishi, "Accurate sum and dot product" (2005).
#pragma once

#include <cmath>

#include "base/types.hpp"

namespace thw::kernels {

class CompensatedSum {
 public:
  explicit CompensatedSum(double first) : sum_(first) {}

  // fma gives the error of the product exactly, and Knuth's two-sum gives that of the addition.
  void add_product(double a, double b) {
    const double product = a * b;
    const double sum = sum_ + product;
    const double taken = sum - sum_;
    error_ += (sum_ - (sum - taken)) + (product - taken) + std::fma(a, b, -product);
    sum_ = sum;
  }
  void add_multiple(const CompensatedSum& other, double factor) {
    add_product(other.sum_, factor);
    error_ += other.error_ * factor;
  }
  // An infinite sum has no error that could be computed.
  double rounded() const { return std::isfinite(sum_) ? sum_ + error_ : sum_; }
  // Returns the sum minus `value`. The difference of two close numbers is exact, so this is accurate where it cancels.
  double minus(double value) const { return (sum_ - value) + error_; }

 private:
  double sum_;
  double error_ = 0;
};

}  // namespace thw::kernels
