// This gives the bytes of a file, decompressed if it is gzipped.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/types.hpp"

namespace thw {

class FileBytes : NonCopyable {
 public:
  // The path "-" is standard input. With `bytes`, only those of a plain file are read.
  FileBytes(const std::string& path, std::optional<Range> bytes);
  ~FileBytes();

  // Appends some bytes. Returns false at the end, or when the rest cannot be read, and then fault() says why.
  bool append_to(std::string& to);
  const std::string& fault() const { return fault_; }

 private:
  struct Gzip;

  bool append_stored(std::string& to);
  bool append_first(std::string& to);
  bool append_unpacked(std::string& to);
  bool give_up(std::string cause);

  int descriptor_;
  std::optional<Range> unread_;
  bool has_begun_;
  std::unique_ptr<Gzip> gzip_;
  std::string fault_;
};

}  // namespace thw
