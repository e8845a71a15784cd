// Every parser of the library and the program, behind one signature.
#pragma once

#include <string>
#include <vector>

namespace testing_support {

struct Reader {
  std::string name;
  // All that was read, as text. It throws what the parser throws.
  std::string (*read)(const std::string& path);
  // Goes on to use what was read, and throws std::logic_error if that breaks a promise. May be null.
  void (*exercise)(const std::string& path) = nullptr;
};

const std::vector<Reader>& readers();

// The folder with a reader's inputs, and its clean one, which has letters outside ASCII where the format allows them.
std::string corpus_of(const Reader& reader);
std::string sample_of(const Reader& reader);

// Returns if the file is read or refused, and throws if the library blames itself or breaks a promise.
void put_through(const Reader& reader, const std::string& path);

}  // namespace testing_support
