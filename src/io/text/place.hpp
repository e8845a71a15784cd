// A place is a line of a named file. It converts tokens to numbers, and raises errors that name the file and the line.
#pragma once

#include "base/error.hpp"
#include "io/text/words.hpp"

namespace thw {

class Place {
 public:
  // The path "-" is standard input. Line 0 is the file as a whole.
  explicit Place(const std::string& path, int64_t line = 0)
      : line_number_(line), name_(path == "-" ? "standard input" : path) {}

  const std::string& name() const { return name_; }
  int64_t line_number() const { return line_number_; }

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<const Args&...> format, const Args&... arguments) const {
    refuse_at(line_number_, fmt::vformat(format, fmt::make_format_args(arguments...)));
  }
  [[noreturn]] void refuse_at(int64_t line, const std::string& cause) const;

  // These refuse a token of another kind. `role` reads like "the bound". A number may be infinite, and may have a
  // Fortran exponent, as in 1.5D2.
  double number(std::string_view token, std::string_view role) const;
  double finite_number(std::string_view token, std::string_view role) const;
  int64_t whole_number(std::string_view token, std::string_view role) const;
  int64_t whole_number(std::string_view token, std::string_view role, int64_t least, int64_t most) const;

 protected:
  std::string placed(int64_t line, const std::string& cause) const;

  int64_t line_number_;

 private:
  [[noreturn]] void refuse_token(std::string_view token, std::string_view role, std::string_view kind) const;

  std::string name_;
};

}  // namespace thw
