// JSON as text, and from a file.
#pragma once

#include <exception>
#include <nlohmann/json_fwd.hpp>
#include <string>

namespace thalweg::cli {

using Json = nlohmann::ordered_json;

// A line ends before its first comma past `line_bytes`, by default well short of the longest that can be read. Bytes
// that are not UTF-8, as a file name may have, are replaced.
std::string json_text(const Json& json, size_t line_bytes = size_t{1} << 26);

// Whether the first character other than white space is '{'. A pipe is not looked into, since it can be read only once.
bool holds_json_object(const std::string& path);

// Its members are sorted by name, so that many of them do not take quadratic time. Throws the JSON library's errors,
// and std::invalid_argument for a text that is nested too deep.
nlohmann::json read_json(const std::string& path);

// What an error of the JSON library says, without its code.
std::string cause_of(const std::exception& error);

}  // namespace thalweg::cli
