#include <thalweg/common.h>

#include "boundary.hpp"
#include "io/file_writer.hpp"
#include "kernels/simd.hpp"

using namespace thw;
using namespace thw::capi;

const char* thw_version() { return THALWEG_VERSION; }

const char* thw_simd_target() { return kernels::simd_target(); }

int32_t thw_file_write(const char* path, int64_t size, const char* content) {
  return guarded(__func__, [&] {
    const auto bytes = array(content, size, "content");
    write_file(std::string(text(path, "path")), {bytes.data(), bytes.size()});
  });
}
