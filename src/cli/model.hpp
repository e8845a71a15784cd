// The commands that read a model share these functions.
#pragma once

#include <thalweg/cpp/linear.hpp>

#include "cli/commands.hpp"

namespace thalweg::cli {

// Prints the reader's warnings, and drops the integer marks if --relax asks for it.
Program read_model(const ModelArguments& arguments);

void print_warnings(const Program::Warnings& warnings);

// Returns a line such as "plan: minimize, 7 variables, 8 rows, 48 nonzeros".
std::string describe(const Program& model);

}  // namespace thalweg::cli
