// This is the content of an .nl file, between its reading and its conversion to a Problem.
#pragma once

#include "io/text/document.hpp"
#include "model/expression/graph.hpp"
#include "model/problem.hpp"

namespace thw::ampl {

// The objective and each row are the sum of an expression and of the linear part that the program holds.
struct NlModel {
  Program program;
  expression::Graph graph;
  expression::NodeId objective = expression::kNoNode;
  std::vector<expression::NodeId> rows;
  StartingPoint start;
};

NlModel parse_nl(const Place& file, std::string_view content, Warnings& warnings);

// A model with linear rows and a linear or convex quadratic objective becomes a program. The rows keep their order.
Problem to_problem(const Place& file, NlModel model);

}  // namespace thw::ampl
