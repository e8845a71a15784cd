// These functions define the line search options and build the search that they choose.
#pragma once

#include <memory>

#include "base/options.hpp"
#include "methods/smooth/line_search/line_search.hpp"

namespace thw {

OptionSpec line_search_option();
OptionSpec decrease_option();
OptionSpec curvature_option(double default_value);

std::unique_ptr<LineSearch> make_line_search(const Options& options);
std::unique_ptr<LineSearch> make_exact_search();

}  // namespace thw
