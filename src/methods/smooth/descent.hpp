// A descent method: a Direction and a LineSearch, and the recovery when a search fails.
#pragma once

#include "engine/smooth/curvature.hpp"
#include "engine/smooth/gradient_certifier.hpp"
#include "methods/smooth/direction.hpp"
#include "methods/smooth/line_search/line_search.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {

class Descent : public SmoothMethod {
 public:
  using MakeDirection = FunctionRef<std::unique_ptr<Direction>(Oracle&)>;

  Descent(Context& context, MakeDirection make_direction, std::unique_ptr<LineSearch> search);

  Step step() override;
  bool is_content() override;
  void report(Result& result) const override { director_->report(result); }

 protected:
  Direction& director() { return *director_; }

 private:
  bool begin_search();
  PointRef finish_search();
  Trial try_step(const PointRef& point, double step);
  void move_to(PointRef point);
  bool recover();
  Step leave_saddle();

  std::unique_ptr<Direction> director_;
  std::unique_ptr<LineSearch> search_;
  Buffer direction_;
  std::optional<Curvature> quadratic_;
  Buffer product_;
  Opening opening_{};
  Trial accepted_{};
  // While positive, the length of the next try along a direction of negative curvature.
  double escape_length_ = 0;
  bool searching_ = false;
  RoundingFloor floor_;
  Stagnation stagnation_;
};

}  // namespace thw
