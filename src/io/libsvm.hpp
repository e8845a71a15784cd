// This reads LIBSVM text, in which each line is one sample: "label index:value index:value ...".
#pragma once

#include <string>

#include "base/communicator.hpp"
#include "model/dataset.hpp"

namespace thw {

// `first_index` is the index of the first column: 1, or 0 for zero-based files. It is never guessed.
Dataset read_libsvm(const std::string& path, int64_t first_index);

// All processes must call this together. Each gets its own samples, which may be none, with the columns of the whole
// file.
Dataset read_libsvm_part(const Communicator& communicator, const std::string& path, int64_t first_index);

}  // namespace thw
