// These declarations let `fit` run on several processes.
#pragma once

#include <functional>
#include <thalweg/cpp/distributed.hpp>

#include "cli/commands.hpp"

namespace thalweg::cli {

struct Processes {
  Communicator communicator;
  // Only the first process prints and saves.
  bool is_first = true;
  // This gathers the values of all processes, in the order of their ranks.
  std::function<std::vector<double>(const std::vector<double>&)> concatenate;
};

// Refuses what can be seen to be wrong before any data is read.
void check_fit(const FitArguments& arguments);

// Each process fits its own part of a LIBSVM file. check_fit() must have been called.
int run_distributed_fit(const FitArguments& arguments, const Processes& processes);

}  // namespace thalweg::cli
