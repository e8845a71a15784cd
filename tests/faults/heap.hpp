// A program with heap.cpp counts its allocations, SuiteSparse's too, and can have them fail.
#pragma once

namespace testing_support::heap {

long allocations();
// Blocks that are not freed yet.
long live_blocks();

// While this exists, the allocation after the next `granted` fails; with `and_all_later`, so do those after it.
class Shortage {
 public:
  Shortage(long granted, bool and_all_later);
  Shortage(const Shortage&) = delete;
  Shortage& operator=(const Shortage&) = delete;
  ~Shortage();
};

}  // namespace testing_support::heap
