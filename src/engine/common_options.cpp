#include "engine/common_options.hpp"

namespace thw {

OptionTable option_table(std::string_view method, std::vector<OptionSpec> own, const CommonDefaults& defaults) {
  OptionTable table{
      method,
      {
          real_option("tolerance", defaults.tolerance, 0, kInfinity, defaults.tolerance_description),
          integer_option("max_iterations", defaults.max_iterations, 0, kUnlimited, "Stop after this many iterations."),
          integer_option("max_evaluations", kUnlimited, 1, kUnlimited,
                         "Never call the oracle more often than this; finite differences and Hessians count."),
          real_option("time_limit", kInfinity, 0, kInfinity, "Stop after this many seconds."),
          real_option("target", -kInfinity, -kInfinity, kInfinity, "Stop once the objective is this good."),
          integer_option("seed", 0, 0, kUnlimited, "Seeds the method's random numbers, if it uses any."),
          integer_option("threads", 0, 0, 4096, "Threads for the library's own loops; 0 is one per core."),
          switch_option("history", false, "Record the objective, measure, calls and seconds of every iteration."),
      }};
  table.specs.insert(table.specs.end(), std::make_move_iterator(own.begin()), std::make_move_iterator(own.end()));
  return table;
}

bool is_stopping_option(std::string_view name) {
  return name == "tolerance" || name == "max_iterations" || name == "max_evaluations" || name == "time_limit" ||
         name == "target";
}

}  // namespace thw
