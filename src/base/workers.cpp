#include "base/workers.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>

namespace thw {
namespace {

// A child of fork() inherits the pool's locks without its threads, so it must stay out of the pool.
bool owns_thread_pool() {
  static const pid_t first_user = getpid();
  return getpid() == first_user;
}

}  // namespace

struct Workers::Arena : tbb::task_arena {
  using tbb::task_arena::task_arena;
};

Workers::Workers(int64_t threads) : threads_(threads) {}

Workers::~Workers() = default;

void Workers::run(size_t count, FunctionRef<void(size_t)> task) {
  if (count < 2 || threads_ == 1 || !owns_thread_pool()) {
    for (size_t i = 0; i < count; ++i) task(i);
    return;
  }
  if (!arena_) {
    // Asking for more threads than cores makes oneTBB print a warning.
    const int64_t cores = tbb::info::default_concurrency();
    arena_ = std::make_unique<Arena>(static_cast<int>(threads_ == 0 ? cores : std::min(threads_, cores)));
  }
  arena_->execute([&] { tbb::parallel_for(size_t{0}, count, task); });
}

}  // namespace thw
