// The bytes of a text file as UTF-8 or its own 8-bit code, whether it is plain, gzipped or UTF-16.
#pragma once

#include <string>
#include <vector>

#include "base/types.hpp"

struct gzFile_s;

namespace thw {

class ByteSource {
 public:
  // The path "-" is standard input.
  explicit ByteSource(const std::string& path);
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  ~ByteSource();

  // Appends some bytes to `text`. False at the end, or when the rest cannot be read: then fault() says why.
  bool append_to(std::string& text);
  const std::string& fault() const { return fault_; }

 private:
  enum class Encoding { kUnknown, kBytes, kUtf16Little, kUtf16Big };

  bool read_block(std::string& to);
  void detect_encoding();
  void convert_utf16(std::string& text);

  gzFile_s* file_ = nullptr;
  Encoding encoding_ = Encoding::kUnknown;
  std::string undecoded_;
  std::string fault_;
};

}  // namespace thw
