// Every format is read through this class, as numbered lines of UTF-8.
#pragma once

#include "io/text/byte_source.hpp"
#include "io/text/place.hpp"

namespace thw {

class LineReader : public Place {
 public:
  // With `bytes`, only those are read, and they follow `lines_before` lines.
  explicit LineReader(const std::string& path, std::optional<Range> bytes = {}, int64_t lines_before = 0)
      : Place(path, lines_before), source_(path, bytes) {}

  // Reads the next line without its LF, CRLF or CR, and returns false at the end. The line stays valid until the next
  // call, and its terminator or a zero follows it in memory.
  bool next(std::string_view& line);

  // Returns whether the latest line was the last and had no terminator.
  bool has_open_end() const { return open_end_; }

 private:
  bool refill();
  void decode(std::string_view& line);

  ByteSource source_;
  std::string text_;
  size_t position_ = 0;
  // These are the offsets of the next LF and CR at or after position_, or of the end of the text.
  size_t next_feed_ = 0;
  size_t next_return_ = 0;
  // From this offset on, the text is ASCII without a zero byte.
  size_t plain_from_ = 0;
  std::string decoded_;
  bool after_return_ = false;
  bool exhausted_ = false;
  bool open_end_ = false;
};

}  // namespace thw
