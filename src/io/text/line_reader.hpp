// The text input of every format: numbered lines of UTF-8.
#pragma once

#include "io/text/byte_source.hpp"
#include "io/text/place.hpp"

namespace thw {

class LineReader : public Place {
 public:
  // With `bytes`, only those are read, and they follow `lines_before` lines.
  explicit LineReader(const std::string& path, std::optional<Range> bytes = {}, int64_t lines_before = 0)
      : Place(path, lines_before), source_(path, bytes) {}

  // The next line without its LF, CRLF or CR, valid until the next call. That character, or a zero, follows it
  // in memory. False at the end.
  bool next(std::string_view& line);

  // Whether the latest line was the last, and had no line end.
  bool has_open_end() const { return open_end_; }

 private:
  bool refill();
  void decode(std::string_view& line);

  ByteSource source_;
  std::string text_;
  size_t position_ = 0;
  // The next LF and CR at or after position_, or the end of the text.
  size_t next_feed_ = 0;
  size_t next_return_ = 0;
  size_t plain_from_ = 0;  // from here on the text is ASCII without a zero
  std::string decoded_;
  bool after_return_ = false;
  bool exhausted_ = false;
  bool open_end_ = false;
};

}  // namespace thw
