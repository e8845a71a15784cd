// MPS files, with the quadratic sections of QPS.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

enum class MpsLayout { kEither, kFixed, kFree };

Program read_mps(Document& document, MpsLayout layout);

// With kEither the layout is free, unless only the fixed one keeps the model as it is.
std::string mps_text(const Program& program, MpsLayout layout, Warnings& warnings);

// rhs + sign |range|, for a range that is known to be a number. The difference of two doubles may be no double, so a
// range of more than 17 digits is added in extended precision.
double range_end(double rhs, double sign, double range, std::string_view digits);

}  // namespace thw
