#include "base/utf8.hpp"

#include <bit>

namespace thw {

Utf8Character first_character(std::string_view text) {
  constexpr char32_t kLeastOfLength[] = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return {};
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!continues_character(byte)) return {};
    code = code << 6 | static_cast<char32_t>(byte & 0x3F);
  }
  const bool is_surrogate = code >> 11 == 0xD800 >> 11;
  if (code < kLeastOfLength[length] || code > 0x10FFFF || is_surrogate) return {};
  return {code, length};
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const size_t length = first_character(text).length;
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

std::string_view utf8_prefix(std::string_view text, size_t bytes) {
  while (bytes > 0 && bytes < text.size() && continues_character(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

void append_utf8(char32_t code, std::string& text) {
  const int continuations = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr unsigned kLeadMarks[] = {0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLeadMarks[continuations] | (code >> (6 * continuations)));
  for (int i = continuations - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

std::string to_utf8(std::string_view text) {
  // Windows-1252 differs from Latin-1 in the bytes 0x80 to 0x9F.
  constexpr char16_t kOwnCodes[] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                    0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                    0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                    0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
  std::string decoded;
  decoded.reserve(text.size());
  while (!text.empty()) {
    const Utf8Character next = first_character(text);
    const auto byte = static_cast<unsigned char>(text[0]);
    append_utf8(next.length > 0 ? next.code : byte < 0xA0 ? kOwnCodes[byte - 0x80] : byte, decoded);
    text.remove_prefix(next.length > 0 ? next.length : 1);
  }
  return decoded;
}

}  // namespace thw
