// A descent method: a Direction and a LineSearch, and the recovery when a search fails.
#pragma once

#include "engine/smooth/gradient_certifier.hpp"
#include "methods/smooth/direction.hpp"
#include "methods/smooth/line_search/line_search.hpp"
#include "methods/smooth/line_search/rounding_floor.hpp"
#include "methods/smooth/stagnation.hpp"

namespace thw {

class Descent final : public SmoothMethod {
 public:
  using MakeDirection = FunctionRef<std::unique_ptr<Direction>(Oracle&)>;

  Descent(Context& context, ConstVector start, MakeDirection make_direction, std::unique_ptr<LineSearch> search);

  Step step() override;

 private:
  bool begin_search();
  PointRef finish_search();
  Trial try_step(const PointRef& point, double step);
  void move_to(PointRef point);
  bool recover();

  std::unique_ptr<Direction> director_;
  std::unique_ptr<LineSearch> search_;
  Buffer direction_;
  Proposal proposal_{};
  Trial accepted_{};
  double longest_ = kInfinity;
  bool searching_ = false;
  RoundingFloor floor_;
  Stagnation stagnation_;
};

}  // namespace thw
