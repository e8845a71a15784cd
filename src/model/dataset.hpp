#pragma once

#include <vector>

#include "linalg/matrix.hpp"

namespace thw {

// Labelled samples as a file gave them.
struct Dataset {
  MatrixPtr features;
  std::vector<double> labels;
};

}  // namespace thw
