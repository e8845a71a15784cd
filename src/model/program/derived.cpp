#include "model/program/derived.hpp"

#include <cmath>

#include "base/error.hpp"
#include "linalg/sparse_builder.hpp"
#include "model/program/edits.hpp"

namespace thw {
namespace {

std::string derived_name(std::string_view name, std::string_view suffix) {
  return name.empty() ? std::string() : std::string(name).append(suffix);
}

}  // namespace

void require_no_cones(const Program& source, std::string_view what) {
  if (source.is_conic()) fail(ErrorCode::kUnsupported, "{} cannot be made with cones or matrix inequalities", what);
}

DerivedProgram::DerivedProgram(const Program& source, std::string_view what) : what_(what) {
  require_no_cones(source, what);
  if (source.integer_count() > 0) {
    fail(ErrorCode::kUnsupported,
         "{} needs continuous variables, but there are integer ones ({}); relax them (--relax)", what,
         source.integer_count());
  }
  program.name = source.name;
  program.objective_name = source.objective_name;
}

size_t DerivedProgram::add_variable(double cost, double lower, double upper, std::string_view name,
                                    std::string_view suffix) {
  thw::add_variable(program, cost, lower, upper);
  program.variable_names.resize(program.variables());
  program.variable_names.back() = derived_name(name, suffix);
  return program.variables() - 1;
}

size_t DerivedProgram::add_row(double lower, double upper, std::string_view name, std::string_view suffix) {
  for (const double bound : {lower, upper}) {
    if (std::abs(bound) >= kInfiniteBound && std::isfinite(bound))
      fail(ErrorCode::kNumerical, "{} needs a right-hand side of {}, which would count as infinite", what_, bound);
  }
  thw::add_row(program, lower, upper, {}, {});
  program.row_names.resize(program.rows());
  program.row_names.back() = derived_name(name, suffix);
  return program.rows() - 1;
}

Program DerivedProgram::finish() {
  SparseBuilder builder(program.rows(), program.variables());
  builder.reserve(entries_.size());
  for (const auto& [row, variable, value] : entries_)
    builder.add(static_cast<int64_t>(row), static_cast<int64_t>(variable), value);
  program.matrix = builder.build().by_rows();
  program.constant = checked_number(program.constant, "the constant");
  return std::move(program);
}

}  // namespace thw
