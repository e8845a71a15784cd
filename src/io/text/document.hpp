// A document is a text file held in memory, so that it can be read a second time in another format even if it came from
// a pipe.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text/place.hpp"

namespace thw {

using Warnings = std::vector<std::string>;

class Document : public Place {
 public:
  explicit Document(const std::string& path);

  // Reads the next line without its terminator, and returns false at the end. The line stays valid as long as the
  // document.
  bool next(std::string_view& line);
  // Goes back to the first line, and forgets the warnings.
  void rewind();

  // Each line of the text ends in a line feed.
  std::string_view text() const { return text_; }
  size_t bytes() const { return text_.size(); }
  // Returns whether the last line has text but no terminator.
  bool has_open_end() const { return open_end_; }
  int64_t lines_read() const { return lines_read_; }
  // Makes messages name this line. A parser that reads ahead, or finds a fault late, needs this.
  void point_at(int64_t line) { line_number_ = line; }

  // Only the first few warnings with one wording are kept.
  template <class... Args>
  void warn(fmt::format_string<const Args&...> format, const Args&... arguments) {
    add_warning(format, fmt::make_format_args(arguments...));
  }
  Warnings warnings() const;

 private:
  struct Wording {
    const char* format;
    size_t count;
    Warnings kept;
  };

  void add_warning(fmt::string_view format, fmt::format_args arguments);

  std::string text_;
  bool open_end_ = false;
  size_t position_ = 0;
  int64_t lines_read_ = 0;
  std::vector<Wording> wordings_;
};

}  // namespace thw
