#include "base/callback.hpp"

#include <cmath>
#include <new>

namespace thw {

void exit_on_code(std::string_view callback, int32_t code) {
  if (code == 2) throw CallbackExit(true, fmt::format("the {} callback asked to stop", callback));
  throw CallbackExit(false, fmt::format("the {} callback failed with code {}", callback, code));
}

void exit_on_current_exception(std::string_view callback) {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    // A formula is evaluated by a callback of the library's own, whose lack of memory is not the user's failure.
    throw;
  } catch (const std::exception& error) {
    throw CallbackExit(false, fmt::format("the {} callback threw an exception: {}", callback, error.what()));
  } catch (...) {
    throw CallbackExit(false, fmt::format("the {} callback threw an exception", callback));
  }
}

void require_written(std::string_view callback, std::string_view name, ConstVector output) {
  for (size_t i = 0; i < output.size(); ++i) {
    if (is_unwritten(output[i])) {
      throw CallbackExit(false, fmt::format("the {} callback returned 0 without writing {}[{}]", callback, name, i));
    }
  }
}

void require_finite_output(std::string_view callback, std::string_view name, ConstVector output) {
  for (size_t i = 0; i < output.size(); ++i) {
    if (std::isfinite(output[i])) continue;
    require_written(callback, name, output);
    throw CallbackExit(false, fmt::format("the {} callback wrote {} to {}[{}]", callback, output[i], name, i));
  }
}

}  // namespace thw
