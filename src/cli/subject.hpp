// A subject is a problem as a command hands it over to be solved, compared and drawn.
#pragma once

#include <array>
#include <functional>
#include <thalweg/cpp/solver.hpp>

#include "cli/commands.hpp"

namespace thalweg::cli {

using Point = std::array<double, 2>;

struct Height {
  double objective;
  bool feasible;
};

struct Subject {
  std::string title;
  const Problem& problem;
  std::vector<double> start = {};
  bool maximize = false;
  // These name the axes of a problem in two variables, whose contours are then drawn.
  std::array<std::string, 2> axes = {};
  std::function<Height(const Point&)> landscape = {};
};

// Gives a subject of two variables the function whose contours are drawn, from the problem's own check of a point.
void add_landscape(Subject& subject, std::string first, std::string second);

// Solves, and writes the pictures that are asked for.
Result solve_subject(Solver& solver, const Subject& subject, const SolveArguments& arguments);

// Solves by several methods, prints their table and writes the pictures. Returns the exit code.
int compare(const Subject& subject, const SolveArguments& arguments);

}  // namespace thalweg::cli
