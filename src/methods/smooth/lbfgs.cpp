// Limited-memory BFGS searches along -H g, where H is the result of applying the BFGS updates of the last m steps to
// gamma I. Only pairs with s'y > 0 contribute, so H stays positive definite. An iteration takes O(nm) time and memory.
// With bounds the direction is that of L-BFGS-B. Both directions are in limited_memory/.
//
// Liu and Nocedal, "On the limited memory BFGS method for large scale optimization" (1989).
#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/limited_memory/box_direction.hpp"
#include "methods/smooth/limited_memory/free_direction.hpp"
#include "methods/smooth/preconditioned_direction.hpp"

namespace thw {
namespace {

std::unique_ptr<Method> create_lbfgs(Context& context) {
  const Options& options = context.options;
  return make_descent(context, [&](Oracle& oracle) {
    return preconditioned(options, oracle, [&](const ScaledSpace& frame) -> std::unique_ptr<Direction> {
      PairHistory history(oracle.dimension(), static_cast<size_t>(options.integer("memory")),
                          options.choice("memory_precision") == "float32", oracle.workers());
      const SecantRules rules(options, frame.well_scaled);
      if (frame.box) return std::make_unique<BoxLbfgsDirection>(std::move(history), *frame.box, rules);
      return std::make_unique<FreeLbfgsDirection>(std::move(history), rules);
    });
  });
}

}  // namespace

MethodInfo lbfgs_method() {
  return {.name = "lbfgs",
          .family = "smooth",
          .summary = "Limited-memory BFGS, with bounds (L-BFGS-B). Time and memory are linear in the dimension.",
          .options = option_table(
              "lbfgs",
              {integer_option("memory", 10, 1, 1000, "How many past steps shape the direction."),
               choice_option("memory_precision", {"float64", "float32"},
                             "float32 halves the memory and traffic of the past steps, whose entries must then lie "
                             "within 1e-37 to 1e38."),
               initial_scaling_option({"latest", "first", "none"}), secant_option({"cubic", "plain"}),
               line_search_option(), decrease_option(), curvature_option(0.9), preconditioner_option()}),
          .takes = kBounds,
          .create = create_lbfgs};
}

}  // namespace thw
