// One run of the iteration on one formulation. It offers the certifier whatever may be an answer, and knows when to
// give up.
#pragma once

#include "engine/linear/working_program.hpp"
#include "methods/interior/formulation.hpp"
#include "methods/interior/iteration.hpp"

namespace thw::interior {

class Attempt {
 public:
  Attempt(Context& context, ProgramCertifier& certifier, WorkingProgram working, Formulation::Choices choices,
          const IterationSettings& settings);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;
  ~Attempt();

  // False, without a step, once nothing more can be gained.
  bool step();

  // An unbounded direction that has passed its check, or nothing. It is an answer only beside a feasible point.
  const std::vector<double>& ray() const { return ray_; }
  // From now on this ray goes with each point that is offered.
  void pair_with_ray(std::vector<double> ray) { known_ray_ = std::move(ray); }
  void offer_best_point();

  Standing standing() const;
  const Formulation& formulation() const { return formulation_; }
  const Point& point() const { return iteration_.point(); }
  KktSystem& kkt() { return iteration_.kkt(); }

 private:
  Finding finding_at(const Point& point, bool as_ray = false) const;
  void examine();
  void offer(const Point& point, double measure);
  void try_disproof(bool farkas, double residual);

  Context& context_;
  ProgramCertifier& certifier_;
  WorkingProgram working_;
  Formulation formulation_;
  Iteration iteration_;
  bool started_ = false;
  Point best_;
  double best_measure_ = kInfinity;
  double best_progress_ = kInfinity;
  double least_products_ = kInfinity;
  int idle_steps_ = 0;
  // Refining a proof is costly, so it is tried again only once the residual has fallen well below this.
  std::array<double, 2> tried_residuals_{kInfinity, kInfinity};
  std::vector<double> ray_;
  std::vector<double> known_ray_;
};

}  // namespace thw::interior
