#include "cli/json_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <thalweg/cpp/common.hpp>

namespace thalweg::cli {
namespace {

constexpr int kDeepestNesting = 16;

// Calls visit(position) for each character outside the strings.
template <class Visit>
void for_each_outside_strings(std::string_view text, const Visit& visit) {
  bool inside = false;
  for (size_t k = 0; k < text.size(); ++k) {
    inside = inside != (text[k] == '"');
    if (!inside) visit(k);
    if (inside && text[k] == '\\') ++k;
  }
}

}  // namespace

std::string json_text(const Json& json, size_t line_bytes) {
  std::string text = json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
  if (text.size() <= line_bytes) return text;
  std::string broken;
  size_t begin = 0;
  for_each_outside_strings(text, [&](size_t k) {
    if (text[k] != ',' || k - begin < line_bytes) return;
    broken.append(text, begin, k - begin).push_back('\n');
    begin = k;
  });
  return broken.append(text, begin);
}

bool holds_json_object(const std::string& path) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(path, missing)) return false;
  const thw_text_fn keep_first = [](void* first, std::int64_t size, const char* text) -> std::int32_t {
    const std::string_view line(text, static_cast<size_t>(size));
    const size_t at = line.find_first_not_of(" \t");
    if (at == std::string_view::npos) return 0;
    *static_cast<char*>(first) = line[at];
    return 1;
  };
  char first = 0;
  return thw_file_read(path.c_str(), keep_first, &first) == THW_OK && first == '{';
}

nlohmann::json read_json(const std::string& path) {
  const std::string text = read_file(path);
  std::int64_t depth = 0;
  for_each_outside_strings(text, [&](size_t k) {
    depth += text[k] == '[' || text[k] == '{' ? 1 : text[k] == ']' || text[k] == '}' ? -1 : 0;
    if (depth > kDeepestNesting)
      throw std::invalid_argument(fmt::format("it is nested more than {} deep", kDeepestNesting));
  });
  return nlohmann::json::parse(text);
}

std::string cause_of(const std::exception& error) {
  constexpr size_t kLongestCause = 200;
  std::string_view text = error.what();
  if (text.starts_with("[json.")) text.remove_prefix(text.find("] ") + 2);
  return std::string(text.substr(0, kLongestCause));
}

}  // namespace thalweg::cli
