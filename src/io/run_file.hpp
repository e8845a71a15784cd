// These read and write the file of a saved run, which docs/formats.md describes.
#pragma once

#include "base/archive.hpp"

namespace thw {

void write_run_file(const std::string& path, const Archive& archive);
Archive read_run_file(const std::string& path);

}  // namespace thw
