if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Nothing reads errno after a mathematical function, and without it sqrt is one instruction. Results do not change.
add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers -fno-math-errno)
if(THALWEG_WERROR)
  add_compile_options(-Werror)
endif()
if(THALWEG_SANITIZE)
  add_compile_options(-fsanitize=${THALWEG_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${THALWEG_SANITIZE})
endif()
if(THALWEG_SANITIZE OR THALWEG_INVARIANTS)
  add_compile_definitions(THALWEG_INVARIANTS)
endif()

# Parsing these would be most of the time of a build. CMAKE_DISABLE_PRECOMPILE_HEADERS turns that off.
set(THALWEG_COMMON_HEADERS <algorithm> <array> <atomic> <chrono> <cmath> <functional> <memory> <numeric> <optional> <span>
  <stdexcept> <string> <variant> <vector> <fmt/format.h>)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

# The kernels keep arrays of vectors, which the length-agnostic targets do not allow. SSSE3 adds nothing to SSE4.
set(THALWEG_SIMD_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
