// The reader and the writer of each file format for programs.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

// MPS files may have the quadratic sections of QPS.
enum class MpsLayout { kEither, kFixed, kFree };

Program read_mps(Document& document, MpsLayout layout);

// With kEither the free layout is written, unless only the fixed one can keep the model as it is.
std::string mps_text(const Program& program, MpsLayout layout, Warnings& warnings);

// Returns rhs + sign |range|, where `digits` is the text of the range and is known to be a number. The difference of
// two doubles need not be a double, so a range of more than 17 digits is added in extended precision.
double range_end(double rhs, double sign, double range, std::string_view digits);

// The LP format is the text format of CPLEX.
Program read_lp(Document& document);
std::string lp_text(const Program& program, Warnings& warnings);

// CBF is the Conic Benchmark Format, in its versions 1 to 4.
Program read_cbf(Document& document);
std::string cbf_text(const Program& program, Warnings& warnings);

// These names are in the order of ConeKind. The name of a power cone follows the index of its weights, as in @0:POW.
inline constexpr std::string_view kCbfConeNames[] = {"Q", "QR", "EXP", "EXP*", "POW", "POW*", "ONENORM", "INFNORM"};

// The sparse format of SDPA states: minimize c'x such that sum_i x_i F_i - F_0 is positive semidefinite.
Program read_sdpa(Document& document);
std::string sdpa_text(const Program& program, Warnings& warnings);

}  // namespace thw
