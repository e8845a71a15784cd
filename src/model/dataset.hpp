#pragma once

#include <string>
#include <vector>

#include "linalg/matrix.hpp"

namespace thw {

// A dataset holds labelled samples as a file gave them.
struct Dataset {
  MatrixPtr features;
  // The labels are empty if a table has none.
  std::vector<double> labels;
  // Only a table has names. Labels that are text are the places of their classes in `class_names`, which is sorted.
  std::vector<std::string> feature_names;
  // There is at most one of these.
  std::vector<std::string> label_names;
  std::vector<std::string> class_names;
};

}  // namespace thw
