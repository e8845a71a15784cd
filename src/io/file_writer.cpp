#include "io/file_writer.hpp"

#define ZLIB_CONST
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <filesystem>
#include <memory>

#include "base/error.hpp"

namespace thw {
namespace {

std::string gzipped(std::string_view content) {
  constexpr int kGzipWindow = 15 + 16;
  constexpr size_t kSlice = size_t{1} << 20;
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindow, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> closer(&stream, deflateEnd);
  std::string packed;
  for (int state = Z_OK; state != Z_STREAM_END;) {
    if (stream.avail_in == 0) {
      stream.next_in = reinterpret_cast<const Bytef*>(content.data());
      stream.avail_in = static_cast<uInt>(std::min(content.size(), kSlice));
      content.remove_prefix(stream.avail_in);
    }
    packed.resize(stream.total_out + kSlice);
    stream.next_out = reinterpret_cast<Bytef*>(&packed[stream.total_out]);
    stream.avail_out = kSlice;
    state = deflate(&stream, content.empty() ? Z_FINISH : Z_NO_FLUSH);
  }
  packed.resize(stream.total_out);
  return packed;
}

// Closes the descriptor. Returns errno, or 0.
int write_and_close(int descriptor, std::string_view content, bool flush) {
  if (descriptor < 0) return errno;
  int error = 0;
  while (!content.empty() && error == 0) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written >= 0) content.remove_prefix(static_cast<size_t>(written));
    if (written < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && flush && fsync(descriptor) != 0) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

// Returns errno, or 0.
int replace_file(const std::string& path, std::string_view content) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) return write_and_close(open(path.c_str(), O_WRONLY | O_CLOEXEC), content, false);
  std::error_code unresolved;
  const std::string target = exists ? std::filesystem::canonical(path, unresolved).string() : path;
  if (unresolved) return unresolved.value();
  std::string temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = fmt::format("{}.{}-{}.tmp", target, getpid(), attempt);
    descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST) return errno;
  }
  if (exists) fchmod(descriptor, old.st_mode & 0777);
  int error = write_and_close(descriptor, content, true);
  if (error == 0 && rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) unlink(temporary.c_str());
  return error;
}

}  // namespace

void write_file(const std::string& path, std::string_view content) {
  const bool compress = path.ends_with(".gz") || path.ends_with(".GZ");
  const int error = compress ? replace_file(path, gzipped(content)) : replace_file(path, content);
  if (error != 0) fail(ErrorCode::kFile, "cannot write {}: {}", path, std::generic_category().message(error));
}

}  // namespace thw
