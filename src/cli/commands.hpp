// The subcommands of the program. main.cpp reads their arguments; each returns the exit code.
#pragma once

#include <string>
#include <vector>

namespace thalweg::cli {

inline constexpr int kAnswered = 0;
inline constexpr int kUnanswered = 1;
inline constexpr int kBadInput = 2;

// The flags of every command that solves.
struct SolveArguments {
  std::string method = "auto";
  std::vector<std::string> settings;
  bool json = false;
  std::string output;
};

struct FitArguments {
  std::string file;
  std::string loss;
  double l2 = 0;
  bool intercept = false;
  bool zero_based = false;
  SolveArguments solve;
};

struct LinsolveArguments {
  std::string file;
  std::string rhs;
  SolveArguments solve;
};

struct MethodsArguments {
  std::string method;
  bool json = false;
  bool markdown = false;
};

int run_fit(const FitArguments& arguments);
int run_linsolve(const LinsolveArguments& arguments);
int run_methods(const MethodsArguments& arguments);

}  // namespace thalweg::cli
