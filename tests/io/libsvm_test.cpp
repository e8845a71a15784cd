// LIBSVM text, and the text input and file output under every format.
#include <charconv>
#include <clocale>
#include <filesystem>

#include "support/support.hpp"

namespace testing_support::libsvm_test {

using namespace thalweg;

Dataset read(std::string_view content, int first_index = 1) {
  return Dataset::read_libsvm(TemporaryFile(content).path(), first_index);
}

void expect_sample(const Dataset& data) {
  EXPECT_EQ(data.labels(), (Doubles{1, -1, 2}));
  EXPECT_EQ(data.features().to_dense(Layout::row_major), (Doubles{1.5, 0, -2, 0, 0, 0, 0, 4, 0}));
}

constexpr std::string_view kSample = "+1 1:1.5 3:-2\n-1\n2 2:4\n";

std::string utf16(std::u16string_view text, bool big) {
  std::string bytes;
  for (const char16_t unit : text)
    bytes += {static_cast<char>(big ? unit >> 8 : unit), static_cast<char>(big ? unit : unit >> 8)};
  return bytes;
}

std::string gzipped(std::string_view text) {
  const TemporaryFile file("", "packed.gz");
  write_file(file.path(), text);
  return file.content();
}

TEST(Libsvm, RoundsEveryNumberCorrectly) {
  Random random(5);
  std::string text;
  Doubles expected;
  for (int k = 0; k < 20'000; ++k) {
    std::string number = k % 2 == 0 ? "-" : "";
    const size_t digits = 1 + random.below(24);
    const size_t point = random.below(digits + 2);
    for (size_t i = 0; i < digits; ++i) number += (i == point ? "." : "") + std::to_string(random.below(10));
    if (point == digits) number += '.';
    if (k % 7 == 0) number += "e-" + std::to_string(random.below(290));
    std::from_chars(number.data(), number.data() + number.size(), expected.emplace_back());
    text.append(number).append(" 1:").append(number).append("\n");
  }
  const Dataset data = read(text);
  EXPECT_EQ(data.labels(), expected);
  EXPECT_EQ(data.features().to_dense(Layout::row_major), expected);
}

TEST(Libsvm, ReadsTheFormsThatFilesComeIn) {
  expect_sample(read(kSample));
  expect_sample(read("# title\n1 qid:7 3:-2e0\t1:+1.5 # note\n\n  -1 \n2.0 2:4"));
  expect_sample(
      read("\xEF\xBB\xBF"
           "1 1:1.5 3:-2\r\n-1\r\n2 2:4\r\n"));
  expect_sample(read("1 1:1.5 3:-2\r-1\r2 2:4\r"));
  expect_sample(read("1 0:1.5 2:-2\n-1\n2 1:4\n", 0));
  expect_sample(read(gzipped(kSample)));
  for (const bool big : {false, true}) {
    expect_sample(read(utf16(u"\uFEFF1 1:1.5 3:-2 # \u00e9 \U0001F600\r\n-1\r\n2 2:4", big)));
    expect_sample(read(utf16(u"1 1:1.5 3:-2\n-1\n2 2:4\n", big)));
  }
}

TEST(Libsvm, RefusesByLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1 0:1", "line 2: feature index 0 is below 1; if the file counts from 0"},
      {"1 2:1 1:1 2:3", "line 2: feature index 2 is given twice"},
      {"1 1:", "line 2: a feature's value is missing"},
      {"1 1:2 3", "line 2: '3' is not of the form index:value"},
      {"1 1:1e", "line 2: a feature's value is '1e'"},
      {"1 1:nan", "not a finite number"},
      {"1 1:1,5", "use a decimal point"},
      {"1 1.5:1", "not a whole number"},
      {"1 4000000000:1", "past the limit"},
      {"2:1 3:1", "line 2: the label is missing"},
      {"spam 1:1", "line 2: the label is 'spam'"},
  };
  for (const auto& refusal : cases) EXPECT_TRUE(refused([&] { read("1 1:1\r\n" + refusal.first); }, refusal.second));
  EXPECT_TRUE(refused([] { read(""); }, "no samples"));
  EXPECT_TRUE(refused([] { Dataset::read_libsvm(TemporaryFile("").folder() + "/absent"); }, "No such file"));
  EXPECT_TRUE(refused([] { Dataset::read_libsvm(TemporaryFile("").folder()); }, "Is a directory"));
}

TEST(Libsvm, LongFilesCrossBlocksAndACutOneIsRefused) {
  std::string text;
  for (int i = 0; i < 60'000; ++i) text += "1 " + std::to_string(1 + i % 977) + ":1\r\n";
  text += "-1";
  for (int i = 1; i <= 120'000; ++i) text += " " + std::to_string(i) + ":2";
  EXPECT_EQ(read(text).features().nonzeros(), 180'000);
  EXPECT_TRUE(refused([&] { read(text + "\r\nx"); }, "line 60002:"));
  const std::string packed = gzipped(text);
  EXPECT_EQ(read(packed).labels().size(), 60'001);
  EXPECT_TRUE(
      refused([&] { read(packed.substr(0, packed.size() / 2)); }, "line 60001: the compressed data is cut off"));
}

TEST(Libsvm, ADecimalCommaLocaleChangesNothing) {
  if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) GTEST_SKIP() << "ctest builds the locale that this needs";
  expect_sample(read(kSample));
  EXPECT_EQ(Solver().set("tolerance", "1.5").get_double("tolerance"), 1.5);
  EXPECT_TRUE(refused([] { Solver().set("tolerance", -1.5); }, "-1.5"));
  std::setlocale(LC_ALL, "C");
}

TEST(FileWriter, ReplacesThroughALinkAndLeavesNothingBehind) {
  const TemporaryFile file("old");
  const std::string link = file.folder() + "/link";
  std::filesystem::create_symlink(file.path(), link);
  write_file(link, "new");
  EXPECT_EQ(file.content(), "new");
  EXPECT_TRUE(std::filesystem::is_symlink(link));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(file.folder()), {}), 2);
  EXPECT_TRUE(refused([&] { write_file(file.folder() + "/absent/file", ""); }, "cannot write"));
}

}  // namespace testing_support::libsvm_test
