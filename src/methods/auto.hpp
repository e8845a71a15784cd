// The method "auto" chooses another method from the structure of the problem.
#pragma once

#include <span>

#include "engine/method.hpp"

namespace thw {

// The option table of "auto" has the options of all the methods that it may choose.
MethodInfo auto_method(std::span<const MethodInfo> others);

// Adds an option to the table of a method that passes it on to others.
void merge_option(const OptionSpec& spec, OptionTable& table);

struct Choice {
  const MethodInfo* method;
  std::string reason;
  // This one takes over if the method stalls. It may be null.
  const MethodInfo* fallback = nullptr;
};

// Returns the best method for `problem` among those that have every option set in `options`, if there is one.
Choice choose_method(const Problem& problem, Features features, const Options& options);

}  // namespace thw
