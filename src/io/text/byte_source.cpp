#include "io/text/byte_source.hpp"

#include "base/utf8.hpp"

namespace thw {

// Without a byte-order mark, UTF-16 still shows by the zero byte in a first character that is ASCII.
void ByteSource::detect_encoding() {
  const std::string_view head = undecoded_;
  const auto is_zero = [&](size_t i) { return head.size() >= 2 && head[i] == '\0'; };
  encoding_ = Encoding::kBytes;
  if (head.starts_with("\xFF\xFE") || (is_zero(1) && !is_zero(0))) encoding_ = Encoding::kUtf16Little;
  if (head.starts_with("\xFE\xFF") || (is_zero(0) && !is_zero(1))) encoding_ = Encoding::kUtf16Big;
  if (head.starts_with("\xEF\xBB\xBF")) {
    undecoded_.erase(0, 3);
  } else if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) {
    undecoded_.erase(0, 2);
  }
}

void ByteSource::convert_utf16(std::string& text) {
  const size_t high = encoding_ == Encoding::kUtf16Big ? 0 : 1;
  const auto unit_at = [&](size_t i) {
    const auto byte = [&](size_t k) { return static_cast<char32_t>(static_cast<unsigned char>(undecoded_[i + k])); };
    return byte(high) << 8 | byte(1 - high);
  };
  size_t i = 0;
  for (; i + 2 <= undecoded_.size(); i += 2) {
    char32_t code = unit_at(i);
    if ((code & 0xFC00) == 0xD800) {
      if (i + 4 > undecoded_.size()) break;
      if ((unit_at(i + 2) & 0xFC00) == 0xDC00) {
        i += 2;
        code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(i) & 0x3FF));
      }
    }
    append_utf8(code, text);
  }
  undecoded_.erase(0, i);
}

bool ByteSource::append_to(std::string& text) {
  if (encoding_ == Encoding::kBytes) return file_.append_to(text);
  has_ended_ = !file_.append_to(undecoded_);
  if (has_ended_) return false;
  if (encoding_ == Encoding::kUnknown) detect_encoding();
  if (encoding_ == Encoding::kBytes) {
    text += undecoded_;
    undecoded_.clear();
  } else {
    convert_utf16(text);
  }
  return true;
}

std::string_view ByteSource::fault() const {
  if (!file_.fault().empty() || !has_ended_ || undecoded_.empty()) return file_.fault();
  return "the UTF-16 text is cut off in the middle of a character";
}

}  // namespace thw
