#include "io/text/line_reader.hpp"

#include "base/utf8.hpp"
#include "io/text/limits.hpp"

namespace thw {
namespace {

constexpr const char* kNoText = "there is a zero byte, so this is not a text file";

// Without an early exit the loop is vectorized.
bool is_plain(std::string_view text) {
  unsigned char marks = 0;
  for (const char c : text) marks |= static_cast<unsigned char>(c | (c - 1));
  return marks < 0x80;
}

}  // namespace

// This is called when the buffered text has no line end left.
bool LineReader::refill() {
  if (exhausted_) return false;
  text_.erase(0, position_);
  plain_from_ -= std::min(plain_from_, position_);
  position_ = 0;
  const size_t searched = text_.size();
  if (searched > limits::kLineBytes)
    refuse_at(line_number_ + 1, fmt::format("the line is longer than {} bytes", limits::kLineBytes));
  exhausted_ = !source_.append_to(text_);
  if (!source_.fault().empty()) refuse_at(line_number_ + 1, std::string(source_.fault()));
  next_feed_ = std::min(text_.find('\n', searched), text_.size());
  next_return_ = std::min(text_.find('\r', searched), text_.size());
  if (is_plain(std::string_view(text_).substr(searched))) return !exhausted_;
  plain_from_ = text_.size();
  // A binary file may have no line end at all.
  if (text_.find('\0', searched) < std::min(next_feed_, next_return_)) refuse_at(line_number_ + 1, kNoText);
  return !exhausted_;
}

void LineReader::decode(std::string_view& line) {
  if (is_plain(line)) return;
  if (line.find('\0') != std::string_view::npos) refuse_at(line_number_, kNoText);
  if (!is_utf8(line)) line = decoded_ = to_utf8(line);
}

bool LineReader::next(std::string_view& line) {
  for (;;) {
    if (next_feed_ < position_) next_feed_ = std::min(text_.find('\n', position_), text_.size());
    if (next_return_ < position_) next_return_ = std::min(text_.find('\r', position_), text_.size());
    if (std::min(next_feed_, next_return_) == text_.size() && refill()) continue;
    if (position_ == text_.size()) return false;
    const size_t end = std::min(next_feed_, next_return_);
    const bool completes_crlf = after_return_ && next_feed_ == position_;
    const bool may_need_decoding = position_ < plain_from_;
    line = std::string_view(text_).substr(position_, end - position_);
    after_return_ = next_return_ < next_feed_;
    position_ = std::min(end + 1, text_.size());
    if (completes_crlf) continue;
    open_end_ = end == text_.size();
    ++line_number_;
    if (may_need_decoding) decode(line);
    return true;
  }
}

}  // namespace thw
