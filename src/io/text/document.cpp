#include "io/text/document.hpp"

#include <algorithm>
#include <filesystem>

#include "io/text/limits.hpp"
#include "io/text/line_reader.hpp"

namespace thw {
namespace {

constexpr size_t kKeptWarnings = 5;

}  // namespace

Document::Document(const std::string& path) : Place(path) {
  const auto require_room = [&](size_t bytes) {
    if (bytes > limits::kDocumentBytes) refuse("the text is longer than {} bytes", limits::kDocumentBytes);
  };
  LineReader reader(path);
  std::error_code unknown;
  if (const size_t size = std::filesystem::file_size(path, unknown); !unknown && path != "-") require_room(size);
  for (std::string_view line; reader.next(line);) {
    require_room(text_.size() + line.size());
    text_.append(line).push_back('\n');
    open_end_ = reader.has_open_end() && !trimmed(line).empty();
  }
}

bool Document::next(std::string_view& line) {
  if (position_ == text_.size()) return false;
  const size_t end = text_.find('\n', position_);
  line = std::string_view(text_).substr(position_, end - position_);
  position_ = end + 1;
  line_number_ = ++lines_read_;
  return true;
}

void Document::rewind() {
  position_ = 0;
  line_number_ = lines_read_ = 0;
  wordings_.clear();
}

void Document::add_warning(fmt::string_view format, fmt::format_args arguments) {
  auto wording = std::find_if(wordings_.begin(), wordings_.end(),
                              [&](const Wording& known) { return known.format == format.data(); });
  if (wording == wordings_.end()) wording = wordings_.insert(wording, Wording{format.data(), 0, {}});
  if (++wording->count <= kKeptWarnings) wording->kept.push_back(placed(line_number_, fmt::vformat(format, arguments)));
}

Warnings Document::warnings() const {
  Warnings all;
  for (const Wording& wording : wordings_) {
    all.insert(all.end(), wording.kept.begin(), wording.kept.end());
    if (wording.count > kKeptWarnings)
      all.back() += fmt::format(" (and {} more like it)", wording.count - kKeptWarnings);
  }
  return all;
}

}  // namespace thw
