#pragma once

#include <string>
#include <string_view>

namespace thw {

// Replaces the file at `path` by `content`, gzipped if the name ends in ".gz". The new file is written under a
// temporary name, flushed and renamed, so a failure or a kill leaves the old one whole. A symbolic link is followed,
// and a device or pipe is written to as it is.
void write_file(const std::string& path, std::string_view content);

}  // namespace thw
