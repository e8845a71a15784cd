#include "io/csv_records.hpp"

#include <algorithm>
#include <map>

#include "io/text/limits.hpp"

namespace thw {
namespace {

constexpr size_t kSampledRecords = 50;

// Takes the quotes out of `text`, in place. A quote has a meaning only at the start of a cell.
void split(std::string& text, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  for (size_t from = 0; from <= text.size(); ++from) {
    while (from < text.size() && text[from] == ' ') ++from;
    const size_t begin = from;
    size_t to = from;
    bool quoted = from < text.size() && text[from] == '"';
    for (from += quoted ? 1 : 0; from < text.size() && (quoted || text[from] != separator); ++from) {
      if (quoted && text[from] == '"' && (from + 1 == text.size() || text[from + 1] != '"')) {
        quoted = false;
        continue;
      }
      text[to++] = text[from];
      from += quoted && text[from] == '"' ? 1 : 0;
    }
    cells.push_back(trimmed(std::string_view(text).substr(begin, to - begin)));
  }
}

std::vector<std::string> cells_of(std::string text, char separator) {
  std::vector<std::string_view> cells;
  split(text, separator, cells);
  return {cells.begin(), cells.end()};
}

bool ends_inside_quotes(std::string_view line, bool inside) {
  bool may_open = !inside;
  for (size_t k = inside ? 0 : line.find('"') == std::string_view::npos ? line.size() : 0; k < line.size(); ++k) {
    const bool toggles = line[k] == '"' && (inside || may_open);
    inside = inside != toggles;
    may_open = toggles || line[k] == ',' || line[k] == ';' || line[k] == '\t' || (may_open && line[k] == ' ');
  }
  return inside;
}

}  // namespace

CsvRecords::CsvRecords(const std::string& path) : reader_(path) {
  for (Record record; ahead_.size() < kSampledRecords && read(record);) ahead_.push_back(record);
  // Excel states the separator in a first line such as "sep=;".
  if (!ahead_.empty() && ahead_.front().text.size() == 5 && ahead_.front().text.starts_with("sep=")) {
    separator_ = ahead_.front().text.back();
    ahead_.pop_front();
  }
  if (ahead_.empty()) reader_.refuse("there are no samples");
  if (separator_ == 0) choose_separator();
  skip_title();
}

bool CsvRecords::read(Record& record) {
  std::string_view line;
  do {
    if (!reader_.next(line)) return false;
  } while (line.find_first_not_of(" \t,;") == std::string_view::npos);
  record.text = line;
  record.line = reader_.line_number();
  for (bool inside = ends_inside_quotes(line, false); inside; inside = ends_inside_quotes(line, true)) {
    if (record.text.size() > limits::kLineBytes || !reader_.next(line))
      reader_.refuse_at(record.line, "a quote is opened and never closed");
    record.text.append("\n").append(line);
  }
  if (record.text.size() < limits::kTableColumns) return true;
  for (const char separator : {'\t', ';', ',', separator_}) {
    if (static_cast<size_t>(std::count(record.text.begin(), record.text.end(), separator)) >= limits::kTableColumns)
      reader_.refuse_at(record.line, fmt::format("there are more than {} columns", limits::kTableColumns));
  }
  return true;
}

// Commas come last, since they may be decimal ones. A tab at the end of a line separates nothing.
void CsvRecords::choose_separator() {
  for (const char separator : {'\t', ';', ','}) {
    separator_ = separator;
    const auto splits = [&](const Record& record) {
      return cells_of(std::string(trimmed(record.text)), separator).size() > 1;
    };
    const auto count = static_cast<size_t>(std::count_if(ahead_.begin(), ahead_.end(), splits));
    const std::vector<std::string> last = cells_of(ahead_.back().text, separator);
    const auto dangles = [](const std::string& cell) { return cell.ends_with(',') || cell.starts_with(','); };
    if (2 * count > ahead_.size() - 1 && splits(ahead_.back()) && std::none_of(last.begin(), last.end(), dangles))
      return;
  }
}

// A title is text that fills one cell, or is a comment, or stands above a header of another width.
void CsvRecords::skip_title() {
  std::map<size_t, size_t> widths;
  size_t width = 0;
  for (const Record& record : ahead_) {
    const size_t own = cells_of(record.text, separator_).size();
    if (++widths[own] >= widths[width]) width = own;
  }
  const auto is_text = [](const std::string& cell) { return cell.find_first_of("0123456789+-.") != 0; };
  for (; ahead_.size() > 1; ahead_.pop_front()) {
    std::vector<std::string> cells = cells_of(ahead_[0].text, separator_);
    const std::vector<std::string> below = cells_of(ahead_[1].text, separator_);
    const bool fits = cells.size() == width;
    std::erase(cells, "");
    if (cells.empty() || !is_text(cells[0])) return;
    if (cells.size() == 1 && width > 1) continue;
    if (fits || (cells[0][0] != '#' && !std::all_of(below.begin(), below.end(), is_text))) return;
  }
}

bool CsvRecords::next(std::vector<std::string_view>& cells) {
  if (!ahead_.empty()) {
    current_ = std::move(ahead_.front());
    ahead_.pop_front();
  } else if (!read(current_)) {
    return false;
  }
  split(current_.text, separator_, cells);
  return true;
}

std::vector<std::string> CsvRecords::peek() {
  if (Record record; ahead_.empty() && read(record)) ahead_.push_back(std::move(record));
  return ahead_.empty() ? std::vector<std::string>() : cells_of(ahead_.front().text, separator_);
}

}  // namespace thw
