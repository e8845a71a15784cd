#include "faults/heap.hpp"

#include <SuiteSparse_config.h>

#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <new>

namespace testing_support::heap {
namespace {

constexpr long kNever = std::numeric_limits<long>::max();

std::atomic<long> requests = 0;
std::atomic<long> blocks = 0;
std::atomic<long> first_refused = kNever;
std::atomic<long> last_refused = kNever;

bool is_granted() {
  const long request = requests++;
  return request < first_refused || request > last_refused;
}

void* try_allocate(std::size_t size) {
  void* const block = is_granted() ? std::malloc(size) : nullptr;
  if (block != nullptr) ++blocks;
  return block;
}

void* allocate(std::size_t size) {
  void* const block = try_allocate(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void release(void* block) {
  if (block != nullptr) --blocks;
  std::free(block);
}

void watch_suitesparse() {
  const auto take = [](std::size_t size) { return is_granted() ? std::malloc(size) : nullptr; };
#if SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(take);
#else
  SuiteSparse_config.malloc_func = take;
#endif
}

}  // namespace

long allocations() { return requests; }

long live_blocks() { return blocks; }

Shortage::Shortage(long granted, bool and_all_later) {
  watch_suitesparse();
  last_refused = and_all_later ? kNever : requests + granted;
  first_refused = requests + granted;
}

Shortage::~Shortage() { first_refused = kNever; }

}  // namespace testing_support::heap

namespace heap = testing_support::heap;

void* operator new(std::size_t size) { return heap::allocate(size); }
void* operator new[](std::size_t size) { return heap::allocate(size); }
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return heap::try_allocate(size); }
void operator delete(void* block) noexcept { heap::release(block); }
void operator delete[](void* block) noexcept { heap::release(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { heap::release(block); }
void operator delete[](void* block, std::size_t /*size*/) noexcept { heap::release(block); }
