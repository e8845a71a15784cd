#include "io/text/file_part.hpp"

#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>

#include "base/error.hpp"

namespace thw {
namespace {

bool is_encoded(std::streambuf& file) {
  std::array<char, 2> bytes{};
  if (file.sgetn(bytes.data(), 2) < 2) return false;
  const std::string_view head(bytes.data(), 2);
  return head == "\x1F\x8B" || head == "\xFF\xFE" || head == "\xFE\xFF" || (head[0] == '\0') != (head[1] == '\0');
}

// Returns the first offset at or after `position` where a line begins.
size_t line_start(std::streambuf& file, size_t position, size_t size) {
  if (position == 0) return 0;
  file.pubseekpos(static_cast<std::streamoff>(position - 1));
  for (; position < size; ++position) {
    const int before = file.sbumpc();
    if (before == '\n' || (before == '\r' && file.sgetc() != '\n')) break;
  }
  return position;
}

}  // namespace

size_t size_of_shared_file(const std::string& path) {
  std::error_code error;
  if (path == "-" || (!std::filesystem::is_regular_file(path, error) && !error)) {
    fail(ErrorCode::kFile, "{} cannot be read by several processes; they need a regular file",
         path == "-" ? "standard input" : path);
  }
  const size_t size = std::filesystem::file_size(path, error);
  if (error) fail(ErrorCode::kFile, "cannot open {}: {}", path, error.message());
  return size;
}

std::optional<Range> bytes_of_part(const std::string& path, size_t part, size_t parts) {
  const size_t size = size_of_shared_file(path);
  std::filebuf file;
  if (file.open(path, std::ios::in | std::ios::binary) == nullptr)
    fail(ErrorCode::kFile, "cannot open {}: {}", path, std::generic_category().message(errno));
  if (is_encoded(file)) return std::nullopt;
  const auto cut = [&](size_t k) { return line_start(file, size / parts * k + size % parts * k / parts, size); };
  return Range{cut(part), cut(part + 1)};
}

}  // namespace thw
