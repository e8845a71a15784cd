// The sparse format of SDPA: minimize c'x with sum_i x_i F_i - F_0 positive semidefinite.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

Program read_sdpa(Document& document);

std::string sdpa_text(const Program& program, Warnings& warnings);

}  // namespace thw
