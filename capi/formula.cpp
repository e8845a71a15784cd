#include <thalweg/formula.h>

#include "handles.hpp"
#include "model/formula/models.hpp"

using namespace thw;
using namespace thw::capi;

namespace {

formula::Names texts_of(const char* const* pointers, int64_t count, std::string_view name) {
  formula::Names texts;
  for (const char* pointer : array(pointers, count, name)) {
    require(pointer != nullptr, "entry {} of {} is NULL", texts.size(), name);
    texts.emplace_back(pointer);
  }
  return texts;
}

}  // namespace

int32_t thw_formula_list_names(const char* formula, thw_text_fn fn, void* user) {
  return guarded(__func__, [&] {
    require(fn != nullptr, "fn is NULL");
    for (const std::string& name : formula::names_in(text(formula, "the formula"))) {
      if (fn(user, std::ssize(name), name.c_str()) != 0) return;
    }
  });
}

int32_t thw_function_from_formula(const char* formula, int64_t n, const char* const* variables, thw_function** out) {
  return create(__func__, out,
                [&] { return formula::objective(text(formula, "the formula"), texts_of(variables, n, "variables")); });
}

int32_t thw_function_from_curve(const char* formula, int64_t n, const char* const* parameters, const thw_matrix* data,
                                int64_t cols, const char* const* columns, int64_t rows, const double* observed,
                                thw_function** out) {
  return create(__func__, out, [&] {
    const Matrix& matrix = *need(data, "the data").matrix;
    require_length(cols, matrix.cols(), "cols", "the data");
    require_length(rows, matrix.rows(), "rows", "the data");
    return formula::curve(text(formula, "the formula"), texts_of(parameters, n, "parameters"),
                          texts_of(columns, cols, "columns"), matrix, array(observed, rows, "observed"));
  });
}

int32_t thw_problem_set_formula_constraints(thw_problem* p, int64_t m, const char* const* formulas, int64_t n,
                                            const char* const* variables) {
  return guarded(__func__, [&] {
    Problem& problem = need(p, "the problem").problem;
    require_length(n, problem.dimension(), "n", "the problem");
    const formula::Names texts = texts_of(formulas, m, "formulas");
    problem.set_constraints(m == 0 ? nullptr : formula::constraints(texts, texts_of(variables, n, "variables")));
  });
}
