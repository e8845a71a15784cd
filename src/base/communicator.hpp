// A communicator links the processes that share a computation. All communication is built on one operation, an
// all-reduce sum.
#pragma once

#include <optional>
#include <vector>

#include "base/error.hpp"
#include "base/function_ref.hpp"

namespace thw {

// An alarm says why one process cannot go on, in a form that can be sent to the others.
struct Alarm {
  // The kinds are in order of severity, and the most severe alarm wins. The code is a status for kEnding, and an error
  // code for kError.
  enum class Kind { kEnding = 1, kCallbackStop, kCallbackFailure, kError };

  // Returns the alarm for the exception that is being handled.
  static Alarm current();
  // Throws the matching exception. The kind must not be kEnding, whose exception belongs to the engine.
  [[noreturn]] void raise() const;

  Kind kind;
  int32_t code;
  std::string message;
};

// Every process must make the same calls in the same order.
class Communicator {
 public:
  using AllReduce = int32_t (*)(void* user, int64_t count, double* values);

  Communicator(size_t rank, size_t size, AllReduce all_reduce, void* user);

  size_t rank() const { return rank_; }
  size_t size() const { return size_; }

  // Once the callback has failed it is not entered again, and each call repeats the error.
  void sum(Vector values) const;
  // Returns one value from each process, in order of rank.
  std::vector<double> gather(double own) const;
  // Returns the values of all processes, in order of rank.
  std::vector<double> concatenate(ConstVector own) const;

  // Returns the most severe alarm of any process. Among equally severe ones, that of the lowest rank wins.
  std::optional<Alarm> agree(const std::optional<Alarm>& own) const;
  // Runs work that does not communicate. An exception that it throws on one process is thrown on all.
  void together(FunctionRef<void()> work) const;

 private:
  size_t rank_;
  size_t size_;
  AllReduce all_reduce_;
  void* user_;
  mutable int32_t failure_ = 0;
};

}  // namespace thw
