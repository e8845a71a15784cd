// The rate at which LIBSVM text is read: reading FILE...
#include <fmt/format.h>

#include <filesystem>
#include <thalweg/cpp/dataset.hpp>

#include "timing.hpp"

int main(int argc, char** argv) {
  for (const std::string path : std::span(argv, static_cast<size_t>(argc)).subspan(1)) {
    const auto read = [&] { return bench::seconds_of([&] { thalweg::Dataset::read_libsvm(path); }); };
    const double megabytes = static_cast<double>(std::filesystem::file_size(path)) / 1e6;
    fmt::print("{}: {:.1f} MB at {:.0f} MB/s\n", path, megabytes, megabytes / bench::medians_in_turn(7, {read})[0]);
  }
}
