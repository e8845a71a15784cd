#include "base/buffer.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <new>

// The macros of this header do nothing without AddressSanitizer.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(address, size) ((void)0)
#endif

#include "base/error.hpp"

namespace thw {
namespace {

constexpr size_t kCacheLine = 64;

// From two huge pages on, an array is mapped directly: it costs nothing until touched, and streams with fewer
// TLB misses.
constexpr size_t kMappedBytes = size_t{4} << 20;

size_t padded_bytes(size_t size) { return round_up(size, kPadding) * sizeof(double); }

// The C library's own aligned blocks need more room than they leave when freed, so a loop that allocates and frees one
// grows the heap. Here an aligned block lies inside a plain one, and the byte before it holds its offset.
void* allocate_aligned(size_t bytes) {
  auto* const plain = static_cast<unsigned char*>(::operator new(bytes + kCacheLine));
  const size_t offset = kCacheLine - reinterpret_cast<std::uintptr_t>(plain) % kCacheLine;
  plain[offset - 1] = static_cast<unsigned char>(offset);
  ASAN_POISON_MEMORY_REGION(plain, offset);
  ASAN_POISON_MEMORY_REGION(plain + offset + bytes, kCacheLine - offset);
  return plain + offset;
}

void free_aligned(void* block) {
  if (block == nullptr) return;
  auto* const bytes = static_cast<unsigned char*>(block);
  ASAN_UNPOISON_MEMORY_REGION(bytes - 1, 1);
  ::operator delete(bytes - bytes[-1]);
}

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
    data_ = static_cast<double*>(std::memset(allocate_aligned(bytes), 0, bytes));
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
    free_aligned(data_);
  } else {
    munmap(data_, padded_bytes(size_));
  }
}

}  // namespace thw
