// These present a result as text and as JSON.
#pragma once

#include <thalweg/cpp/result.hpp>

#include "cli/json_file.hpp"

namespace thalweg::cli {

// Converts every field and the observed rate; "a.b" becomes the member b of an object a. A number that is not finite
// becomes null. The multipliers of matrix inequalities, which grow with the square of the order, are left out.
Json to_json(const Result& result);

void print_row(std::string_view label, std::string_view text);
void print_summary(const Result& result);
// Prints the summary from what to_json gives.
void print_summary(const Json& result);

// Quotes text as a cell of a CSV file. What a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_text(std::string_view text);

inline constexpr size_t kPreviewLength = 8;

// Lists the first few values, and says how many more there are.
std::string preview(std::span<const double> values);

}  // namespace thalweg::cli
