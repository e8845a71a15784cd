#include "io/ampl/nl_file.hpp"

#include <filesystem>

#include "io/ampl/nl_model.hpp"
#include "io/text/byte_source.hpp"
#include "io/text/limits.hpp"

namespace thw::ampl {
namespace {

std::string read_bytes(const Place& file, const std::string& path) {
  ByteSource source(path, std::nullopt);
  std::string content;
  while (source.append_to(content)) {
    if (content.size() > limits::kDocumentBytes)
      file.refuse("the file is longer than {} bytes", limits::kDocumentBytes);
  }
  if (!source.fault().empty()) file.refuse("after {} bytes, {}", content.size(), source.fault());
  return content;
}

// Returns the first `count` lines of the file with the same stem and this extension. A file that is absent or too short
// belongs to another model, and gives no names.
std::vector<std::string> read_names(std::filesystem::path path, std::string_view extension, size_t count) {
  if (path.extension() == ".gz") path.replace_extension();
  std::error_code absent;
  if (path.extension() != ".nl" || !std::filesystem::is_regular_file(path.replace_extension(extension), absent))
    return {};
  Document document(path);
  std::vector<std::string> names;
  for (std::string_view line; names.size() < count && document.next(line);) names.emplace_back(trimmed(line));
  return names.size() == count ? names : std::vector<std::string>();
}

}  // namespace

Problem read_nl(const std::string& path, Warnings& warnings) {
  const Place file(path);
  NlModel model = parse_nl(file, read_bytes(file, path), warnings);
  model.program.variable_names = read_names(path, ".col", model.program.variables());
  model.program.row_names = read_names(path, ".row", model.program.rows());
  return to_problem(file, std::move(model));
}

Problem read_nl(const Document& document, Warnings& warnings) {
  return to_problem(document, parse_nl(document, document.text(), warnings));
}

}  // namespace thw::ampl
