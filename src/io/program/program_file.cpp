#include "io/program/program_file.hpp"

#include "base/names.hpp"
#include "io/file_writer.hpp"
#include "io/line_reader.hpp"
#include "io/program/lp.hpp"
#include "io/program/mps.hpp"

namespace thw {
namespace {

constexpr std::string_view kFormats[] = {"mps", "fixed-mps", "free-mps", "lp"};

// Empty if neither `format` nor the extension tells.
std::string_view chosen_format(std::string_view path, std::string_view format) {
  if (!format.empty()) {
    if (std::count(std::begin(kFormats), std::end(kFormats), format) == 0)
      fail_unknown_name("format", format, kFormats);
    return format;
  }
  const auto extension = [&] { return path.substr(std::min(path.rfind('.'), path.size())); };
  if (is_word(extension(), ".gz")) path.remove_suffix(3);
  if (is_any_word(extension(), {".mps", ".qps"})) return "mps";
  return is_word(extension(), ".lp") ? "lp" : "";
}

std::string_view format_of_content(Document& document) {
  std::string_view word;
  for (std::string_view line; (word.empty() || word[0] == '*') && document.next(line);) word = take_token(line);
  const bool is_lp = word.starts_with('\\') || is_any_word(word.substr(0, 3), {"min", "max"});
  if (!is_lp && !is_any_word(word, {"name", "rows", "objsense", "objsens", "objname"}))
    document.refuse(
        "this is neither MPS, which starts with NAME or ROWS, nor LP, which starts with Minimize or Maximize");
  document.rewind();
  return is_lp ? "lp" : "mps";
}

MpsLayout layout_of(std::string_view format) {
  if (format == "mps") return MpsLayout::kEither;
  return format == "fixed-mps" ? MpsLayout::kFixed : MpsLayout::kFree;
}

}  // namespace

Program read_program(const std::string& path, std::string_view format, Warnings& warnings) {
  format = chosen_format(path, format);
  Document document(path);
  if (format.empty()) format = format_of_content(document);
  Program program = format == "lp" ? read_lp(document) : read_mps(document, layout_of(format));
  warnings = document.warnings();
  return program;
}

void write_program(const Program& program, const std::string& path, std::string_view format, Warnings& warnings) {
  format = chosen_format(path, format);
  require(!format.empty(), "{} ends in none of .mps, .qps and .lp, so a format must be given", path);
  write_file(path, format == "lp" ? lp_text(program, warnings) : mps_text(program, layout_of(format), warnings));
}

}  // namespace thw
