// This gives the bytes of a text file without its byte-order mark, and with UTF-16 turned into UTF-8.
#pragma once

#include "io/text/file_bytes.hpp"

namespace thw {

class ByteSource {
 public:
  ByteSource(const std::string& path, std::optional<Range> bytes)
      : file_(path, bytes), encoding_(bytes && bytes->begin > 0 ? Encoding::kBytes : Encoding::kUnknown) {}

  // Appends some bytes to `text`. Returns false at the end, or when the rest cannot be read, and then fault() says why.
  bool append_to(std::string& text);
  std::string_view fault() const;

 private:
  enum class Encoding { kUnknown, kBytes, kUtf16Little, kUtf16Big };

  void detect_encoding();
  void convert_utf16(std::string& text);

  FileBytes file_;
  Encoding encoding_;
  std::string undecoded_;
  bool has_ended_ = false;
};

}  // namespace thw
