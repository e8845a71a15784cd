#pragma once

#include <string>
#include <vector>

namespace thalweg::cli {

// Prepares the arguments for the parser of flags. It inserts the command after `compare` if that is left out, and puts
// kFormulaMark before a formula that starts with a minus, so that it is not taken for a flag.
std::vector<std::string> spelled_out(std::vector<std::string> words);

inline constexpr char kFormulaMark = '\x01';

}  // namespace thalweg::cli
