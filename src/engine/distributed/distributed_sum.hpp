// A distributed sum is f(x) = sum over the processes of weight * part(x). Every process holds all of x, and receives
// each derivative in full.
#pragma once

#include "engine/distributed/lockstep.hpp"
#include "model/problem.hpp"

namespace thw::distributed {

// This holds the part of this process, and totals over all parts.
struct LocalPart {
  // An empty part is null and has the weight 0.
  FunctionPtr part;
  double weight = 0;
  double total_weight = 0;
  // This is 0 unless every nonempty part is a finite sum.
  double total_terms = 0;
};

class DistributedSum final : public Function {
 public:
  DistributedSum(std::unique_ptr<Lockstep> lockstep, size_t dimension, FunctionTraits traits, LocalPart share)
      : Function(dimension, std::move(traits)), lockstep_(std::move(lockstep)), share_(std::move(share)) {}

  const LocalPart& share() const { return share_; }
  // Unlike other functions this one has mutable state, because its processes can be in only one call at a time.
  Lockstep& lockstep() const { return *lockstep_; }

  std::unique_ptr<Evaluator> evaluator(Workers& workers) const override;

 private:
  std::unique_ptr<Lockstep> lockstep_;
  LocalPart share_;
};

// All processes must call this together. `part` may be null.
FunctionPtr distributed_sum(const std::shared_ptr<const Communicator>& communicator, size_t dimension, FunctionPtr part,
                            double weight);

// Returns the objective if it is a distributed sum, and null otherwise.
const DistributedSum* sum_of(const Problem& problem);

// Refuses a distributed sum. Nested in another function it would be hidden from the driver, which could then stop on
// one process alone.
const FunctionPtr& require_local(const FunctionPtr& function);

}  // namespace thw::distributed
