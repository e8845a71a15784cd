#include "methods/smooth/preconditioned_direction.hpp"

namespace thw {
namespace {

// This adapter runs another Direction in the variables z = R x of a Metric, and maps its proposals back.
class PreconditionedDirection final : public Direction {
 public:
  PreconditionedDirection(MetricKind kind, Oracle& oracle,
                          FunctionRef<std::unique_ptr<Direction>(const ScaledSpace&)> make)
      : bounds_(oracle.bounds()),
        metric_(kind, oracle),
        current_(oracle.dimension()),
        next_(oracle.dimension()),
        lower_(bounds_ != nullptr ? oracle.dimension() : 0),
        upper_(lower_.size()) {
    ScaledSpace frame{std::nullopt, true};
    if (bounds_ != nullptr) frame.box = {lower_, upper_};
    inner_ = make(frame);
  }

  Proposal propose(IterateView at, Buffer& direction) override {
    if (metric_.is_due()) refresh(at.x);
    if (!has_current_) scale(at, current_);
    has_current_ = true;
    const Proposal proposal = inner_->propose(current_.view(), direction);
    metric_.unscale(direction);
    return proposal;
  }

  void update(const Move& move) override {
    scale(move.to, next_);
    inner_->update({current_.view(), next_.view(), move.rise, move.first_slope, move.last_slope});
    std::swap(current_, next_);
  }

  bool restart() override {
    has_current_ = false;
    return inner_->restart();
  }

 private:
  struct ScaledIterate {
    explicit ScaledIterate(size_t dimension) : x(dimension), gradient(dimension) {}
    IterateView view() const { return {x, gradient}; }

    Buffer x;
    Buffer gradient;
  };

  void scale(IterateView view, ScaledIterate& out) const {
    out.x.assign(view.x);
    out.gradient.assign(view.gradient);
    metric_.scale_point(out.x);
    metric_.scale_gradient(out.gradient);
  }

  void refresh(ConstVector x) {
    metric_.refresh(x);
    restart();
    if (bounds_ == nullptr) return;
    lower_.assign(bounds_->view().lower);
    upper_.assign(bounds_->view().upper);
    metric_.scale_point(lower_);
    metric_.scale_point(upper_);
  }

  const Bounds* bounds_;
  Metric metric_;
  ScaledIterate current_;
  ScaledIterate next_;
  bool has_current_ = false;
  Buffer lower_;
  Buffer upper_;
  std::unique_ptr<Direction> inner_;
};

}  // namespace

std::unique_ptr<Direction> preconditioned(const Options& options, Oracle& oracle,
                                          FunctionRef<std::unique_ptr<Direction>(const ScaledSpace&)> make) {
  const MetricKind kind = choose_metric(options, oracle);
  if (kind != MetricKind::kNone) return std::make_unique<PreconditionedDirection>(kind, oracle, make);
  ScaledSpace frame{std::nullopt, false};
  if (oracle.bounds() != nullptr) frame.box = oracle.bounds()->view();
  return make(frame);
}

}  // namespace thw
