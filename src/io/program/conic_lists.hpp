// The lists of a solution file that belong to cones and matrix inequalities. Those have no names, so a line holds
// indices and a value: the cone and its row, or the inequality and the row and column in its upper triangle.
#pragma once

#include "io/text/document.hpp"
#include "model/program/program.hpp"

namespace thw {

enum class ConicList { kCones, kMatrices };

// `all` has Program::multiplier_count() entries. The text starts with the length of the list, and is empty if that is
// 0.
std::string conic_list_text(const Program& program, ConicList list, ConstVector all);
void read_conic_list(Document& document, const Program& program, ConicList list, std::string_view stated_length,
                     Vector all);

}  // namespace thw
