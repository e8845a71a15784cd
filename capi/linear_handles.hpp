// The program inside a problem.
#pragma once

#include <thalweg/linear.h>

#include "engine/features.hpp"
#include "handles.hpp"
#include "model/view.hpp"

namespace thw::capi {

// The parts of a problem that are plain numbers, as they were set.
inline std::shared_ptr<const Program> parts_of(const thw_problem* p) {
  return need(p, "the problem").problem.program_or_blank();
}

inline Features parts_beyond_a_program(const Problem& problem) {
  return features_of(problem) & kAllParts & ~kProgramParts;
}

// The whole problem as a program, for files, checks and conversions. Refuses the parts that a program cannot hold.
inline std::shared_ptr<const Program> program_of(const thw_problem* p) {
  const Problem& problem = need(p, "the problem").problem;
  if (const Features others = parts_beyond_a_program(problem); others != 0)
    fail(ErrorCode::kUnsupported, "this problem is no linear program, nor a quadratic or conic one: it has {}",
         describe_parts(others));
  return whole_program(problem);
}

inline int32_t edit(const char* call, thw_problem* p, FunctionRef<void(Program&)> change) noexcept {
  return guarded(call, [&] { change(need(p, "the problem").problem.edit_program()); });
}

}  // namespace thw::capi
