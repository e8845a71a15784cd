#include "io/program/lp_tokens.hpp"

#include <algorithm>

namespace thw {
namespace {

constexpr std::string_view kOperators = "+-<>=:*^[]\\";

struct Keyword {
  std::string_view first;
  std::string_view second;
  LpSection section;
  std::string_view refused;
};

constexpr Keyword kKeywords[] = {{"subject", "to", LpSection::kRows},
                                 {"such", "that", LpSection::kRows},
                                 {"st", "", LpSection::kRows},
                                 {"st.", "", LpSection::kRows},
                                 {"s.t.", "", LpSection::kRows},
                                 {"bounds", "", LpSection::kBounds},
                                 {"bound", "", LpSection::kBounds},
                                 {"general", "constraints", LpSection::kRefused, "general constraints"},
                                 {"generals", "", LpSection::kIntegers},
                                 {"general", "", LpSection::kIntegers},
                                 {"gen", "", LpSection::kIntegers},
                                 {"integers", "", LpSection::kIntegers},
                                 {"integer", "", LpSection::kIntegers},
                                 {"binaries", "", LpSection::kBinaries},
                                 {"binary", "", LpSection::kBinaries},
                                 {"bin", "", LpSection::kBinaries},
                                 {"semi", "", LpSection::kRefused, "semi-continuous variables"},
                                 {"semis", "", LpSection::kRefused, "semi-continuous variables"},
                                 {"sos", "", LpSection::kRefused, "SOS constraints"},
                                 {"lazy", "constraints", LpSection::kRefused, "lazy constraints"},
                                 {"user", "cuts", LpSection::kRefused, "user cuts"},
                                 {"pwlobj", "", LpSection::kRefused, "piecewise-linear objectives"},
                                 {"end", "", LpSection::kEnd}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_infinity(std::string_view word) { return is_any_word(word, {"inf", "infinity"}); }

// Detects a no-break space or a typographic minus, which would pass for part of a name and change the model.
bool starts_with_lookalike(std::string_view text) {
  return text.starts_with("\xC2\xA0") || text.starts_with("\xE2\x88\x92") || text.starts_with("\xE2\x80\x93");
}

size_t number_length(std::string_view text) {
  const auto digits_from = [&](size_t i) {
    while (i < text.size() && is_digit(text[i])) ++i;
    return i;
  };
  size_t end = digits_from(0);
  if (end < text.size() && text[end] == '.') end = digits_from(end + 1);
  if (end + 1 < text.size() && (text[end] == 'e' || text[end] == 'E')) {
    const size_t exponent = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
    if (digits_from(exponent) > exponent) end = digits_from(exponent);
  }
  // A name cannot start with a comma or a point here, so these belong to a malformed number, such as 1,5.
  const bool malformed = end < text.size() && (text[end] == ',' || text[end] == '.');
  return malformed ? digits_from(end + 1) : end;
}

// Brackets that open inside a name belong to it, as in x[1,2].
size_t name_length(std::string_view text) {
  size_t end = 0;
  for (int depth = 0; end < text.size() && !is_blank(text[end]) && !starts_with_lookalike(text.substr(end)); ++end) {
    if (text[end] == '[' && end > 0) {
      ++depth;
    } else if (text[end] == ']' && depth > 0) {
      --depth;
    } else if (kOperators.find(text[end]) != std::string_view::npos) {
      break;
    }
  }
  return end;
}

}  // namespace

// A comment runs to the end of its line, except that GLPK closes one with *\ .
void LpTokens::skip_comment() {
  constexpr std::string_view kLabel = "name:";
  std::string_view comment = trimmed(rest_.substr(1));
  if (problem_name_.empty() && is_word(comment.substr(0, 7), "problem")) {
    comment = trimmed(comment.substr(7));
    if (is_word(comment.substr(0, kLabel.size()), kLabel)) problem_name_ = trimmed(comment.substr(kLabel.size()));
  }
  const size_t close = rest_.starts_with("\\*") ? rest_.find("*\\", 2) : std::string_view::npos;
  rest_ = close == std::string_view::npos ? std::string_view() : rest_.substr(close + 2);
}

LpToken LpTokens::scan() {
  for (rest_ = trimmed(rest_); rest_.empty() || rest_[0] == '\\'; rest_ = trimmed(rest_)) {
    if (!rest_.empty()) {
      skip_comment();
      continue;
    }
    starts_line_ = true;
    if (!document_.next(rest_)) return {LpToken::kEndOfFile, {}, document_.lines_read(), true};
  }
  if (starts_with_lookalike(rest_)) {
    document_.point_at(document_.lines_read());
    document_.refuse("there is a no-break space or a typographic minus; use the plain ones of ASCII");
  }
  const char first = rest_[0];
  LpToken::Kind kind = LpToken::kSymbol;
  size_t length = 1;
  if (first == '+' || first == '-') {
    kind = LpToken::kSign;
  } else if (first == '<' || first == '>' || first == '=') {
    kind = LpToken::kRelation;
    length = is_any_word(rest_.substr(0, 2), {"<=", ">=", "=<", "=>", "=="}) ? 2 : 1;
  } else if (is_digit(first) || (first == '.' && rest_.size() > 1 && is_digit(rest_[1]))) {
    kind = LpToken::kNumber;
    length = number_length(rest_);
  } else if (first != '/' && name_length(rest_) > 0) {
    length = name_length(rest_);
    kind = is_infinity(rest_.substr(0, length)) ? LpToken::kNumber : LpToken::kName;
  }
  const LpToken token{kind, rest_.substr(0, length), document_.lines_read(), std::exchange(starts_line_, false)};
  rest_.remove_prefix(length);
  return token;
}

const LpToken& LpTokens::peek(size_t ahead) {
  while (ahead_.size() <= ahead) {
    ahead_.push_back(scan());
    document_.point_at(taken_line_);
  }
  return ahead_[ahead];
}

LpToken LpTokens::take() {
  const LpToken token = peek();
  ahead_.pop_front();
  document_.point_at(taken_line_ = token.line);
  return token;
}

LpTokens::Heading LpTokens::heading() {
  const LpToken& word = peek();
  if (word.kind != LpToken::kName || !word.starts_line) return {};
  const LpToken& after = peek(1);
  // A keyword that is followed by one of these tokens is the name of a row or variable.
  if (!after.starts_line && (after.is(':') || after.kind == LpToken::kRelation || is_word(after.text, "free")))
    return {};
  for (const Keyword& keyword : kKeywords) {
    if (!is_word(word.text, keyword.first)) continue;
    if (keyword.first == "semi" && after.text == "-") return {keyword.section, 3, keyword.refused};
    if (keyword.second.empty()) return {keyword.section, 1, keyword.refused};
    if (!after.starts_line && is_word(after.text, keyword.second)) return {keyword.section, 2, keyword.refused};
  }
  return {};
}

std::string lp_name(std::string_view name) {
  std::string legal(name);
  for (size_t end = name_length(legal); end < legal.size(); end += name_length(std::string_view(legal).substr(end)))
    legal[end] = '_';
  const auto is_keyword = [&](const Keyword& keyword) { return is_word(legal, keyword.first); };
  const bool reserved = is_infinity(legal) || is_any_word(legal, {"free", "min", "max"}) ||
                        std::any_of(std::begin(kKeywords), std::end(kKeywords), is_keyword);
  return reserved || is_digit(legal[0]) || legal[0] == '.' || legal[0] == '/' ? fmt::format("_{}", legal) : legal;
}

}  // namespace thw
