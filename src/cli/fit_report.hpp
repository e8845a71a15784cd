// These format what `fit` prints about its model and its regularization path.
#pragma once

#include "cli/fitted_model.hpp"

namespace thalweg::cli {

std::string describe(const FittedModel& model);
void print_weights(const FittedModel& model, bool with_intercept);

// The first `weights` entries of the result's x have the penalty `l1`.
Json path_point(const Result& result, double l1, size_t weights);
void print_path_point(const Json& point, bool is_first);

}  // namespace thalweg::cli
