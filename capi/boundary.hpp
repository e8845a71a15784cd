// What every C entry point does: check its arguments, and let no exception out.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include <thalweg/common.h>

#include "base/error.hpp"
#include "base/function_ref.hpp"

namespace thw::capi {

// Runs `body`, and turns whatever it throws into an error code and this thread's message.
int32_t guarded(const char* call, FunctionRef<void()> body) noexcept;

template <class T>
T& need(T* pointer, std::string_view name) {
  require(pointer != nullptr, "{} is NULL", name);
  return *pointer;
}

// The same for a call that gives the caller a new Handle, built around what `make` returns.
template <class Handle, class Make>
int32_t create(const char* call, Handle** out, const Make& make) noexcept {
  return guarded(call, [&] {
    need(out, "out") = nullptr;
    *out = new Handle{make()};
  });
}

inline std::string_view text(const char* pointer, std::string_view name) { return &need(pointer, name); }

size_t size(int64_t value, std::string_view name, std::string_view prefix = {});
size_t index(int64_t value, size_t count);
bool flag(int32_t value, std::string_view name);

// Refuses a stated length other than the one that `owner` has.
void require_length(int64_t stated, size_t expected, std::string_view name, std::string_view owner);

template <class T>
std::span<T> array(T* pointer, int64_t count, std::string_view name) {
  const size_t length = size(count, name, "the length of ");
  require(pointer != nullptr || length == 0, "{} is NULL", name);
  return {pointer, length};
}

// Empty when the pointer is NULL.
template <class T>
std::span<T> optional_array(T* pointer, int64_t count, std::string_view name) {
  return pointer == nullptr ? std::span<T>() : array(pointer, count, name);
}

// The protocol of thw_result_get_array.
void copy_out(ConstVector values, int64_t capacity, double* out, int64_t* length);

// Calls release(data) when it is destroyed. It starts out empty, so that nothing is released if setting it up fails.
struct Attachment {
  Attachment() = default;
  Attachment(const Attachment&) = delete;
  Attachment& operator=(const Attachment&) = delete;
  ~Attachment() {
    kept.reset();
    if (release != nullptr) release(data);
  }

  void* data = nullptr;
  thw_release_fn release = nullptr;
  std::shared_ptr<const void> kept;
};

// Makes `object` own the data too.
template <class T>
void attach(std::shared_ptr<T>& object, void* data, thw_release_fn release) {
  const auto attachment = std::make_shared<Attachment>();
  attachment->kept = object;
  attachment->data = data;
  attachment->release = release;
  object = std::shared_ptr<T>(attachment, object.get());
}

}  // namespace thw::capi
