#pragma once

#include <utility>

namespace thw {

template <class Signature>
class FunctionRef;

// A FunctionRef refers to a callable, which must outlive it. Unlike std::function it never allocates.
template <class Return, class... Args>
class FunctionRef<Return(Args...)> {
 public:
  template <class Callable>
  FunctionRef(const Callable& callable)
      : callable_(&callable), invoke_([](const void* erased, Args... arguments) -> Return {
          return (*static_cast<const Callable*>(erased))(std::forward<Args>(arguments)...);
        }) {}

  Return operator()(Args... arguments) const { return invoke_(callable_, std::forward<Args>(arguments)...); }

 private:
  const void* callable_;
  Return (*invoke_)(const void*, Args...);
};

}  // namespace thw
