// The scanner reads the items of an .nl file, which are the same in its text and its binary form. A record is a line of
// the text form, and may end in a comment. Errors name the line, or in binary data the offset.
#pragma once

#include "io/text/place.hpp"

namespace thw::ampl {

class Scanner {
 public:
  // The scanner begins in the text form, which the header always has. `content` must outlive it.
  Scanner(const Place& file, std::string_view content) : file_(file), content_(content) {}

  void begin_binary(bool swaps_bytes);
  size_t bytes_left() const { return content_.size() - position_; }
  // Returns whether only blank lines and comments are left.
  bool has_ended();
  void skip_blank_lines();
  // Returns whether the last record was a line without a terminator.
  bool has_open_end() const { return has_open_end_; }

  // A role reads like "the index of a variable".
  char letter(std::string_view role);
  int64_t integer(std::string_view role, int64_t least, int64_t most);
  int64_t index(std::string_view role, size_t count) { return integer(role, 0, static_cast<int64_t>(count) - 1); }
  // A number may be infinite, unless `is_finite`.
  double number(std::string_view role, bool is_finite = true);
  // This reads the constant of an 's' record, which has two bytes in the binary form.
  double short_number();
  std::string_view name(std::string_view role);
  // Returns whether the line has another item.
  bool has_item();
  // Refuses items that are left on the line, unless `may_have_more`.
  void end_record(bool may_have_more = false);

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<const Args&...> format, const Args&... arguments) const {
    throw Error(ErrorCode::kFormat, placed(fmt::vformat(format, fmt::make_format_args(arguments...))));
  }
  // This refuses what the format can say and Thalweg cannot solve.
  [[noreturn]] void refuse_feature(std::string_view plural) const;

 private:
  std::string placed(std::string_view cause) const;
  std::string_view token(std::string_view role);
  template <class T>
  T binary(std::string_view role);

  const Place& file_;
  std::string_view content_;
  size_t position_ = 0;
  // Blank lines may come before the record that begins here.
  size_t record_ = 0;
  // This is where the latest item began.
  size_t item_ = 0;
  bool is_binary_ = false;
  bool swaps_bytes_ = false;
  bool has_open_end_ = false;
};

}  // namespace thw::ampl
