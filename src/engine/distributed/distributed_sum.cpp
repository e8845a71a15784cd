#include "engine/distributed/distributed_sum.hpp"

#include <array>
#include <cmath>

#include "base/callback.hpp"
#include "kernels/vector.hpp"

namespace thw::distributed {
namespace {

// Each call evaluates this process's part, and sums the results of all processes in one round.
class AllReduceEvaluator final : public Evaluator {
 public:
  AllReduceEvaluator(const DistributedSum& sum, Workers& workers)
      : lockstep_(sum.lockstep()),
        weight_(sum.share().weight),
        part_(sum.share().part ? sum.share().part->evaluator(workers) : nullptr) {}

  double evaluate(ConstVector x, Vector gradient) override {
    return lockstep_.round(gradient.empty() ? Purpose::kValue : Purpose::kGradient, x, weight_, gradient,
                           [&](Vector own) {
                             const double value = part_->evaluate(x, own.first(gradient.size()));
                             if (!std::isfinite(value)) kernels::fill(0, own);
                             if (std::isnan(kernels::max_norm(own))) require_written("objective", "gradient", own);
                             return value;
                           });
  }

  void relax_products(double share) override {
    if (part_) part_->relax_products(share);
  }

  void hessian_product(ConstVector x, ConstVector v, Vector out) override {
    lockstep_.round(Purpose::kProduct, v, weight_, out, [&](Vector own) {
      part_->hessian_product(x, v, own);
      return 0.0;
    });
  }

  void hessian_diagonal(ConstVector x, Vector out) override {
    lockstep_.round(Purpose::kDiagonal, x, weight_, out, [&](Vector own) {
      part_->hessian_diagonal(x, own);
      return 0.0;
    });
  }

  // The triangle is too long for the buffer of a round, so it is summed separately after a round has confirmed success.
  void hessian(ConstVector x, UpperTriangle out) override {
    Buffer packed(out.order * (out.order + 1) / 2);
    const auto column = [&](size_t j) { return packed.part({j * (j + 1) / 2, (j + 1) * (j + 2) / 2}); };
    lockstep_.round(Purpose::kHessian, x, weight_, {}, [&](Vector) {
      part_->hessian(x, out);
      for (size_t j = 0; j < out.order; ++j) kernels::scale(weight_, {&out.at(0, j), j + 1}, column(j));
      return 0.0;
    });
    lockstep_.communicator().sum(packed);
    for (size_t j = 0; j < out.order; ++j) std::copy_n(column(j).begin(), j + 1, &out.at(0, j));
  }

 private:
  Lockstep& lockstep_;
  double weight_;
  std::unique_ptr<Evaluator> part_;
};

using Traits = FunctionTraits;
// The sum has each of these traits if every part has it.
constexpr std::array kCommon{&Traits::gradient, &Traits::hessian_product, &Traits::hessian_diagonal, &Traits::hessian,
                             &Traits::built_in, &Traits::convex,          &Traits::quadratic};
// These constants add up by weight. An upper bound is known only if it is known for every part.
constexpr std::array kUpperBounds{&Traits::lipschitz, &Traits::smoothness};
constexpr std::array kLowerBounds{&Traits::strong_convexity, &Traits::ridge};

// Every trait of the sum follows from sums over the parts. `visit(term)` takes this part's term of such a sum and
// returns the total. The function runs twice, first to collect the terms for one all-reduce and then to read the
// totals.
template <class Visit>
Traits combine(const Traits& own, LocalPart& share, const Visit& visit) {
  const auto on_all = [&](bool holds) { return visit(holds ? 0.0 : 1.0) == 0; };
  Traits all;
  for (const auto flag : kCommon) all.*flag = on_all(own.*flag);
  all.nonsmooth = !on_all(!own.nonsmooth);
  for (const auto bound : kLowerBounds) all.*bound = visit(share.weight * own.*bound);
  for (const auto bound : kUpperBounds) {
    all.*bound = visit(share.weight * own.*bound);
    if (!on_all(own.*bound > 0)) all.*bound = 0;
  }
  if (!all.convex) all.strong_convexity = 0;
  all.gradient_work = visit(own.gradient_work);
  all.hessian_work = visit(own.hessian_work);
  share.total_weight = visit(share.weight);
  share.total_terms = visit(static_cast<double>(own.terms));
  if (!on_all(own.terms > 0)) share.total_terms = 0;
  return all;
}

Traits agree_on_traits(const Communicator& communicator, LocalPart& share) {
  const Traits own = share.part ? share.part->traits() : Traits{};
  std::vector<double> sums;
  combine(own, share, [&](double term) { return sums.emplace_back(share.part ? term : 0); });
  communicator.sum(sums);
  size_t next = 0;
  return combine(own, share, [&](double) { return sums[next++]; });
}

}  // namespace

std::unique_ptr<Evaluator> DistributedSum::evaluator(Workers& workers) const {
  return std::make_unique<AllReduceEvaluator>(*this, workers);
}

FunctionPtr distributed_sum(const std::shared_ptr<const Communicator>& communicator, size_t dimension, FunctionPtr part,
                            double weight) {
  std::unique_ptr<Lockstep> lockstep;
  communicator->together([&] {
    require(weight >= 0 && std::isfinite(weight), "weight is {}; it must be finite and not negative", weight);
    if (require_local(part)) {
      require(part->dimension() == dimension, "n is {}, but the part has {} variables", dimension, part->dimension());
      require(!part->traits().sampled, "a part needs exact values, which a sampling oracle does not give");
    }
    require_memory_for(dimension);
    lockstep = std::make_unique<Lockstep>(communicator, dimension);
  });
  const std::vector<double> dimensions = communicator->gather(static_cast<double>(dimension));
  for (size_t k = 1; k < dimensions.size(); ++k)
    require(dimensions[k] == dimensions[0], "process 0 has {} variables, but process {} has {}", dimensions[0], k,
            dimensions[k]);
  LocalPart share = part && weight > 0 ? LocalPart{std::move(part), weight} : LocalPart{};
  Traits traits = agree_on_traits(*communicator, share);
  require(share.total_weight > 0, "the part of every process is empty");
  return std::make_shared<DistributedSum>(std::move(lockstep), dimension, std::move(traits), std::move(share));
}

const DistributedSum* sum_of(const Problem& problem) {
  return dynamic_cast<const DistributedSum*>(problem.function().get());
}

const FunctionPtr& require_local(const FunctionPtr& function) {
  if (dynamic_cast<const DistributedSum*>(function.get()) != nullptr)
    fail(ErrorCode::kUnsupported, "a distributed sum can only be an objective; apply this to each process's part");
  return function;
}

}  // namespace thw::distributed
