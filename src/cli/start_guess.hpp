#pragma once

#include "cli/variables.hpp"

namespace thalweg::cli {

// A curve can be so far from the data at the usual start that it has no slope there, as a peak at 1 is from readings
// at 500. The start then becomes the best of many whose entries are the means and spreads of the data's columns.
void guess_start_if_flat(const Function& residuals, const Matrix& columns, std::span<const double> observed,
                         Variables& parameters);

}  // namespace thalweg::cli
