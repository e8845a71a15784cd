// These functions read and write programs in any supported format.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

// `format` is "mps", "fixed-mps", "free-mps", "lp", "cbf" or "sdpa". If it is empty the extension decides or, failing
// that, the content.
Program read_program(const std::string& path, std::string_view format, Warnings& warnings);

// If `format` is empty, the extension must name a format.
void write_program(const Program& program, const std::string& path, std::string_view format, Warnings& warnings);

}  // namespace thw
