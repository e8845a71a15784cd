// AMPL, Pyomo and JuMP run a solver as `thalweg STUB -AMPL [NAME=VALUE]...`. It then reads STUB.nl, and answers in
// STUB.sol.
#pragma once

#include <string>
#include <vector>

namespace thalweg::cli {

// `words` are the arguments of the program.
bool is_ampl_call(const std::vector<std::string>& words);
int run_ampl(const std::vector<std::string>& words);

}  // namespace thalweg::cli
