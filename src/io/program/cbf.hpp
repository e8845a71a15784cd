// The Conic Benchmark Format, versions 1 to 4.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

// In the order of ConeKind. The name of a power cone follows the index of its weights, as in @0:POW.
inline constexpr std::string_view kCbfConeNames[] = {"Q", "QR", "EXP", "EXP*", "POW", "POW*", "ONENORM", "INFNORM"};

Program read_cbf(Document& document);

std::string cbf_text(const Program& program, Warnings& warnings);

}  // namespace thw
