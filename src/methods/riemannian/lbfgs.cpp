// Riemannian L-BFGS builds its direction from the pairs s = step times the velocity at the end of the step, and y = g'
// - T g, where T is the vector transport.
//
// If the metric is the dot product in coordinates, the pairs stay as they were stored and only the direction is
// projected. The result is still -H g for a positive definite H, and costs one projection instead of two for each pair.
// Under a user's metric or transport, all pairs are transported in each step, and those with s'y <= 0 are dropped.
//
// Huang, Gallivan and Absil, "A Broyden class of quasi-Newton methods for Riemannian optimization" (2015).
#include <deque>

#include "engine/smooth/geometry.hpp"
#include "methods/riemannian/methods.hpp"
#include "methods/smooth/descent.hpp"
#include "methods/smooth/limited_memory/free_direction.hpp"

namespace thw {
namespace {

class ProjectedPairs final : public Direction {
 public:
  ProjectedPairs(Oracle& oracle, size_t memory)
      : flat_(PairHistory(oracle.dimension(), memory, false, oracle.workers()), SecantRules()),
        origin_(oracle.dimension()),
        step_(oracle.dimension()) {}

  Proposal propose(IterateView at, Buffer& direction) override {
    TangentSpace& space = *at.tangent->space;
    const double slope = flat_.propose({origin_, at.gradient}, direction).slope;
    space.project(direction);
    const double longest = space.typical_distance() / space.norm(direction);
    return {slope, has_moved_ ? std::min(1.0, longest) : longest / 2};
  }

  void update(const Move& move) override {
    if (std::isnan(move.step)) return void(restart());
    kernels::scale(move.step, move.to.tangent->velocity, step_);
    flat_.update(
        {{origin_, move.from.gradient}, {step_, move.to.gradient}, move.rise, move.first_slope, move.last_slope});
    has_moved_ = true;
  }

  bool restart() override {
    has_moved_ = false;
    return flat_.restart();
  }

 private:
  FreeLbfgsDirection flat_;
  Buffer origin_;
  Buffer step_;
  bool has_moved_ = false;
};

class TransportedPairs final : public Direction {
 public:
  explicit TransportedPairs(size_t memory) : memory_(memory) {}

  // This is the two-loop recursion.
  Proposal propose(IterateView at, Buffer& direction) override {
    TangentSpace& space = *at.tangent->space;
    kernels::scale(-1, at.gradient, direction);
    for (Pair& pair : pairs_) {
      pair.weight = space.inner(pair.s, direction) / pair.sy;
      kernels::add_scaled(direction, -pair.weight, pair.y, direction);
    }
    if (!pairs_.empty()) kernels::scale(pairs_[0].sy / space.inner(pairs_[0].y, pairs_[0].y), direction, direction);
    for (auto pair = pairs_.rbegin(); pair != pairs_.rend(); ++pair)
      kernels::add_scaled(direction, pair->weight - space.inner(pair->y, direction) / pair->sy, pair->s, direction);
    space.project(direction);
    return {space.inner(direction, at.gradient),
            pairs_.empty() ? space.typical_distance() / space.norm(direction) / 2 : 1};
  }

  void update(const Move& move) override {
    if (std::isnan(move.step)) return void(restart());
    TangentSpace& from = *move.from.tangent->space;
    TangentSpace& to = *move.to.tangent->space;
    // The pairs are moved out first, so that a callback that asks to stop leaves no pair half transported.
    std::deque<Pair> pairs = std::exchange(pairs_, {});
    if (pairs.size() == memory_) pairs.pop_back();
    for (Pair& pair : pairs) {
      to.transport(from, pair.s);
      to.transport(from, pair.y);
    }
    Pair& fresh = pairs.emplace_front(
        Pair{Buffer(ConstVector(move.to.tangent->velocity)), Buffer(ConstVector(move.from.gradient))});
    kernels::scale(move.step, fresh.s, fresh.s);
    to.project(fresh.s);
    to.transport(from, fresh.y);
    kernels::add_scaled(move.to.gradient, -1, fresh.y, fresh.y);
    for (Pair& pair : pairs) pair.sy = to.inner(pair.s, pair.y);
    std::erase_if(pairs, [](const Pair& pair) { return !(pair.sy > 0 && std::isnormal(pair.sy)); });
    THW_INVARIANT(pairs.size() <= memory_);
    pairs_ = std::move(pairs);
  }

  bool restart() override { return !std::exchange(pairs_, {}).empty(); }

 private:
  struct Pair {
    Buffer s;
    Buffer y;
    double sy = 0;
    double weight = 0;
  };

  size_t memory_;
  // The newest pair comes first.
  std::deque<Pair> pairs_;
};

std::unique_ptr<Method> create_riemannian_lbfgs(Context& context) {
  const auto memory = static_cast<size_t>(context.options.integer("memory"));
  return make_descent(context, [&](Oracle& oracle) -> std::unique_ptr<Direction> {
    if (oracle.geometry()->manifold().traits().flat_coordinates)
      return std::make_unique<ProjectedPairs>(oracle, memory);
    return std::make_unique<TransportedPairs>(memory);
  });
}

}  // namespace

MethodInfo riemannian_lbfgs_method() {
  return riemannian_method_info("riemannian-lbfgs", "Limited-memory BFGS on a manifold.",
                                {integer_option("memory", 10, 1, 1000, "How many past steps shape the direction."),
                                 line_search_option(), decrease_option(), curvature_option(0.9)},
                                create_riemannian_lbfgs);
}

}  // namespace thw
