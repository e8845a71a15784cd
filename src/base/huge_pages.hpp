// Random access to a large array waits mostly for address translation, which huge pages make rare.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <vector>

#include "base/types.hpp"

namespace thw {

// The vector must still be empty, because the advice applies only to pages that are not yet touched.
template <class T>
void reserve_on_huge_pages(std::vector<T>& values, size_t count) {
  values.reserve(count);
#ifdef MADV_HUGEPAGE
  constexpr size_t kHugePage = size_t{2} << 20;
  if (count * sizeof(T) < 4 * kHugePage) return;
  const auto address = reinterpret_cast<std::uintptr_t>(values.data());
  const size_t skipped = round_up(address, kHugePage) - address;
  madvise(reinterpret_cast<char*>(values.data()) + skipped, (count * sizeof(T) - skipped) / kHugePage * kHugePage,
          MADV_HUGEPAGE);
#endif
}

}  // namespace thw
