#include "methods/smooth/preconditioned_direction.hpp"

namespace thw {
namespace {

class PreconditionedDirection final : public Direction {
 public:
  PreconditionedDirection(MetricKind kind, Oracle& oracle, FunctionRef<std::unique_ptr<Direction>(const Frame&)> make)
      : bounds_(oracle.bounds()),
        metric_(kind, oracle),
        here_(oracle.dimension()),
        next_(oracle.dimension()),
        lower_(bounds_ != nullptr ? oracle.dimension() : 0),
        upper_(lower_.size()) {
    Frame frame{std::nullopt, true};
    if (bounds_ != nullptr) frame.box = {lower_, upper_};
    inner_ = make(frame);
  }

  Proposal propose(Site at, Buffer& direction) override {
    if (metric_.is_due()) refresh(at.x);
    if (!has_here_) scale(at, here_);
    has_here_ = true;
    const Proposal proposal = inner_->propose(here_.site(), direction);
    metric_.unscale(direction);
    return proposal;
  }

  void update(const Move& move) override {
    scale(move.to, next_);
    inner_->update({here_.site(), next_.site(), move.rise, move.first_slope, move.last_slope});
    std::swap(here_, next_);
  }

  bool restart() override {
    has_here_ = false;
    return inner_->restart();
  }

 private:
  struct ScaledSite {
    explicit ScaledSite(size_t dimension) : x(dimension), gradient(dimension) {}
    Site site() const { return {x, gradient}; }

    Buffer x;
    Buffer gradient;
  };

  void scale(Site site, ScaledSite& out) const {
    out.x.assign(site.x);
    out.gradient.assign(site.gradient);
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
  ScaledSite here_;
  ScaledSite next_;
  bool has_here_ = false;
  Buffer lower_;
  Buffer upper_;
  std::unique_ptr<Direction> inner_;
};

}  // namespace

std::unique_ptr<Direction> preconditioned(const Options& options, Oracle& oracle,
                                          FunctionRef<std::unique_ptr<Direction>(const Frame&)> make) {
  const MetricKind kind = choose_metric(options, oracle);
  if (kind != MetricKind::kNone) return std::make_unique<PreconditionedDirection>(kind, oracle, make);
  Frame frame{std::nullopt, false};
  if (oracle.bounds() != nullptr) frame.box = oracle.bounds()->view();
  return make(frame);
}

}  // namespace thw
