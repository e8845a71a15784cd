#include "methods/integer/search_units.hpp"

#include "kernels/vector.hpp"

namespace thw::integer {
namespace {

// Beyond this distance from 0 the tolerances of the search come near the rounding errors of the rows.
constexpr double kFarOrigin = 1e5;
// Shifting a variable to its bound costs nothing, so that is done from this smaller distance on.
constexpr double kFarBound = 100;
// The search's absolute tolerances suit units within this factor of the natural ones.
constexpr double kOrdinaryUnits = 0x1p17;

bool keeps_variables_far(const Program& program) {
  for (size_t i = 0; i < program.rows(); ++i) {
    const ConstVector row = program.matrix.line(i).of(ConstVector(program.matrix.values));
    const double miss = std::max(program.row_lower[i], -program.row_upper[i]);
    if (!row.empty() && miss > kFarOrigin * kernels::max_norm(row) * static_cast<double>(row.size())) return true;
  }
  return kernels::max_norm(far_corner(program, kFarOrigin)) > 0;
}

std::vector<double> find_origin(const Program& program, FunctionRef<std::vector<double>()> solve_relaxation) {
  std::vector<double> origin = far_corner(program, kFarBound);
  const std::vector<double> x = keeps_variables_far(program) ? solve_relaxation() : origin;
  for (size_t j = 0; j < origin.size(); ++j)
    origin[j] = std::rint(std::abs(x[j]) >= kFarBound && std::abs(x[j]) < kInfiniteBound ? x[j] : origin[j]);
  return origin;
}

}  // namespace

SearchUnits::SearchUnits(const Program& program, FunctionRef<std::vector<double>()> solve_relaxation)
    : origin_(find_origin(program, solve_relaxation)),
      restatement_(program, origin_, kOrdinaryUnits),
      offset_(program.sense() * restatement_.objective_at_origin()) {
  // Adding the origin is exact for the integer variables, but rounds the continuous ones.
  double terms = std::abs(offset_);
  for (size_t j = 0; j < origin_.size(); ++j)
    terms += program.integer[j] != 0 ? 0 : std::abs(program.cost[j] * origin_[j]);
  objective_error_ = 4 * kEpsilon * terms / restatement_.objective_unit();
}

Mip SearchUnits::model() const {
  Mip mip = to_mip(restatement_.program());
  mip.objective_error = objective_error_;
  return mip;
}

bool SearchUnits::is_far() const { return kernels::max_norm(origin_) >= kFarOrigin; }

}  // namespace thw::integer
