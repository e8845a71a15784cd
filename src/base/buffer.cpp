#include "base/buffer.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <new>

#include "base/error.hpp"

namespace thw {
namespace {

constexpr std::align_val_t kCacheLine{64};

// From two huge pages on, an array is mapped directly: it costs nothing until touched, and streams with fewer
// TLB misses.
constexpr size_t kMappedBytes = size_t{4} << 20;

size_t padded_bytes(size_t size) { return round_up(size, kPadding) * sizeof(double); }

}  // namespace

void require_memory_for(size_t doubles) {
  if (doubles < kMappedBytes) return;
  const double wanted = static_cast<double>(doubles) * sizeof(double);
  const double present = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (present > 0 && wanted > present) {
    fail(ErrorCode::kMemory, "an array of {} numbers needs {:.3g} GB, and this machine has {:.3g} GB", doubles,
         wanted / 1e9, present / 1e9);
  }
}

Buffer::Buffer(size_t size) : size_(size) {
  if (size == 0) return;
  require_memory_for(size);
  const size_t bytes = padded_bytes(size);
  if (bytes < kMappedBytes) {
    data_ = static_cast<double*>(std::memset(::operator new(bytes, kCacheLine), 0, bytes));
    return;
  }
  void* mapped = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(mapped, bytes, MADV_HUGEPAGE);
#endif
  data_ = static_cast<double*>(mapped);
}

Buffer::~Buffer() {
  if (padded_bytes(size_) < kMappedBytes) {
    ::operator delete(data_, kCacheLine);
  } else {
    munmap(data_, padded_bytes(size_));
  }
}

}  // namespace thw
