// The simplex method's attempts on a program: first on the presolved one, and then, only if the certifier is not
// satisfied, on the original, from the last basis and ever more carefully.
#pragma once

#include "engine/linear/working_program.hpp"
#include "methods/presolve/postsolve.hpp"
#include "methods/simplex/phases.hpp"
#include "methods/simplex/ranging.hpp"

namespace thw {

class SimplexAttempts {
 public:
  struct Choices {
    SimplexSettings first;  // but for the tolerance and the seed
    bool presolve = true;
    bool ranging = false;
  };

  // `basis` is empty, or runs over the variables and the rows.
  SimplexAttempts(Context& context, ProgramCertifier& certifier, const Choices& choices, std::vector<BasisStatus> basis)
      : context_(context),
        certifier_(certifier),
        program_(*context.problem.program()),
        working_(program_),
        choices_(choices),
        basis_(std::move(basis)) {}

  // As for a ProgramMethod. A step is one pivot.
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
  Finding finding_at(const LpPoint& point) const;
  void end_attempt(Outcome outcome);

  Context& context_;
  ProgramCertifier& certifier_;
  const Program& program_;
  WorkingProgram working_;
  Choices choices_;
  std::vector<BasisStatus> basis_;
  std::vector<double> last_x_;
  std::optional<Postsolve> postsolve_;
  std::optional<Phases> phases_;
  bool presolved_ = false;
  size_t attempt_ = 0;
  Standing standing_;
  std::optional<std::pair<Intervals, Intervals>> ranges_;
};

}  // namespace thw
