#include "methods/linear_system/cg_sweeps.hpp"

#include "base/huge_pages.hpp"

namespace thw {

CgSweeps::CgSweeps(IncompleteCholesky::Factors factors, const Compressed& symmetric)
    : lower_(std::move(factors.lower)),
      adjacent_(2 * factors.adjacent.size()),
      inverse_pivots_(std::move(factors.inverse_pivots)),
      diagonal_(symmetric.lines()),
      unknowns_(2 * symmetric.lines()),
      upper_product_(symmetric.lines()) {
  std::vector<double> pairs;
  reserve_on_huge_pages(pairs, 2 * lower_.values.size());
  pairs.resize(2 * lower_.values.size());
  for (size_t i = 0; i < symmetric.lines(); ++i) {
    size_t given = symmetric.line(i).begin;
    for (auto [k, end] = lower_.line(i); k < end; ++k) {
      pairs[2 * k] = lower_.values[k];
      pairs[2 * k + 1] = symmetric.values[given++];
    }
    adjacent_[2 * i] = factors.adjacent[i];
    if (static_cast<size_t>(symmetric.indices[given]) < i) adjacent_[2 * i + 1] = symmetric.values[given++];
    diagonal_[i] = symmetric.values[given];
  }
  lower_.values = std::move(pairs);
  upper_ = transpose_pairs(lower_, symmetric.lines());
}

kernels::SweepOperands CgSweeps::operands() {
  return {.lower = {lower_.view(lower_.values.data()), adjacent_.data()},
          .upper = {upper_.view(upper_.values.data()), adjacent_.data() + 2},
          .inverse_pivots = inverse_pivots_.data(),
          .diagonal = diagonal_.data(),
          .unknowns = unknowns_.data(),
          .upper_product = upper_product_.data()};
}

kernels::ResidualSquares CgSweeps::begin(Vector x, Vector r) {
  unknowns_.fill(0);
  upper_product_.fill(0);
  return advance(0, x, r);
}

void CgSweeps::copy_direction(Vector out) const {
  for (size_t i = 0; i < out.size(); ++i) out[i] = unknowns_[2 * i + 1];
}

}  // namespace thw
