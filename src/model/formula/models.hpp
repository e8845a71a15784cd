// These functions make objectives, constraints and curves from formulas.
#pragma once

#include "linalg/matrix.hpp"
#include "model/constraints.hpp"
#include "model/formula/parser.hpp"
#include "model/functions/function.hpp"

namespace thw::formula {

FunctionPtr objective(std::string_view text, const Names& variables);

std::shared_ptr<const Constraints> constraints(std::span<const std::string> texts, const Names& variables);

// The residuals are the formula at each row of the data, less what was observed there.
FunctionPtr curve(std::string_view text, const Names& parameters, const Names& columns, const Matrix& data,
                  ConstVector observed);

}  // namespace thw::formula
