// A solver keeps this cache between solves, so that a method can reuse work such as the symbolic analysis of a sparse
// matrix. The cache may save time, and never changes a result.
#pragma once

#include <memory>
#include <mutex>
#include <utility>

namespace thw {

class FactorizationCache {
 public:
  struct Item {
    virtual ~Item() = default;
  };

  // Removes and returns the cached item, or null if it has another type. Two runs therefore never share an item.
  template <class T>
  std::unique_ptr<T> take() {
    const std::lock_guard lock(mutex_);
    if (dynamic_cast<T*>(item_.get()) == nullptr) return nullptr;
    return std::unique_ptr<T>(static_cast<T*>(item_.release()));
  }

  void keep(std::unique_ptr<Item> item) {
    const std::lock_guard lock(mutex_);
    std::swap(item_, item);
  }

 private:
  std::mutex mutex_;
  std::unique_ptr<Item> item_;
};

}  // namespace thw
