#include "io/run_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "base/utf8.hpp"
#include "io/file_writer.hpp"
#include "io/text/line_reader.hpp"

namespace thw {
namespace {

constexpr std::string_view kSignature = "thalweg-run";
// Version 1 lacks the entries run.default_tolerance, poll.first_value and poll.rise, so its tolerance counts as set by
// the user.
constexpr int64_t kVersion = 2;
constexpr size_t kNumbersInLine = 4096;

// The checksum covers the words of the lines, so that other line ends or blanks change nothing.
class Checksum {
 public:
  void add(std::string_view line) {
    for (std::string_view word; !(word = take_token(line)).empty();) {
      for (const std::string_view part : {word, std::string_view(" ")})
        sum_ = crc32_z(sum_, reinterpret_cast<const Bytef*>(part.data()), part.size());
    }
  }
  std::string text() const { return fmt::format("{:08x}", sum_); }

 private:
  uLong sum_ = 0;
};

void read_entry(const LineReader& reader, std::string_view line, Archive::Entries& entries) {
  const std::string name(take_token(line));
  const std::string_view kind = take_token(line);
  if (kind == "text") {
    std::string text;
    for (std::string_view word; !(word = take_token(line)).empty();) (text += text.empty() ? "" : " ") += word;
    return void(entries[name] = std::move(text));
  }
  if (kind != "numbers") reader.refuse("the file is damaged: '{}' is no kind of entry", excerpt(kind));
  auto* const numbers =
      std::get_if<std::vector<double>>(&entries.try_emplace(name, std::vector<double>()).first->second);
  if (numbers == nullptr) reader.refuse("the file is damaged: '{}' has text and numbers", excerpt(name));
  for (std::string_view word; !(word = take_token(line)).empty();) {
    const std::optional<double> number = parse_double(word);
    if (!number) reader.refuse("the file is damaged: '{}' is no number", excerpt(word));
    numbers->push_back(*number);
  }
}

}  // namespace

void write_run_file(const std::string& path, const Archive& archive) {
  std::string content;
  Checksum checksum;
  const auto put = [&](std::string line) {
    std::replace_if(
        line.begin(), line.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
    checksum.add(line);
    (content += line) += '\n';
  };
  put(fmt::format("{} {}", kSignature, kVersion));
  for (const auto& [name, value] : archive.entries()) {
    if (const auto* text = std::get_if<std::string>(&value)) {
      put(fmt::format("{} text {}", name, to_utf8(*text)));
      continue;
    }
    ConstVector rest = std::get<std::vector<double>>(value);
    do {
      const size_t count = std::min(rest.size(), kNumbersInLine);
      put(fmt::format("{} numbers {}", name, fmt::join(rest.first(count), " ")));
      rest = rest.subspan(count);
    } while (!rest.empty());
  }
  write_file(path, content + fmt::format("end {}\n", checksum.text()));
}

Archive read_run_file(const std::string& path) {
  LineReader reader(path);
  Archive::Entries entries;
  Checksum checksum;
  bool begun = false;
  bool ended = false;
  for (std::string_view line; reader.next(line);) {
    std::string_view rest = line;
    const std::string_view first = take_token(rest);
    if (first.empty()) continue;
    if (ended) reader.refuse("the file is damaged: there is more after its end");
    if (!std::exchange(begun, true)) {
      if (first != kSignature) reader.refuse("this is no saved run, which begins with '{}'", kSignature);
      const int64_t version = reader.whole_number(take_token(rest), "the version");
      if (version < 1 || version > kVersion)
        reader.refuse("the run has version {}, and this library reads versions 1 to {}", version, kVersion);
    } else if (first == "end") {
      if (take_token(rest) != checksum.text()) reader.refuse("the file is damaged: its checksum does not match");
      ended = true;
    } else {
      read_entry(reader, line, entries);
    }
    checksum.add(line);
  }
  if (!ended) reader.refuse("the file is cut off: its last line is missing");
  return {std::move(entries), reader.name()};
}

}  // namespace thw
