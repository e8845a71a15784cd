#include "io/program/program_file.hpp"

#include "base/names.hpp"
#include "base/numbers.hpp"
#include "io/ampl/nl_file.hpp"
#include "io/file_writer.hpp"
#include "io/program/formats.hpp"

namespace thw {
namespace {

constexpr std::string_view kFormats[] = {"mps", "fixed-mps", "free-mps", "lp", "cbf", "sdpa", "nl"};

// Returns an empty string if neither `format` nor the extension determines the format.
std::string_view chosen_format(std::string_view path, std::string_view format) {
  if (!format.empty()) {
    if (std::count(std::begin(kFormats), std::end(kFormats), format) == 0)
      fail_unknown_name("format", format, kFormats);
    return format;
  }
  const auto extension = [&] { return path.substr(std::min(path.rfind('.'), path.size())); };
  if (is_word(extension(), ".gz")) path.remove_suffix(3);
  if (is_any_word(extension(), {".mps", ".qps"})) return "mps";
  if (is_word(extension(), ".nl")) return "nl";
  if (is_word(extension(), ".cbf")) return "cbf";
  if (is_word(extension(), ".dat-s")) return "sdpa";
  return is_word(extension(), ".lp") ? "lp" : "";
}

std::string_view format_starting_with(std::string_view word, std::string_view rest) {
  if (word.starts_with('\\') || is_any_word(word.substr(0, 3), {"min", "max"})) return "lp";
  if (is_any_word(word, {"name", "rows", "objsense", "objsens", "objname"})) return "mps";
  if (is_word(word, "ver")) return "cbf";
  if (word.starts_with('g') && parse_integer(word.substr(1))) return "nl";
  // A label of LIBSVM text is a number too, but is followed by index:value.
  return parse_integer(word.substr(0, word.find('='))) && rest.find(':') == std::string_view::npos ? "sdpa" : "";
}

std::string_view format_of_content(Document& document) {
  std::string_view word;
  std::string_view rest;
  const auto is_remark = [&] { return word.empty() || word[0] == '*' || word[0] == '#' || word[0] == '"'; };
  while (is_remark() && document.next(rest)) word = take_token(rest);
  const std::string_view format = format_starting_with(word, rest);
  if (format.empty()) {
    document.refuse(
        "this is neither MPS, which starts with NAME or ROWS, nor LP (Minimize or Maximize), CBF (VER), SDPA (the "
        "number of variables) or .nl text (g)");
  }
  document.rewind();
  return format;
}

MpsLayout layout_of(std::string_view format) {
  if (format == "mps") return MpsLayout::kEither;
  return format == "fixed-mps" ? MpsLayout::kFixed : MpsLayout::kFree;
}

Program parse(Document& document, std::string_view format) {
  if (format == "cbf") return read_cbf(document);
  if (format == "sdpa") return read_sdpa(document);
  return format == "lp" ? read_lp(document) : read_mps(document, layout_of(format));
}

std::string text_of(const Program& program, std::string_view format, Warnings& warnings) {
  if (format == "cbf") return cbf_text(program, warnings);
  if (format == "sdpa") return sdpa_text(program, warnings);
  if (program.is_conic())
    fail(ErrorCode::kUnsupported, "{} cannot hold cones or matrix inequalities; CBF can",
         format == "lp" ? "LP" : "MPS");
  return format == "lp" ? lp_text(program, warnings) : mps_text(program, layout_of(format), warnings);
}

}  // namespace

Problem read_problem(const std::string& path, std::string_view format, Warnings& warnings) {
  format = chosen_format(path, format);
  if (format == "nl") return ampl::read_nl(path, warnings);
  Document document(path);
  if (format.empty()) format = format_of_content(document);
  if (format == "nl") return ampl::read_nl(document, warnings);
  Program program = parse(document, format);
  warnings = document.warnings();
  return Problem(std::move(program));
}

void write_program(const Program& program, const std::string& path, std::string_view format, Warnings& warnings) {
  format = chosen_format(path, format);
  require(!format.empty(), "{} ends in none of .mps, .qps, .lp, .cbf and .dat-s, so a format must be given", path);
  if (format == "nl") fail(ErrorCode::kUnsupported, "the .nl format can be read, but not written");
  write_file(path, text_of(program, format, warnings));
}

}  // namespace thw
