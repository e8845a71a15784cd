// The program runs a solve with options from its flags, a progress line, and a handler for Ctrl-C.
#pragma once

#include <functional>
#include <thalweg/cpp/solver.hpp>

#include "cli/commands.hpp"

namespace thalweg::cli {

// The observed rate comes from the history, but keeping one costs a measure at each iteration.
enum class History { off, on };

// Refuses a file that cannot be written, or that is the file `input`. An empty name is none.
void require_output(const std::string& flag, const std::string& file, const std::string& input = {});

// Refuses outputs that cannot be written, or that would replace an input or each other.
void require_outputs(const SolveArguments& arguments, const std::vector<std::string>& inputs);

// This also checks the outputs, so that a wrong path is refused before the work and not after it.
Solver make_solver(const SolveArguments& arguments, const std::vector<std::string>& inputs = {},
                   History history = History::on);

using Watcher = std::function<void(const ResultView& state)>;

// The first Ctrl-C ends the solve with its best point; a second one ends the program.
Result solve_interactively(Solver& solver, const Problem& problem, Values start = {}, const Watcher& watcher = {});

int exit_code(Status status);
inline int exit_code(const Result& result) { return exit_code(result.status()); }

}  // namespace thalweg::cli
