#include "engine/certifiers.hpp"

#include "engine/best_of_runs.hpp"
#include "engine/common_options.hpp"
#include "engine/composite/composite_certifier.hpp"
#include "engine/composite/fit_certifier.hpp"
#include "engine/linear/integer_certifier.hpp"
#include "engine/linear/program_certifier.hpp"
#include "engine/linear_system/residual_certifier.hpp"
#include "engine/nonlinear/kkt_certifier.hpp"
#include "engine/population/poll_certifier.hpp"
#include "engine/smooth/bracket_certifier.hpp"
#include "engine/smooth/gradient_certifier.hpp"

namespace thw {

View::Form form_of(ProblemClass problem_class) {
  if (problem_class == ProblemClass::kProgram || problem_class == ProblemClass::kInteger) return View::Form::kProgram;
  return problem_class == ProblemClass::kNested ? View::Form::kStated : View::Form::kFunction;
}

std::unique_ptr<Certifier> make_certifier(ProblemClass problem_class, Context& context, ConstVector start) {
  switch (problem_class) {
    case ProblemClass::kSmooth:
      return std::make_unique<GradientCertifier>(context, start);
    case ProblemClass::kInterval:
      return std::make_unique<BracketCertifier>(context, start[0]);
    case ProblemClass::kLinearSystem:
      // The methods' default tolerance is for a residual. A gradient has the same default under every method.
      if (!context.problem.is_linear_system()) context.budget.set_default_tolerance(CommonDefaults().tolerance);
      return std::make_unique<ResidualCertifier>(context, start);
    case ProblemClass::kComposite:
      return std::make_unique<composite::CompositeCertifier>(context, start);
    case ProblemClass::kFit:
      return std::make_unique<FitCertifier>(context, start);
    case ProblemClass::kDerivativeFree:
      return std::make_unique<population::PollCertifier>(context, start);
    case ProblemClass::kNonlinear:
    case ProblemClass::kStrictlyFeasible:
      return std::make_unique<KktCertifier>(context, Array(start.begin(), start.end()),
                                            problem_class == ProblemClass::kStrictlyFeasible);
    case ProblemClass::kProgram:
      return std::make_unique<ProgramCertifier>(context);
    case ProblemClass::kInteger:
      return std::make_unique<IntegerCertifier>(context);
    case ProblemClass::kNested:
      break;
  }
  return std::make_unique<BestOfRuns>(context.problem.model(), start);
}

}  // namespace thw
