#include <thalweg/common.h>

#include "boundary.hpp"
#include "io/file_writer.hpp"
#include "io/text/line_reader.hpp"
#include "kernels/vector.hpp"

using namespace thw;
using namespace thw::capi;

const char* thw_version() { return THALWEG_VERSION; }

const char* thw_simd_target() { return kernels::simd_target(); }

int32_t thw_file_read(const char* path, thw_text_fn fn, void* user) {
  return guarded(__func__, [&] {
    need(fn, "fn");
    LineReader reader{std::string(text(path, "path"))};
    std::string_view line;
    while (reader.next(line) && fn(user, static_cast<int64_t>(line.size()), line.data()) == 0) {
    }
  });
}

int32_t thw_file_write(const char* path, int64_t size, const char* content) {
  return guarded(__func__, [&] {
    const auto bytes = array(content, size, "content");
    write_file(std::string(text(path, "path")), {bytes.data(), bytes.size()});
  });
}
