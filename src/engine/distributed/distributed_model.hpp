// A distributed model is a linear model over the samples of all processes.
#pragma once

#include "engine/distributed/distributed_sum.hpp"

namespace thw::distributed {

// These are the arguments of one process. It may have no rows, or rows of one class only.
struct ModelPart {
  std::string_view loss;
  MatrixPtr features;
  ConstVector labels;
  // Empty weights stand for ones.
  ConstVector weights;
  double l2 = 0;
  bool intercept = false;
  double huber_delta = 1;
};

// All processes must call this together. It returns the function that one process would build from all the rows.
FunctionPtr distributed_model(const std::shared_ptr<const Communicator>& communicator, const ModelPart& own);

}  // namespace thw::distributed
