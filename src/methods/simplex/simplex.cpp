// The `simplex` method: the revised simplex method for linear programs. This file holds its options. SimplexAttempts
// plans the solves, SimplexSolver runs one of them, and DualSimplex and PrimalSimplex pivot on a shared Tableau.
//
// Maros, "Computational Techniques of the Simplex Method" (2003).
#include "engine/common_options.hpp"
#include "methods/factories.hpp"
#include "methods/simplex/attempts.hpp"

namespace thw {
namespace {

SimplexAttempts::Choices choices_of(const Options& options) {
  const bool primal = options.choice("algorithm") == "primal";
  return {.first = {.scale = options.enabled("scaling"),
                    .primal = primal,
                    .devex = options.choice("pricing") == "devex",
                    .crash = options.choice("crash") == "auto" ? primal : options.choice("crash") == "on"},
          .presolve = options.enabled("presolve"),
          .ranging = options.enabled("ranging")};
}

std::vector<BasisStatus> joined(const Basis& basis) {
  std::vector<BasisStatus> statuses = basis.variables;
  statuses.insert(statuses.end(), basis.rows.begin(), basis.rows.end());
  return statuses;
}

class Simplex final : public ProgramMethod {
 public:
  explicit Simplex(Context& context)
      : ProgramMethod(context),
        attempts_(context, certifier_, choices_of(context.options), joined(context.problem.program()->basis)) {}

  Step step() override { return attempts_.step(); }
  bool is_content() override { return attempts_.is_content(); }
  Standing standing() override { return attempts_.standing(); }
  void offer_current_point() override { attempts_.offer_current_point(); }
  void report(Result& result) const override { attempts_.report(result); }

 private:
  SimplexAttempts attempts_;
};

}  // namespace

MethodInfo simplex_method() {
  return {
      .name = "simplex",
      .family = "linear-programming",
      .summary = "The sparse revised simplex method, dual or primal. It gives a basis, and starts from one.",
      .options = option_table(
          "simplex",
          {choice_option("algorithm", {"dual", "primal"},
                         "The method of a cold start. A warm one takes whichever suits its basis."),
           choice_option("pricing", {"steepest-edge", "devex"},
                         "How the dual method chooses its row. The primal one uses Devex."),
           switch_option("presolve", true, "Remove what needs no solver first. A warm start skips it."),
           switch_option("scaling", true, "Scale rows and columns so that the entries are near 1."),
           choice_option("crash", {"auto", "on", "off"},
                         "Start from a triangular basis instead of the rows' own; auto does for the primal method."),
           switch_option("ranging", false,
                         "Report the ranges of costs and right-hand sides over which the basis stays optimal."),
           switch_option("relax_integers", false, "Treat integer variables as continuous.")},
          {.tolerance = 1e-8,
           .tolerance_description = "Bounds the relative primal residual, dual residual and gap.",
           .max_iterations = kUnlimited}),
      .problem_class = ProblemClass::kProgram,
      .takes = kBounds | kRows | kNoVariables,
      .create = construct<Simplex>};
}

}  // namespace thw
