// The sequence of simplex solves that one run makes. The first attempt solves the presolved program. If the certifier
// rejects its answer, further attempts solve the original program from the last basis, with tighter tolerances, with
// the other simplex variant, and finally without scaling.
#pragma once

#include "engine/linear/working_program.hpp"
#include "methods/presolve/postsolve.hpp"
#include "methods/simplex/ranging.hpp"
#include "methods/simplex/simplex_solver.hpp"

namespace thw {

class SimplexAttempts {
 public:
  struct Choices {
    SimplexSettings first;  // Each attempt sets its own tolerance and seed.
    bool presolve = true;
    bool ranging = false;
  };

  // `basis` is empty, or has a status for each variable and then for each row.
  SimplexAttempts(Context& context, ProgramCertifier& certifier, const Choices& choices, std::vector<BasisStatus> basis)
      : context_(context),
        certifier_(certifier),
        program_(*context.problem.program()),
        working_(program_),
        choices_(choices),
        basis_(std::move(basis)) {}

  // These functions implement the ProgramMethod interface. A step is one pivot.
  Step step();
  bool is_content() const;
  Standing standing();
  void offer_current_point();
  void report(Result& result) const;

 private:
  SimplexSettings settings() const;
  WorkingProgram working_program() const;
  bool begin_attempt();
  LpPoint current_point();
  CandidateSolution candidate_at(const LpPoint& point) const;
  void end_attempt(Outcome outcome);

  Context& context_;
  ProgramCertifier& certifier_;
  const Program& program_;
  WorkingProgram working_;
  Choices choices_;
  std::vector<BasisStatus> basis_;
  std::vector<double> last_x_;
  std::optional<Postsolve> postsolve_;
  std::optional<SimplexSolver> solver_;
  bool presolved_ = false;
  size_t attempt_ = 0;
  Standing standing_;
  std::optional<std::pair<Intervals, Intervals>> ranges_;
};

}  // namespace thw
