// The parts of a program, its names, and the programs that are made from it.
#include "base/names.hpp"
#include "base/utf8.hpp"
#include "linear_handles.hpp"
#include "model/program/conversions.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

template <size_t kCount>
size_t choice(const char* name, std::string_view kind, const std::string_view (&valid)[kCount]) {
  const auto place = static_cast<size_t>(std::find(valid, valid + kCount, text(name, "name")) - valid);
  if (place == kCount) fail_unknown_name(kind, name, valid);
  return place;
}

template <class Code>
std::vector<double> as_numbers(const std::vector<Code>& codes) {
  std::vector<double> numbers;
  numbers.reserve(codes.size());
  for (const Code code : codes) numbers.push_back(static_cast<double>(code));
  return numbers;
}

size_t name_count(const Program& program, int32_t kind) {
  require(kind >= THW_NAME_MODEL && kind <= THW_NAME_ROW, "kind {} is none of the THW_NAME_* constants", kind);
  if (kind < THW_NAME_VARIABLE) return 1;
  return kind == THW_NAME_ROW ? program.rows() : program.variables();
}

}  // namespace

int32_t thw_problem_get_int(const thw_problem* p, const char* name, int64_t* out) {
  return guarded(__func__, [&] {
    const auto held = parts_of(p);
    const Program& program = *held;
    const size_t asked =
        choice(name, "count of a program",
               {"integers", "variables", "rows", "nonzeros", "quadratic_nonzeros", "maximize", "has_basis", "cones",
                "cone_rows", "cone_nonzeros", "matrix_inequalities", "nonlinear_rows", "is_program"});
    // The first and the last take a pass over the problem, so they are found only on demand.
    const size_t counts[] = {asked == 0 ? program.integer_count() : 0,
                             program.variables(),
                             program.rows(),
                             program.matrix.values.size(),
                             program.quadratic.values.size(),
                             size_t{program.maximize},
                             size_t{!program.basis.empty()},
                             program.cones.size(),
                             program.cone_offset.size(),
                             program.cone_matrix.values.size(),
                             program.matrix_inequalities.size(),
                             p->problem.row_count() - program.rows(),
                             size_t{std::string_view(name) == "is_program" && parts_beyond_a_program(p->problem) == 0}};
    need(out, "out") = static_cast<int64_t>(counts[asked]);
  });
}

int32_t thw_problem_get_double(const thw_problem* p, const char* name, double* out) {
  return guarded(__func__, [&] {
    choice(name, "number of a program", {"constant"});
    need(out, "out") = parts_of(p)->constant;
  });
}

int32_t thw_problem_get_array(const thw_problem* p, const char* name, int64_t capacity, double* out, int64_t* length) {
  return guarded(__func__, [&] {
    const auto held = parts_of(p);
    const Program& program = *held;
    const size_t asked = choice(name, "array of a program",
                                {"cost", "lower", "upper", "row_lower", "row_upper", "cone_offset", "start",
                                 "start_multipliers", "integrality", "basis.variables", "basis.rows"});
    const ConstVector numbers[] = {
        program.cost,      program.lower,       program.upper,      program.row_lower,
        program.row_upper, program.cone_offset, p->problem.start(), p->problem.start_multipliers()};
    if (asked < std::size(numbers)) return copy_out(numbers[asked], capacity, out, length);
    if (text(name, "name") == "integrality") return copy_out(as_numbers(program.integer), capacity, out, length);
    copy_out(as_numbers(text(name, "name") == "basis.rows" ? program.basis.rows : program.basis.variables), capacity,
             out, length);
  });
}

int32_t thw_problem_get_matrix(const thw_problem* p, const char* name, thw_matrix** out) {
  return create(__func__, out, [&] {
    const auto held = parts_of(p);
    const Program& program = *held;
    const Compressed* matrices[] = {&program.matrix, &program.quadratic, &program.cone_matrix};
    const Compressed* asked =
        matrices[choice(name, "matrix of a program", {"constraints", "quadratic", "cone_matrix"})];
    Compressed entries = *asked;
    if (asked == &program.quadratic) entries.starts.resize(program.variables() + 1);
    return std::make_shared<SparseMatrix>(program.variables(), std::move(entries));
  });
}

int32_t thw_problem_get_name(const thw_problem* p, int32_t kind, int64_t position, const char** out) {
  return guarded(__func__, [&] {
    const auto held = parts_of(p);
    const Program& program = *held;
    const size_t at = index(position, name_count(program, kind));
    if (kind < THW_NAME_VARIABLE) {
      const std::string& name = kind == THW_NAME_MODEL ? program.name : program.objective_name;
      need(out, "out") = name.empty() ? "" : name.c_str();
    } else {
      const std::vector<std::string>& names = kind == THW_NAME_ROW ? program.row_names : program.variable_names;
      need(out, "out") = names.empty() ? "" : names[at].c_str();
    }
  });
}

int32_t thw_problem_set_name(thw_problem* p, int32_t kind, int64_t position, const char* name) {
  return edit(__func__, p, [&](Program& program) {
    const size_t count = name_count(program, kind);
    const size_t at = index(position, count);
    std::string given(text(name, "name"));
    const bool printable = std::none_of(given.begin(), given.end(), [](unsigned char c) { return c < ' '; });
    require(printable && !given.starts_with(' ') && !given.ends_with(' '),
            "the name '{}' has a control character, or a blank at an end", excerpt(given));
    require(is_utf8(given), "the name '{}' is not UTF-8", excerpt(given));
    if (kind < THW_NAME_VARIABLE) {
      (kind == THW_NAME_MODEL ? program.name : program.objective_name) = std::move(given);
    } else {
      std::vector<std::string>& names = kind == THW_NAME_ROW ? program.row_names : program.variable_names;
      names.resize(count);
      names[at] = std::move(given);
    }
  });
}

int32_t thw_problem_to_standard_form(const thw_problem* p, thw_problem** out) {
  return create(__func__, out, [&] { return Problem(standard_form(*program_of(p))); });
}

int32_t thw_problem_point_from_standard_form(const thw_problem* p, int64_t count, const double* z, int64_t n,
                                             double* x) {
  return guarded(__func__, [&] {
    require_length(n, program_of(p)->variables(), "n", "the problem");
    const std::vector<double> point = point_from_standard_form(*program_of(p), array(z, count, "z"));
    std::copy(point.begin(), point.end(), array(x, n, "x").begin());
  });
}

int32_t thw_problem_to_dual(const thw_problem* p, thw_problem** out) {
  return create(__func__, out, [&] { return Problem(dual_program(*program_of(p))); });
}
