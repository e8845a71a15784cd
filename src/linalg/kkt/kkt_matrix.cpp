#include "linalg/kkt/kkt_matrix.hpp"

#include "base/error.hpp"

namespace thw {

KktMatrix::KktMatrix(size_t variables, const Compressed& hessian, const Compressed& jacobian)
    : diagonal_sources_(variables, -1) {
  pattern.signs.assign(variables, 1);
  pattern.signs.resize(variables + jacobian.lines(), -1);
  pattern.entries.reserve(hessian.indices.size() / 2 + jacobian.indices.size());
  hessian.for_each([&](int i, int j, int64_t k) {
    if (j == i) diagonal_sources_[i] = k;
    if (j >= i) return;
    pattern.add_entry(i, j);
    sources_.push_back(k);
  });
  jacobian.for_each([&](int i, int j, int64_t) { pattern.add_entry(static_cast<int>(variables) + i, j); });
  values.diagonal.resize(order());
  values.entries.resize(pattern.entries.size());
}

void KktMatrix::set_hessian(ConstVector hessian, double shift, double divisor) {
  for (size_t j = 0; j < variables(); ++j)
    values.diagonal[j] = ((diagonal_sources_[j] < 0 ? 0 : hessian[diagonal_sources_[j]]) + shift) / divisor;
  for (size_t k = 0; k < sources_.size(); ++k) values.entries[k] = hessian[sources_[k]];
  for (size_t k = 0; divisor != 1 && k < sources_.size(); ++k) values.entries[k] /= divisor;
}

void KktMatrix::set_jacobian(ConstVector jacobian) {
  THW_INVARIANT(sources_.size() + jacobian.size() == values.entries.size());
  std::ranges::copy(jacobian, values.entries.data() + sources_.size());
}

void KktMatrix::scale(ConstVector scales) {
  for (size_t j = 0; j < order(); ++j) values.diagonal[j] = scales[j] * values.diagonal[j] * scales[j];
  for (size_t k = 0; k < pattern.entries.size(); ++k)
    values.entries[k] = scales[pattern.entries[k].first] * values.entries[k] * scales[pattern.entries[k].second];
}

}  // namespace thw
