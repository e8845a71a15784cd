#include "methods/smooth/line_search/choice.hpp"

#include "base/error.hpp"
#include "methods/smooth/line_search/backtracking.hpp"
#include "methods/smooth/line_search/hager_zhang.hpp"
#include "methods/smooth/line_search/more_thuente.hpp"
#include "methods/smooth/line_search/weak_wolfe.hpp"

namespace thw {

OptionSpec line_search_option() {
  return choice_option("line_search", {"strong-wolfe", "weak-wolfe", "approximate-wolfe", "armijo", "exact"},
                       "How the length of a step is found.");
}

OptionSpec decrease_option() {
  return real_option("wolfe_decrease", 1e-4, 1e-12, 0.49,
                     "c1: the share of the slope's promise that a step must gain.");
}

OptionSpec curvature_option(double default_value) {
  return real_option("wolfe_curvature", default_value, 1e-9, 0.9999,
                     "c2: the share of the slope that may be left after a step.");
}

// The exact search is a strong Wolfe search that asks for no decrease and for ten digits of the slope.
std::unique_ptr<LineSearch> make_exact_search() { return std::make_unique<MoreThuente>(0, 1e-10); }

std::unique_ptr<LineSearch> make_line_search(const Options& options) {
  const std::string_view kind = options.choice("line_search");
  const double decrease = options.real("wolfe_decrease");
  const double curvature = options.real("wolfe_curvature");
  if (kind == "exact") return make_exact_search();
  if (kind == "armijo") return std::make_unique<Backtracking>(decrease);
  require(decrease < curvature, "wolfe_decrease = {} must be below wolfe_curvature = {}", decrease, curvature);
  if (kind == "weak-wolfe") return std::make_unique<WeakWolfe>(decrease, curvature);
  if (kind == "approximate-wolfe") return std::make_unique<HagerZhang>(decrease, curvature);
  return std::make_unique<MoreThuente>(decrease, curvature);
}

}  // namespace thw
