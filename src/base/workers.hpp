// Workers runs the parallel tasks of one solve on oneTBB.
#pragma once

#include <memory>

#include "base/function_ref.hpp"
#include "base/types.hpp"

namespace thw {

class Workers : NonCopyable {
 public:
  // A count of 0 means one thread for each core. No thread starts until there is work for it.
  explicit Workers(int64_t threads);
  ~Workers();

  // Calls task(0), ..., task(count - 1), in any order and possibly at once.
  void run(size_t count, FunctionRef<void(size_t)> task);

 private:
  struct Arena;

  int64_t threads_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace thw
