// A small problem of each kind, with its optimum, for the tests that run on every method of the registry.
#pragma once

#include <functional>
#include <string>
#include <thalweg/thalweg.hpp>
#include <vector>

namespace testing_support {

// Runs in each call of a problem's callbacks, and its answer is added to the output: 0 for no fault, or NaN.
using Meddler = std::function<double()>;

struct Specimen {
  std::string name;
  // The problem refers to the meddler.
  thalweg::Problem (*build)(const Meddler&);
  std::vector<double> start;
  double optimum;
};

const std::vector<Specimen>& catalog();

// Those that `method` must accept, by the record in abi/behaviour.txt.
std::vector<Specimen> specimens_for(const std::string& method);

// Set to end soon, and to give the same bits every time.
thalweg::Solver brief_solver(const std::string& method);

std::vector<std::string> all_methods();

}  // namespace testing_support
