// The tokenizer for LP files.
#pragma once

#include <deque>

#include "io/text/document.hpp"

namespace thw {

enum class LpSection { kNone, kRows, kBounds, kIntegers, kBinaries, kRefused, kEnd };

struct LpToken {
  enum Kind { kName, kNumber, kSign, kRelation, kSymbol, kEndOfFile };

  bool is(char symbol) const { return kind == kSymbol && text[0] == symbol; }

  Kind kind;
  std::string_view text;
  int64_t line;
  bool starts_line;
};

class LpTokens {
 public:
  explicit LpTokens(Document& document) : document_(document) {}

  const LpToken& peek(size_t ahead = 0);
  // Consumes a token. Later messages refer to its line.
  LpToken take();

  // Describes the section whose keyword comes next, if any. A keyword must be the first token of its line.
  struct Heading {
    LpSection section = LpSection::kNone;
    size_t tokens = 0;
    std::string_view refused;  // This names the unsupported content of a kRefused section.
  };
  Heading heading();

  // Returns the name from the comment "\Problem name: NAME".
  std::string_view problem_name() const { return problem_name_; }

 private:
  LpToken scan();
  void skip_comment();

  Document& document_;
  std::deque<LpToken> ahead_;
  std::string_view rest_;
  bool starts_line_ = true;
  int64_t taken_line_ = 0;
  std::string_view problem_name_;
};

// Returns `name` if it would be read as one name in any place, and otherwise a similar name that would.
std::string lp_name(std::string_view name);

}  // namespace thw
