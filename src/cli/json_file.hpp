// These write JSON as text, and read it from a file.
#pragma once

#include <exception>
#include <nlohmann/json_fwd.hpp>
#include <string>

namespace thalweg::cli {

using Json = nlohmann::ordered_json;

// A line ends before its first comma past `line_bytes`, by default well short of the longest that can be read. Bytes
// that are not UTF-8, as a file name may have, are replaced.
std::string json_text(const Json& json, size_t line_bytes = size_t{1} << 26);

// Returns whether the first character other than white space is '{'. A pipe is not examined, since it can be read only
// once.
bool holds_json_object(const std::string& path);

// The members of the result are sorted by name, so that many of them do not take quadratic time. It throws the JSON
// library's errors, and std::invalid_argument for a text that is nested too deep.
nlohmann::json read_json(const std::string& path);

// Returns the message of an error of the JSON library, without its code.
std::string cause_of(const std::exception& error);

}  // namespace thalweg::cli
