#include "engine/linear/conic_proofs.hpp"

#include "base/buffer.hpp"
#include "kernels/vector.hpp"
#include "linalg/triangular.hpp"
#include "model/cones/membership.hpp"

namespace thw {
namespace {

// The tests of membership take roots, logarithms and Cholesky factors, which have larger rounding errors than a sum.
constexpr double kConeRounding = 16 * kEpsilon;

double mirrored(const MatrixEntry& entry, ConstVector matrix, size_t order) {
  const double upper = matrix[entry.col * order + entry.row];
  return entry.row == entry.col ? upper : upper + matrix[entry.row * order + entry.col];
}

// Calls visit(k, inequality, its part of the multipliers). That part is empty if the multipliers are.
template <class Visit>
void for_each_inequality(const Program& program, ConstVector multipliers, const Visit& visit) {
  size_t begin = program.cone_multipliers().end;
  for (size_t k = 0; k < program.matrix_inequalities.size(); ++k) {
    const MatrixInequality& inequality = program.matrix_inequalities[k];
    const size_t count = multipliers.empty() ? 0 : inequality.order * inequality.order;
    visit(k, inequality, count == 0 ? ConstVector() : multipliers.subspan(begin, count));
    begin += count;
  }
}

// This evaluates the cones and matrix inequalities at a point, where their constants count, or along a ray, where they
// do not.
class ConicValues {
 public:
  // This gives the size of a row from its kind, the index of its cone or matrix, its largest coefficient and its terms.
  using SizeOfRow = FunctionRef<double(Place, size_t, double, double)>;

  ConicValues(const Program& program, ConstVector x, bool is_ray, SizeOfRow size_of_row, ConicMultipliers given)
      : program_(program), x_(x), weight_(is_ray ? 0 : 1), size_of_row_(size_of_row), given_(given) {}

  // Returns the complementarity.
  double examine(Violation& violation) const {
    double gap = examine_cones(violation);
    for_each_inequality(program_, given_.values, [&](size_t k, const MatrixInequality& inequality, ConstVector z) {
      gap += examine_matrix(k, inequality, z, violation);
    });
    return gap;
  }

 private:
  double examine_cones(Violation& violation) const {
    Products rows = multiply(program_.cone_matrix, x_, program_.cone_offset.size());
    for (size_t i = 0; i < rows.sums.size(); ++i) rows.add(i, weight_ * program_.cone_offset[i], 1);
    const std::vector<double> values = rows.values();
    std::vector<double> sizes(values.size());
    double gap = 0;
    for (size_t k = 0; k < program_.cones.size(); ++k) {
      const Cone& cone = program_.cones[k];
      for (size_t i = cone.rows.begin; i < cone.rows.end; ++i)
        sizes[i] = size_of_row_(Place::kCone, k, rows.largest[i], rows.sizes[i]);
      const double relative = relative_cone_distance(cone.kind, cone.exponent, cone.rows.of(ConstVector(values)),
                                                     cone.rows.of(ConstVector(sizes)));
      violation.raise(relative, Place::kCone, k);
      if (given_.values.empty()) continue;
      const ConstVector z = program_.cone_multipliers().of(given_.values);
      double product = 0;
      double uncertainty = 0;
      for (size_t i = cone.rows.begin; i < cone.rows.end; ++i) {
        product += values[i] * z[i];
        uncertainty += (relative * sizes[i] - kConeRounding * rows.sizes[i]) * std::abs(z[i]);
        gap += given_.distances[k] * std::abs(values[i]);
      }
      gap += std::max(0.0, std::abs(product) + uncertainty);
    }
    return gap;
  }

  double examine_matrix(size_t k, const MatrixInequality& inequality, ConstVector z, Violation& violation) const {
    const size_t n = inequality.order;
    Buffer matrix(n * n);
    const UpperTriangle upper{matrix.data(), n, n};
    // These sum the terms of each whole row of the matrix, and of its entry on the diagonal.
    Products whole_row(n);
    Products diagonal(n);
    kernels::CompensatedSum product(0);
    for (const MatrixEntry& entry : inequality.entries) {
      const double factor = entry.variable == MatrixEntry::kConstant ? weight_ : x_[entry.variable];
      if (entry.variable == MatrixEntry::kConstant && weight_ == 0) continue;
      upper.at(entry.row, entry.col) += entry.value * factor;
      if (entry.row == entry.col) diagonal.add(entry.row, entry.value, factor);
      for (const int32_t line : {entry.row, entry.col}) whole_row.add(line, entry.value, factor);
      if (!z.empty()) product.add_product(entry.value * factor, mirrored(entry, z, n));
    }
    double gap = 0;
    std::vector<double> sizes(n);
    for (size_t i = 0; i < n; ++i) {
      // By Gershgorin's theorem an error off the diagonal is made up for by as much on the diagonal. Along a ray that
      // would be more than rounding error, because nothing else bounds the diagonal from below there.
      const double terms = weight_ == 0 ? diagonal.sizes[i] : std::max(diagonal.sizes[i], whole_row.sizes[i] / 2);
      sizes[i] = diagonal.largest[i] > 0 ? size_of_row_(Place::kMatrix, k, diagonal.largest[i], terms) : 0;
      if (!z.empty()) gap += given_.distances[program_.cones.size() + k] * std::abs(diagonal.value(i));
      // A zero on the diagonal forces the other entries of its row to be zero.
      for (size_t j = 0; sizes[i] == 0 && j < n; ++j) {
        double& entry = upper.at(std::min(i, j), std::max(i, j));
        if (entry == 0) continue;
        violation.raise(std::abs(entry) / size_of_row_(Place::kMatrix, k, whole_row.largest[i], whole_row.sizes[i]),
                        Place::kMatrix, k);
        if (!z.empty()) gap += 2 * std::abs(entry * z[i * n + j]);
        entry = 0;
      }
    }
    const double relative = relative_semidefinite_distance(upper, sizes);
    violation.raise(relative, Place::kMatrix, k);
    if (z.empty()) return 0;
    double uncertainty = 0;
    for (size_t i = 0; i < n; ++i)
      uncertainty += (relative * sizes[i] - kConeRounding * diagonal.sizes[i]) * std::abs(z[i * n + i]);
    return gap + std::max(0.0, std::abs(product.rounded()) + uncertainty);
  }

  const Program& program_;
  ConstVector x_;
  double weight_;
  SizeOfRow size_of_row_;
  ConicMultipliers given_;
};

// Returns the upper triangle of sign * (Z + Z') / 2.
UpperTriangle symmetric_part(ConstVector z, size_t n, double sign, std::vector<double>& storage) {
  storage.resize(n * n);
  for (size_t j = 0; j < n; ++j) {
    for (size_t i = 0; i <= j; ++i) storage[j * n + i] = sign * (z[j * n + i] + z[i * n + j]) / 2;
  }
  return {storage.data(), n, n};
}

}  // namespace

void for_each_conic_datum(const Program& program, FunctionRef<void(size_t, int32_t, double)> visit) {
  const Compressed& matrix = program.cone_matrix;
  size_t begin = program.rows();
  for (size_t i = 0; i < program.cone_offset.size(); ++i, ++begin) {
    if (program.cone_offset[i] != 0) visit(begin, MatrixEntry::kConstant, program.cone_offset[i]);
    for (int64_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) visit(begin, matrix.indices[k], matrix.values[k]);
  }
  for (const MatrixInequality& inequality : program.matrix_inequalities) {
    const size_t n = inequality.order;
    for (const MatrixEntry& entry : inequality.entries) {
      visit(begin + entry.col * n + entry.row, entry.variable, entry.value);
      if (entry.row != entry.col) visit(begin + entry.row * n + entry.col, entry.variable, entry.value);
    }
    begin += n * n;
  }
}

Products weighted_columns(const Program& program, ConstVector multipliers) {
  Products columns(program.variables());
  program.matrix.for_each([&](int i, int j, int64_t k) { columns.add(j, program.matrix.values[k], multipliers[i]); });
  for_each_conic_datum(program, [&](size_t multiplier, int32_t variable, double value) {
    if (variable != MatrixEntry::kConstant) columns.add(variable, value, multipliers[multiplier]);
  });
  return columns;
}

double examine_cones(const Program& program, ConstVector x, const NaturalUnits& units, double tolerance,
                     ConicMultipliers multipliers, Violation& primal) {
  if (!program.is_conic()) return 0;
  const auto size_of_row = [&](Place place, size_t k, double largest, double terms) {
    const double natural = (place == Place::kCone ? units.cones : units.matrices)[k];
    return largest == 0
               ? 0
               : relaxed_unit(constraint_unit(largest, natural), terms, tolerance) + kConeRounding / tolerance * terms;
  };
  return ConicValues(program, x, false, size_of_row, multipliers).examine(primal);
}

void examine_conic_ray(const Program& program, ConstVector ray, Violation& residual) {
  const auto size_of_row = [](Place, size_t, double, double terms) { return terms; };
  ConicValues(program, ray, true, size_of_row, {}).examine(residual);
}

double conic_extent(const Program& program, ConstVector x, const NaturalUnits& units) {
  double extent = 0;
  const Products rows = multiply(program.cone_matrix, x, program.cone_offset.size());
  for (size_t k = 0; k < program.cones.size(); ++k) {
    for (size_t i = program.cones[k].rows.begin; i < program.cones[k].rows.end; ++i)
      extent = std::max(extent, std::abs(rows.value(i) + program.cone_offset[i]) / units.cones[k]);
  }
  for_each_inequality(program, {}, [&](size_t k, const MatrixInequality& inequality, ConstVector) {
    std::vector<double> diagonal(inequality.order);
    for (const MatrixEntry& entry : inequality.entries) {
      if (entry.row != entry.col) continue;
      diagonal[entry.row] += entry.value * (entry.variable == MatrixEntry::kConstant ? 1 : x[entry.variable]);
    }
    extent = std::max(extent, kernels::max_norm(diagonal) / units.matrices[k]);
  });
  return extent;
}

std::vector<double> examine_dual_cones(const Program& program, ConstVector multipliers, ConstVector column_terms,
                                       Violation& dual) {
  std::vector<double> distances;
  std::vector<double> values;
  std::vector<double> sizes;
  double column_scale = kInfinity;
  const auto note_entry = [&](int32_t column, double value) {
    if (column >= 0) column_scale = std::min(column_scale, column_terms[column] / std::abs(value));
  };
  const auto set_sizes = [&](ConstVector z, size_t count) {
    sizes.assign(count, kernels::max_norm(z) + (column_scale < kInfinity ? column_scale : 0));
    column_scale = kInfinity;
  };
  const auto record = [&](double relative, Place place, size_t k) {
    dual.raise(relative, place, k);
    distances.push_back(relative > 4 * kConeRounding ? relative * sizes[0] : 0);
  };
  for (size_t k = 0; k < program.cones.size(); ++k) {
    const Cone& cone = program.cones[k];
    const Compressed& matrix = program.cone_matrix;
    for (int64_t q = matrix.starts[cone.rows.begin]; q < matrix.starts[cone.rows.end]; ++q)
      note_entry(matrix.indices[q], matrix.values[q]);
    values.resize(cone.rows.size());
    kernels::scale(program.sense(), cone.rows.of(program.cone_multipliers().of(multipliers)), values);
    set_sizes(values, values.size());
    record(relative_cone_distance(dual_of(cone.kind), cone.exponent, values, sizes), Place::kCone, k);
  }
  for_each_inequality(program, multipliers, [&](size_t k, const MatrixInequality& inequality, ConstVector z) {
    for (const MatrixEntry& entry : inequality.entries) note_entry(entry.variable, entry.value);
    set_sizes(z, inequality.order);
    const UpperTriangle matrix = symmetric_part(z, inequality.order, program.sense(), values);
    record(relative_semidefinite_distance(matrix, sizes), Place::kMatrix, k);
  });
  return distances;
}

void examine_conic_farkas(const Program& program, ConstVector farkas, Violation& residual) {
  std::vector<double> sizes;
  for (size_t k = 0; k < program.cones.size(); ++k) {
    const Cone& cone = program.cones[k];
    const ConstVector z = cone.rows.of(program.cone_multipliers().of(farkas));
    sizes.resize(z.size());
    for (size_t i = 0; i < z.size(); ++i) sizes[i] = std::abs(z[i]);
    residual.raise(relative_cone_distance(dual_of(cone.kind), cone.exponent, z, sizes), Place::kCone, k);
  }
  std::vector<double> storage;
  for_each_inequality(program, farkas, [&](size_t k, const MatrixInequality& inequality, ConstVector z) {
    const size_t n = inequality.order;
    const UpperTriangle matrix = symmetric_part(z, n, 1, storage);
    sizes.resize(n);
    for (size_t i = 0; i < n; ++i) sizes[i] = std::abs(z[i * n + i]);
    for (size_t j = 0; j < n; ++j) {
      for (size_t i = 0; i < j; ++i) {
        if (matrix.at(i, j) != 0 && sizes[i] * sizes[j] == 0) residual.raise(1, Place::kMatrix, k);
      }
    }
    residual.raise(relative_semidefinite_distance(matrix, sizes), Place::kMatrix, k);
  });
}

}  // namespace thw
