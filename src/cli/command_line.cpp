#include "cli/command_line.hpp"

#include <algorithm>
#include <filesystem>

#include "cli/data_file.hpp"

namespace thalweg::cli {
namespace {

bool is_flag(const std::string& word) { return word.starts_with("--") || word == "-h" || word == "-v" || word == "-o"; }

std::string command_for(const std::vector<std::string>& words) {
  const auto has_flag = [&](const std::string& flag) {
    return std::any_of(words.begin(), words.end(),
                       [&](const std::string& w) { return w == flag || w.starts_with(flag + "="); });
  };
  const std::string name = plain_name(words[1]);
  if (has_flag("--model")) return "curve-fit";
  if (name.ends_with(".mtx")) return "linsolve";
  for (const char* extension : {".mps", ".qps", ".lp", ".cbf", ".dat-s", ".nl"}) {
    if (name.ends_with(extension)) return "solve";
  }
  std::error_code missing;
  const bool is_file = std::filesystem::is_regular_file(words[1], missing);
  return is_file || name.ends_with(".csv") || name.ends_with(".libsvm") ? "fit" : "minimize";
}

}  // namespace

std::vector<std::string> spelled_out(std::vector<std::string> words) {
  const size_t command = !words.empty() && words[0] == "compare" ? 1 : 0;
  const std::vector<std::string> commands{"solve", "fit", "linsolve", "minimize", "curve-fit"};
  if (command == 1 && words.size() > 1 && !is_flag(words[1]) &&
      std::count(commands.begin(), commands.end(), words[1]) == 0)
    words.insert(words.begin() + 1, command_for(words));
  if (words.size() > command + 1 && words[command] == "minimize" && words[command + 1].starts_with('-') &&
      !is_flag(words[command + 1]))
    words[command + 1].insert(0, 1, kFormulaMark);
  return words;
}

}  // namespace thalweg::cli
