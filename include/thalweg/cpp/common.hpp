// Errors, handle ownership, and the passage of callbacks and their exceptions through C.
#pragma once

#include <thalweg/common.h>

#include <cstdint>
#include <exception>
#include <initializer_list>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace thalweg {

class Error : public std::runtime_error {
 public:
  Error(std::int32_t code, const std::string& message) : std::runtime_error(message), code_(code) {}
  // A THW_ERROR_* constant.
  std::int32_t code() const { return code_; }

 private:
  std::int32_t code_;
};

// Thrown by a callback: the point is outside the domain, and the solver tries a shorter step.
struct OutsideDomain {};
// Thrown by a callback: the solve ends as "stopped", with its best point.
struct Stop {};

// An array argument: any contiguous container, or a list in braces. It is a view, for the duration of a call.
template <class T>
class Input : public std::span<const T> {
 public:
  Input() = default;
  Input(std::initializer_list<T> list) : std::span<const T>(list.begin(), list.size()) {}
  template <class Container>
  requires std::is_constructible_v < std::span<const T>,
  const Container& > Input(const Container& container) : std::span<const T>(container) {}

  std::int64_t count() const { return static_cast<std::int64_t>(this->size()); }
  const T* or_null() const { return this->empty() ? nullptr : this->data(); }
};

using Values = Input<double>;
using Indices = Input<std::int64_t>;
using Texts = std::vector<std::string>;

namespace detail {

// Callbacks run on the thread of the call that led to them, so their exception waits here for its return.
inline thread_local std::exception_ptr pending_exception;

inline void check(std::int32_t code) {
  if (pending_exception) std::rethrow_exception(std::exchange(pending_exception, nullptr));
  if (code != THW_OK) throw Error(code, thw_last_error());
}

inline void require(bool condition, const char* message) {
  if (!condition) throw Error(THW_ERROR_ARGUMENT, message);
}

template <class Body>
std::int32_t shield(const Body& body) noexcept {
  if (pending_exception) return THW_CALLBACK_FAILED;
  try {
    body();
    return THW_CALLBACK_DONE;
  } catch (const OutsideDomain&) {
    return THW_CALLBACK_OUTSIDE_DOMAIN;
  } catch (const Stop&) {
    return THW_CALLBACK_STOP;
  } catch (...) {
    pending_exception = std::current_exception();
    return THW_CALLBACK_FAILED;
  }
}

template <class T>
std::span<T> view(T* data, std::int64_t count) {
  return {data, data == nullptr ? 0 : static_cast<std::size_t>(count)};
}

inline std::vector<const char*> pointers_to(const Texts& texts) {
  std::vector<const char*> pointers(texts.size());
  for (std::size_t k = 0; k < texts.size(); ++k) pointers[k] = texts[k].c_str();
  return pointers;
}

// Moves a callable to the heap, and passes it with its release function to `give`, a C call that takes ownership.
template <class Callable, class Give>
void hand_over(Callable callable, const Give& give) {
  auto owned = std::make_unique<Callable>(std::move(callable));
  check(give(owned.get(), [](void* data) { delete static_cast<Callable*>(data); }));
  static_cast<void>(owned.release());
}

// Gives the callable's address to `install`, which creates `handle` or changes it, and its ownership to that handle.
template <class T, class Attach, class Callable, class Install>
void install_callback(T* const& handle, Attach attach, Callable callable, const Install& install) {
  const bool exists = handle != nullptr;
  Callable* address = nullptr;
  hand_over(std::move(callable), [&](Callable* user, thw_release_fn release) {
    address = user;
    if (!exists) check(install(user));
    return attach(handle, user, release);
  });
  // An existing handle owns the callable first, so that no failure can leave it with a dangling one.
  if (exists) check(install(address));
}

// The value that call(arguments..., &value) writes.
template <class T, class Call, class... Args>
T fetch(Call call, Args... arguments) {
  T value{};
  check(call(arguments..., &value));
  return value;
}

// The array that call(arguments..., capacity, out, &length) writes.
template <class Call, class... Args>
std::vector<double> fetch_array(Call call, Args... arguments) {
  const auto length = fetch<std::int64_t>(call, arguments..., 0, nullptr);
  std::vector<double> values(static_cast<std::size_t>(length));
  check(call(arguments..., length, values.data(), nullptr));
  return values;
}

template <class T, void (*kFree)(T*)>
class Handle {
 public:
  Handle() = default;
  // Takes ownership of a handle from the C interface.
  explicit Handle(T* handle) : handle_(handle) {}
  Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { kFree(handle_); }

  // For calls of the C interface; this object stays the owner.
  T* handle() const { return handle_; }

 protected:
  T* handle_ = nullptr;
};

// An argument that lists objects: a vector of them, or a list in braces. It holds for the duration of a call.
template <class Object, class T>
class HandleList {
 public:
  struct Item {
    Item(const Object& object) : handle(object.handle()) {}
    const T* handle;
  };

  HandleList(std::initializer_list<Item> items) {
    for (const Item& item : items) handles_.push_back(item.handle);
  }
  HandleList(const std::vector<Object>& objects) {
    for (const Object& object : objects) handles_.push_back(object.handle());
  }

  std::int64_t count() const { return static_cast<std::int64_t>(handles_.size()); }
  const T* const* data() const { return handles_.data(); }

 private:
  std::vector<const T*> handles_;
};

// The object that owns the handle which call(arguments..., &handle) creates.
template <class Object, class Call, class... Args>
Object make(Call call, Args... arguments) {
  decltype(std::declval<Object>().handle()) handle = nullptr;
  const std::int32_t code = call(arguments..., &handle);
  Object object(handle);
  check(code);
  return object;
}

}  // namespace detail

inline std::string_view version() { return thw_version(); }
inline std::string_view simd_target() { return thw_simd_target(); }

// See thw_file_read. Each line ends in LF.
inline std::string read_file(const std::string& path) {
  std::string text;
  const auto append = [](void* user, std::int64_t size, const char* line) -> std::int32_t {
    static_cast<std::string*>(user)->append(line, static_cast<std::size_t>(size)).push_back('\n');
    return 0;
  };
  detail::check(thw_file_read(path.c_str(), append, &text));
  return text;
}

// Replaces the file only once the new content is complete.
inline void write_file(const std::string& path, std::string_view content) {
  detail::check(thw_file_write(path.c_str(), static_cast<std::int64_t>(content.size()), content.data()));
}

}  // namespace thalweg
