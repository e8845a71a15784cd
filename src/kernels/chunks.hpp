// These templates cut long loops into chunks for the workers. The cuts depend on the length alone and partial results
// are joined in order, so the number of threads never changes a bit of the answer.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "base/buffer.hpp"
#include "base/workers.hpp"
#include "kernels/vector.hpp"

namespace thw::kernels {

// A loop has at most this many chunks, so that their partial results fit on the stack.
inline constexpr size_t kMaxChunks = 64;

// Handing a chunk to another thread costs a few microseconds, which is about what a vector loop of this length takes.
inline constexpr size_t kVectorChunk = 32768;

class Chunks {
 public:
  // Every chunk but the last has at least `shortest` entries and ends on a multiple of kPadding.
  explicit Chunks(size_t size, size_t shortest = kVectorChunk) : size_(size), length_(size) {
    if (size < 2 * shortest) return;
    const size_t wanted = std::min(kMaxChunks, std::bit_floor(size / shortest));
    length_ = round_up((size + wanted - 1) / wanted, kPadding);
    count_ = (size + length_ - 1) / length_;
  }

  size_t count() const { return count_; }
  Range operator[](size_t chunk) const {
    const size_t begin = (reversed_ ? count_ - 1 - chunk : chunk) * length_;
    return {begin, std::min(size_, begin + length_)};
  }
  // Returns the same chunks in reverse order.
  Chunks reversed() const {
    Chunks other = *this;
    other.reversed_ = !reversed_;
    return other;
  }

 private:
  size_t size_;
  size_t length_;
  size_t count_ = 1;
  bool reversed_ = false;
};

template <class Body>
void for_chunks(Workers& workers, const Chunks& chunks, const Body& body) {
  if (chunks.count() == 1) return body(chunks[0]);
  workers.run(chunks.count(), [&](size_t chunk) { body(chunks[chunk]); });
}

template <class Body, class Join>
double reduce_chunks(Workers& workers, const Chunks& chunks, const Body& body, const Join& join) {
  if (chunks.count() == 1) return body(chunks[0]);
  std::array<double, kMaxChunks> partial;
  workers.run(chunks.count(), [&](size_t chunk) { partial[chunk] = body(chunks[chunk]); });
  double result = partial[0];
  for (size_t chunk = 1; chunk < chunks.count(); ++chunk) result = join(result, partial[chunk]);
  return result;
}

template <class Body>
double sum_chunks(Workers& workers, const Chunks& chunks, const Body& body) {
  return reduce_chunks(workers, chunks, body, [](double a, double b) { return a + b; });
}

// The result is NaN if that of any chunk is.
template <class Body>
double max_chunks(Workers& workers, const Chunks& chunks, const Body& body) {
  return reduce_chunks(workers, chunks, body, [](double a, double b) { return b > a || b != b ? b : a; });
}

inline double dot(Workers& workers, ConstVector a, ConstVector b) {
  return sum_chunks(workers, Chunks(a.size()), [&](Range r) { return dot(r.of(a), r.of(b)); });
}

inline double max_norm(Workers& workers, ConstVector a) {
  return max_chunks(workers, Chunks(a.size()), [&](Range r) { return max_norm(r.of(a)); });
}

inline void fill(Workers& workers, double value, Vector out) {
  for_chunks(workers, Chunks(out.size()), [&](Range r) { fill(value, r.of(out)); });
}

inline void add_scaled(Workers& workers, ConstVector x, double alpha, ConstVector y, Vector out) {
  for_chunks(workers, Chunks(out.size()), [&](Range r) { add_scaled(r.of(x), alpha, r.of(y), r.of(out)); });
}

}  // namespace thw::kernels
