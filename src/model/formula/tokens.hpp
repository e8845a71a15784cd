// The tokenizer splits a formula into tokens, and raises errors that point at one.
#pragma once

#include <string>
#include <string_view>

#include "base/types.hpp"

namespace thw::formula {

struct Token {
  enum class Kind { kEnd, kNumber, kName, kQuotedName, kSign };

  bool is(std::string_view sign) const { return kind == Kind::kSign && text == sign; }
  bool is_name() const { return kind == Kind::kName || kind == Kind::kQuotedName; }

  Kind kind = Kind::kEnd;
  // An operator appears here in its ASCII spelling.
  std::string_view text;
  size_t offset = 0;
  double number = 0;
};

class Tokens {
 public:
  explicit Tokens(std::string_view text);

  const Token& peek() const { return next_; }
  Token take();
  bool take_if(std::string_view sign);

  // The message has the column, the line and a mark under it.
  [[noreturn]] void refuse(size_t offset, std::string_view cause) const;

 private:
  Token scan();
  Token scan_number();

  std::string_view text_;
  size_t position_ = 0;
  Token next_;
};

}  // namespace thw::formula
