// This reads a CSV table that has one sample in each row.
#pragma once

#include <optional>

#include "model/dataset.hpp"

namespace thw {

// `label` is a column's name or its number from 1, and without it the last column. If `features` names the columns to
// take, the others are passed over, and the label's column may be missing.
Dataset read_csv(const std::string& path, const std::optional<std::string>& label,
                 const std::vector<std::string>& features);

}  // namespace thw
