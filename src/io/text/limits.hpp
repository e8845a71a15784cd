// These limits bound the resources that a file may demand of a reader. docs/formats.md states them.
#pragma once

#include "base/types.hpp"

namespace thw::limits {

inline constexpr size_t kLineBytes = size_t{1} << 28;

// This is the largest size of a file that is held in memory whole.
inline constexpr size_t kDocumentBytes = size_t{1} << 34;

// Gzipped data may expand to the first of these, plus the second for each compressed byte. Models and samples compress
// 3 to 30 times, and a run of one byte 1,030 times.
inline constexpr size_t kUnpackedBytes = size_t{1} << 28;
inline constexpr size_t kUnpackedBytesPerByte = 200;

// Rows and columns cost memory even when they are empty, so a file may declare only this many more than it can fill.
inline constexpr int64_t kEmptyLines = int64_t{1} << 24;

// This is five times the width of the widest public data set. A model has a weight for every column, so one stray index
// could otherwise claim all memory.
inline constexpr int64_t kFeatures = int64_t{1} << 28;

inline constexpr size_t kTableColumns = size_t{1} << 21;

}  // namespace thw::limits
