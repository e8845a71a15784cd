// Lockstep keeps the processes of a distributed sum at the same place in the same method.
//
// The processes synchronize in rounds. Each round is one all-reduce of n + 4 numbers: a vector, a value, a count of
// alarms (pending exceptions), a tag and its square. The length never varies, so a process that has failed can take
// part in whichever round the others have reached. The tag encodes the purpose of the round and its point, and its
// variance over the processes is 0 if and only if all tags agree.
#pragma once

#include <functional>
#include <memory>

#include "base/buffer.hpp"
#include "base/communicator.hpp"

namespace thw::distributed {

enum class Purpose { kValue, kGradient, kProduct, kDiagonal, kHessian, kSmoothness, kPass };

class Lockstep {
 public:
  Lockstep(std::shared_ptr<const Communicator> communicator, size_t dimension);

  const Communicator& communicator() const { return *communicator_; }

  // work(vector) writes this process's vector, which starts as zeros, and returns its value. The weighted sum of the
  // vectors goes to `out` unless that is empty, and the weighted sum of the values is returned. An exception from
  // `work` on one process is thrown on all.
  double round(Purpose purpose, ConstVector x, double weight, Vector out, FunctionRef<double(Vector)> work);

  // Runs work that may contain rounds, and waits until the other processes finish theirs. An exception on one process
  // is thrown on all. `check` is called in each round, and may throw as well.
  void section(FunctionRef<void()> work, std::function<void()> check = {});

  // Runs work that does not communicate, and keeps any exception for the next round.
  void defer(FunctionRef<void()> work);

 private:
  // Does one all-reduce and returns whether all processes gave this tag. It leaves the prevailing alarm, if any, in
  // alarm_.
  bool all_reduce(double tag);
  [[noreturn]] void raise();

  std::shared_ptr<const Communicator> communicator_;
  size_t dimension_;
  Buffer message_;
  std::optional<Alarm> alarm_;
  std::function<void()> check_;
};

}  // namespace thw::distributed
