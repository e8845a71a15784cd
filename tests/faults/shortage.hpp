#pragma once

#include "faults/heap.hpp"
#include "support/support.hpp"

namespace testing_support {

// Runs `work` with its k-th allocation failing, once alone and once with all later ones. It must report that as a lack
// of memory, or do without, and leave nothing allocated. k takes the first values and then ever longer strides, or
// every value if THALWEG_EVERY_FAULT is set.
inline void expect_to_survive_shortages(const std::function<void()>& work) {
  work();
  const long before = heap::allocations();
  work();
  const long total = heap::allocations() - before;
  // A solver may keep an analysis, and drop it after a fault.
  const long live = heap::live_blocks();
  const bool every = std::getenv("THALWEG_EVERY_FAULT") != nullptr;
  for (long k = 0; k < total; k += every ? 1 : 1 + k / 16) {
    for (const bool and_all_later : {false, true}) {
      try {
        const heap::Shortage shortage(k, and_all_later);
        work();
      } catch (const thalweg::Error& error) {
        ASSERT_EQ(error.code(), THW_ERROR_MEMORY) << "allocation " << k << ": " << error.what();
      } catch (const std::bad_alloc&) {
        // The wrapper's own.
      }
      ASSERT_LE(heap::live_blocks(), live) << "allocation " << k;
    }
  }
}

}  // namespace testing_support
