// Programs from and to files of any format.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

// `format` is "mps", "fixed-mps", "free-mps", "lp", "cbf" or "sdpa". If it is empty the extension decides, and else
// the content.
Program read_program(const std::string& path, std::string_view format, Warnings& warnings);

// An empty format needs an extension that names one.
void write_program(const Program& program, const std::string& path, std::string_view format, Warnings& warnings);

}  // namespace thw
