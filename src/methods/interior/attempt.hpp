// An attempt is one run of the interior-point iteration on one formulation of the program. It offers the certifier
// every iterate that may be optimal or a certificate of infeasibility or unboundedness, and gives up when progress
// stalls.
#pragma once

#include "engine/linear/working_program.hpp"
#include "methods/interior/formulation.hpp"
#include "methods/interior/iteration.hpp"

namespace thw::interior {

class Attempt : NonCopyable {
 public:
  Attempt(Context& context, ProgramCertifier& certifier, WorkingProgram working, Formulation::Choices choices,
          const IterationSettings& settings);
  ~Attempt();

  // Returns false, without a step, once no more progress is possible.
  bool step();

  // Returns an unbounded ray that has passed its check, or an empty vector. It proves unboundedness only together with
  // a feasible point.
  const std::vector<double>& ray() const { return ray_; }
  // This ray will accompany every point that is offered afterwards.
  void pair_with_ray(std::vector<double> ray) { known_ray_ = std::move(ray); }
  void offer_best_point();

  Standing standing() const;
  const Formulation& formulation() const { return formulation_; }
  const Point& point() const { return iteration_.point(); }
  KktSystem& kkt() { return iteration_.kkt(); }

 private:
  CandidateSolution candidate_at(const Point& point, bool as_ray = false) const;
  void examine();
  void offer(const Point& point, double measure);
  void try_ray(bool farkas, double residual);

  Context& context_;
  ProgramCertifier& certifier_;
  WorkingProgram working_;
  Formulation formulation_;
  Iteration iteration_;
  bool started_ = false;
  Point best_;
  double best_measure_ = kInfinity;
  double best_progress_ = kInfinity;
  double least_complementarity_ = kInfinity;
  int stalled_steps_ = 0;
  // Refining a certificate is costly, so it is tried again only once its residual has fallen well below that of the
  // last try. The first entry is for the unbounded ray and the second for the Farkas ray.
  std::array<double, 2> tried_residuals_{kInfinity, kInfinity};
  std::vector<double> ray_;
  std::vector<double> known_ray_;
};

}  // namespace thw::interior
