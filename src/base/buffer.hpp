// A Buffer is a work array for the kernels. It starts zeroed, is aligned to a cache line, and is followed by zeros up
// to a multiple of kPadding entries.
#pragma once

#include <algorithm>
#include <utility>

#include "base/types.hpp"

namespace thw {

inline constexpr size_t kPadding = 16;

class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t size);
  explicit Buffer(ConstVector values) : Buffer(values.size()) { assign(values); }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }
  // `values` must not be longer than this buffer.
  void assign(ConstVector values) { std::copy(values.begin(), values.end(), data_); }
  void fill(double value) { std::fill(begin(), end(), value); }

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  double* data() { return data_; }
  const double* data() const { return data_; }
  double* begin() { return data_; }
  const double* begin() const { return data_; }
  double* end() { return data_ + size_; }
  const double* end() const { return data_ + size_; }
  double& operator[](size_t i) { return data_[i]; }
  const double& operator[](size_t i) const { return data_[i]; }
  Vector part(Range range) { return {data_ + range.begin, range.size()}; }
  ConstVector part(Range range) const { return {data_ + range.begin, range.size()}; }

 private:
  double* data_ = nullptr;
  size_t size_ = 0;
};

// Refuses an array of doubles that is larger than the machine's memory. The system would grant it, and end the
// process once it is used.
void require_memory_for(size_t doubles);

}  // namespace thw
