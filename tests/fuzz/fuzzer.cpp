// libFuzzer's entry. THALWEG_READER names the reader; run.sh sets it.
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>

#include "fuzz/readers.hpp"
#include "io/text/words.hpp"

namespace testing_support {
namespace {

const Reader& chosen_reader() {
  const char* const name = std::getenv("THALWEG_READER");
  for (const Reader& reader : readers()) {
    if (name != nullptr && reader.name == name) return reader;
  }
  throw std::invalid_argument("THALWEG_READER must name a folder of tests/fuzz/corpus");
}

// Few changes to a saved run would get past its checksum, so that is made to fit.
std::string with_checksum(std::string_view text) {
  text = text.substr(0, text.rfind("\nend ") + 1);
  std::string words(text);
  std::replace(words.begin(), words.end(), '\n', ' ');
  uLong sum = 0;
  for (std::string_view rest = words, word; !(word = thw::take_token(rest)).empty();)
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(word.data()), word.size() + 1);
  return fmt::format("{}end {:08x}\n", text, sum);
}

}  // namespace
}  // namespace testing_support

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace testing_support;
  static const Reader& reader = chosen_reader();
  static const int file = memfd_create("input", 0);
  std::string input(data, data + size);
  if (reader.name == "run" && input.find("\nend ") != std::string::npos) input = with_checksum(input);
  if (ftruncate(file, 0) != 0 || pwrite(file, input.data(), input.size(), 0) != std::ssize(input))
    throw std::runtime_error("cannot hold the input in a file");
  put_through(reader, fmt::format("/proc/self/fd/{}", file));
  return 0;
}
