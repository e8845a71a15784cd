// This reads the records of a CSV file as spreadsheets save it: cells between commas, semicolons or tabs, perhaps in
// quotes.
#pragma once

#include <deque>
#include <vector>

#include "io/text/line_reader.hpp"

namespace thw {

class CsvRecords {
 public:
  // Finds the separator from the first lines, and passes over a title above the table.
  explicit CsvRecords(const std::string& path);

  // Reads the next record that is not empty, and returns false at the end. The cells have no quotes or outer blanks,
  // and stay valid until the next call.
  bool next(std::vector<std::string_view>& cells);
  // Returns the record that next() will give, which is empty at the end.
  std::vector<std::string> peek();

  char separator() const { return separator_; }

  // Refuses the file at the line where the last record began.
  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<const Args&...> format, const Args&... arguments) const {
    reader_.refuse_at(current_.line, fmt::vformat(format, fmt::make_format_args(arguments...)));
  }

 private:
  struct Record {
    std::string text;
    int64_t line = 0;
  };

  bool read(Record& record);
  void choose_separator();
  void skip_title();

  LineReader reader_;
  std::deque<Record> ahead_;
  Record current_;
  char separator_ = 0;
};

}  // namespace thw
