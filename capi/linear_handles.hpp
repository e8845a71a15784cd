// The program inside a problem.
#pragma once

#include <thalweg/linear.h>

#include "handles.hpp"
#include "model/program/program.hpp"

namespace thw::capi {

inline const Program& program_of(const thw_problem* p) {
  const Program* program = need(p, "the problem").problem.program();
  if (program == nullptr)
    fail(ErrorCode::kUnsupported, "this problem was made from a function, and is no linear program");
  return *program;
}

inline int32_t edit(const char* call, thw_problem* p, FunctionRef<void(Program&)> change) noexcept {
  return guarded(call, [&] { change(need(p, "the problem").problem.edit_program()); });
}

}  // namespace thw::capi
