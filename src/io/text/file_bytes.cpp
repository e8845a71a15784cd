#include "io/text/file_bytes.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <new>
#include <system_error>

#include "base/error.hpp"
#include "io/text/limits.hpp"

namespace thw {
namespace {

constexpr size_t kBlockBytes = size_t{1} << 17;
constexpr size_t kLongestSignature = 8;

constexpr std::pair<std::string_view, std::string_view> kOtherPackings[] = {
    {"BZh91AY", "bzip2"}, {"\xFD\x37zXZ", "xz"}, {"\x28\xB5\x2F\xFD", "zstd"}, {"PK\x03\x04", "zip, as a workbook is"}};

}  // namespace

struct FileBytes::Gzip : NonCopyable {
  Gzip() {
    constexpr int kGzipWindow = 15 + 16;
    if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() { inflateEnd(&stream); }

  void take_input() {
    stream.next_in = reinterpret_cast<Bytef*>(input.data());
    stream.avail_in = static_cast<uInt>(input.size());
  }

  z_stream stream{};
  std::string input;
  bool member_has_ended = false;
  size_t packed = 0;
  size_t unpacked = 0;
};

FileBytes::FileBytes(const std::string& path, std::optional<Range> bytes)
    : descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      unread_(bytes),
      has_begun_(bytes && bytes->begin > 0) {
  if (descriptor_ < 0) fail(ErrorCode::kFile, "cannot open {}: {}", path, std::generic_category().message(errno));
}

FileBytes::~FileBytes() { close(descriptor_); }

bool FileBytes::give_up(std::string cause) {
  fault_ = std::move(cause);
  return false;
}

bool FileBytes::append_stored(std::string& to) {
  const size_t before = to.size();
  to.resize(before + kBlockBytes);
  ssize_t count = 0;
  do {
    count = unread_ ? pread(descriptor_, &to[before], std::min(kBlockBytes, unread_->size()),
                            static_cast<off_t>(unread_->begin))
                    : read(descriptor_, &to[before], kBlockBytes);
  } while (count < 0 && errno == EINTR);
  if (count < 0) give_up(fmt::format("cannot be read: {}", std::generic_category().message(errno)));
  const auto added = static_cast<size_t>(std::max<ssize_t>(count, 0));
  to.erase(before + added);
  if (unread_) unread_->begin += added;
  return added > 0;
}

bool FileBytes::append_first(std::string& to) {
  std::string head;
  while (head.size() < kLongestSignature && append_stored(head)) {
  }
  for (const auto& [signature, name] : kOtherPackings) {
    if (head.starts_with(signature))
      return give_up(fmt::format("the file is packed by {}; only plain and gzipped text can be read", name));
  }
  if (!head.starts_with("\x1F\x8B")) {
    to += head;
    return !head.empty();
  }
  gzip_ = std::make_unique<Gzip>();
  gzip_->input = std::move(head);
  gzip_->take_input();
  return append_unpacked(to);
}

// A file may have several members, one after another, and zeros as padding at the end.
bool FileBytes::append_unpacked(std::string& to) {
  z_stream& stream = gzip_->stream;
  const size_t before = to.size();
  while (to.size() == before) {
    if (stream.avail_in == 0) {
      gzip_->input.clear();
      if (!append_stored(gzip_->input))
        return !gzip_->member_has_ended && fault_.empty() && give_up("the compressed data is cut off");
      gzip_->take_input();
    }
    if (gzip_->member_has_ended) {
      for (; stream.avail_in > 0 && *stream.next_in == 0; --stream.avail_in) ++stream.next_in;
      if (stream.avail_in == 0) continue;
      inflateReset(&stream);
    }
    to.resize(before + kBlockBytes);
    stream.next_out = reinterpret_cast<Bytef*>(&to[before]);
    stream.avail_out = kBlockBytes;
    const uInt offered = stream.avail_in;
    const int code = inflate(&stream, Z_NO_FLUSH);
    to.erase(before + kBlockBytes - stream.avail_out);
    if (code == Z_MEM_ERROR) throw std::bad_alloc();
    if (code != Z_OK && code != Z_STREAM_END) return give_up("the compressed data is damaged");
    gzip_->member_has_ended = code == Z_STREAM_END;
    gzip_->packed += offered - stream.avail_in;
  }
  gzip_->unpacked += to.size() - before;
  if (gzip_->unpacked <= limits::kUnpackedBytes + limits::kUnpackedBytesPerByte * gzip_->packed) return true;
  return give_up(fmt::format("{} bytes unpack to {}, which is past the limit; if that is meant, unpack the file first",
                             gzip_->packed, gzip_->unpacked));
}

bool FileBytes::append_to(std::string& to) {
  if (!std::exchange(has_begun_, true)) return append_first(to);
  return gzip_ ? append_unpacked(to) : append_stored(to);
}

}  // namespace thw
