// Cuts a text file into parts of whole lines and nearly equal length, without reading more than the lines at the cuts.
#pragma once

#include <optional>
#include <string>

#include "base/types.hpp"

namespace thw {

// Refuses all but a regular file, since several processes must each open it.
size_t size_of_shared_file(const std::string& path);

// Divides the file into `parts` equal ranges, and returns the bytes of the lines that begin in range `part`. There are
// none for a file that is gzipped or UTF-16, which can only be read from its start.
std::optional<Range> bytes_of_part(const std::string& path, size_t part, size_t parts);

}  // namespace thw
