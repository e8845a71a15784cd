#pragma once

#include <string>
#include <string_view>

namespace thw {

struct Utf8Character {
  char32_t code = 0;
  // The length is 0 if the bytes are not a valid character.
  size_t length = 0;
};

// Returns the first character of a text, which must not be empty.
Utf8Character first_character(std::string_view text);
bool is_utf8(std::string_view text);
inline bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

// Returns the longest prefix of `text` that has at most this many bytes and ends between characters.
std::string_view utf8_prefix(std::string_view text, size_t bytes);

void append_utf8(char32_t code, std::string& text);

// Keeps what is UTF-8 already, and takes each other byte for a character of Windows-1252. Different bytes stay
// different, so names in another code page are still told apart.
std::string to_utf8(std::string_view text);

}  // namespace thw
