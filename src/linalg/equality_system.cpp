#include "linalg/equality_system.hpp"

#include <cmath>

#include "kernels/vector.hpp"
#include "linalg/sparse_builder.hpp"

namespace thw {
namespace {

constexpr double kRegularization = 1e-11;
constexpr int kRefinements = 4;

void append_line(Compressed& to, const Compressed& from, size_t line, size_t index_offset) {
  for (int64_t k = from.starts[line]; k < from.starts[line + 1]; ++k) {
    to.indices.push_back(from.indices[k] + static_cast<int32_t>(index_offset));
    to.values.push_back(from.values[k]);
  }
}

void append_entry(Compressed& to, size_t index, double value) {
  to.indices.push_back(static_cast<int32_t>(index));
  to.values.push_back(value);
}

}  // namespace

EqualitySystem::EqualitySystem(const Compressed& pattern, const MatrixPtr& a)
    : variables_(a->cols()),
      row_scales_(a->rows()),
      system_(assemble(pattern, a)),
      ldlt_(system_),
      right_(system_.lines()),
      solution_(right_.size()),
      residual_(right_.size()) {}

Compressed EqualitySystem::assemble(const Compressed& pattern, const MatrixPtr& a) {
  Compressed rows = as_sparse(a)->by_rows();
  for (size_t i = 0; i < rows.lines(); ++i) {
    const Vector row = rows.line(i).of(Vector(rows.values));
    const double length = kernels::norm(row);
    row_scales_[i] = length > 0 ? 1 / length : 1;
    kernels::scale(row_scales_[i], row, row);
  }
  const Compressed columns = transpose(rows, variables_);
  Compressed system;
  for (size_t j = 0; j < variables_; ++j) {
    pattern.lines() == 0 ? append_entry(system, j, 0) : append_line(system, pattern, j, 0);
    append_line(system, columns, j, variables_);
    system.end_line();
  }
  for (size_t i = 0; i < rows.lines(); ++i) {
    append_line(system, rows, i, 0);
    append_entry(system, variables_ + i, -kRegularization);
    system.end_line();
  }
  return system;
}

bool EqualitySystem::factor(ConstVector values, double shift) {
  size_ = kernels::max_norm(values) + shift;
  if (!(size_ > 0)) size_ = 1;
  size_t next = 0;
  for (size_t j = 0; j < variables_; ++j) {
    for (int64_t k = system_.starts[j]; k < system_.starts[j + 1]; ++k) {
      const auto index = static_cast<size_t>(system_.indices[k]);
      if (index < variables_)
        system_.values[k] = ((values.empty() ? 0 : values[next++]) + (index == j ? shift : 0)) / size_;
    }
  }
  return ldlt_.factor(system_.values);
}

void EqualitySystem::solve(Vector u, Vector v) {
  const Range head{0, variables_};
  const Range tail{variables_, right_.size()};
  kernels::scale(1 / size_, u, right_.part(head));
  kernels::multiply(row_scales_, v, right_.part(tail));
  solution_.fill(0);
  for (int round = 0; round < kRefinements; ++round) {
    kernels::dot_lines(system_.view(system_.values.data()), solution_.data(), residual_.data());
    kernels::add_scaled(residual_.part(tail), kRegularization, solution_.part(tail), residual_.part(tail));
    kernels::add_scaled(right_, -1, residual_, residual_);
    ldlt_.solve(residual_);
    kernels::add_scaled(solution_, 1, residual_, solution_);
  }
  std::copy_n(solution_.begin(), variables_, u.begin());
  kernels::multiply(row_scales_, solution_.part(tail), v);
  kernels::scale(size_, v, v);
}

}  // namespace thw
