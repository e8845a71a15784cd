#pragma once

#include "cli/trace.hpp"

namespace thalweg::cli {

// Writes the files that --report, --plot and --history ask for.
void write_pictures(const Subject& subject, std::span<const Trace> traces, const SolveArguments& arguments);

}  // namespace thalweg::cli
