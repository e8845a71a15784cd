// These functions read and write programs in any supported format.
#pragma once

#include "io/text/document.hpp"
#include "model/problem.hpp"

namespace thw {

// `format` is "mps", "fixed-mps", "free-mps", "lp", "cbf", "sdpa" or "nl". If it is empty the extension decides or,
// failing that, the content.
Problem read_problem(const std::string& path, std::string_view format, Warnings& warnings);

// If `format` is empty, the extension must name a format.
void write_program(const Program& program, const std::string& path, std::string_view format, Warnings& warnings);

}  // namespace thw
