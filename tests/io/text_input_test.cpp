// Every reader takes a file in each form that it may be saved in.
#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <thread>

#include "fuzz/readers.hpp"
#include "support/linear_models.hpp"

namespace testing_support::text_input_test {

using namespace thalweg;

std::string replaced(std::string text, const std::string& part, const std::string& by) {
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += by.size())
    text.replace(at, part.size(), by);
  return text;
}

// The samples keep to these letters outside ASCII.
std::string in_latin1(const std::string& text) { return replaced(replaced(text, "ö", "\xF6"), "ß", "\xDF"); }

std::string in_utf16(const std::string& text, bool big) {
  std::string bytes;
  for (const char c : in_latin1(text)) bytes += {big ? '\0' : c, big ? c : '\0'};
  return bytes;
}

std::string gzipped(const std::string& text) {
  const TemporaryFile file("", "packed.gz");
  write_file(file.path(), text);
  return file.content();
}

std::vector<std::pair<const char*, std::string>> forms_of(const std::string& text) {
  const std::string windows = replaced(text, "\n", "\r\n");
  return {{"BOM", "\xEF\xBB\xBF" + text},
          {"UTF-16 LE", "\xFF\xFE" + in_utf16(windows, false)},
          {"UTF-16 BE", "\xFE\xFF" + in_utf16(text, true)},
          {"UTF-16 without a mark", in_utf16(text, false)},
          {"Windows-1252", in_latin1(windows)},
          {"CRLF", windows},
          {"CR", replaced(text, "\n", "\r")},
          {"tabs", replaced(text, " ", "\t")},
          {"blank lines", replaced(text, "\n", "\n\n \n")},
          {"trailing blanks", replaced(text, "\n", " \t \n")},
          {"no last line end", text.substr(0, text.size() - 1)},
          {"gzip", gzipped(text)},
          {"gzip in two members, padded", gzipped(text.substr(0, 9)) + gzipped(text.substr(9)) + std::string(7, '\0')}};
}

// The text comes a byte at a time.
std::string read_from_standard_input(const Reader& reader, const std::string& text) {
  std::array<int, 2> ends{};
  EXPECT_EQ(pipe2(ends.data(), O_DIRECT), 0);
  const int usual = dup(STDIN_FILENO);
  dup2(ends[0], STDIN_FILENO);
  const std::jthread writer([&] {
    for (const char c : text) EXPECT_EQ(write(ends[1], &c, 1), 1);
    close(ends[1]);
  });
  std::string found = reader.read("-");
  dup2(usual, STDIN_FILENO);
  close(usual);
  close(ends[0]);
  return found;
}

TEST(TextInput, EveryFormGivesWhatTheCleanFileGives) {
  for (const Reader& reader : readers()) {
    const std::string clean = reader.read(sample_of(reader));
    for (const auto& [form, text] : forms_of(read_file(sample_of(reader)))) {
      SCOPED_TRACE(reader.name + ", " + form);
      EXPECT_EQ(reader.read(TemporaryFile(text, "große Datei.TXT").path()), clean);
      // That reader looks at the file twice, to choose its model.
      if (reader.name == "solution") continue;
      EXPECT_EQ(read_from_standard_input(reader, text), clean);
    }
  }
}

TEST(TextInput, KeywordsMayHaveAnyCase) {
  for (const Reader& reader : readers()) {
    if (reader.exercise == nullptr && reader.name != "matrix-market") continue;
    const auto in_case = [](std::string text, int (*change)(int)) {
      for (char& c : text) c = static_cast<char>(change(static_cast<unsigned char>(c)));
      return text;
    };
    for (const auto change : {toupper, tolower}) {
      const TemporaryFile changed(in_case(read_file(sample_of(reader)), change));
      EXPECT_EQ(in_case(reader.read(changed.path()), change), in_case(reader.read(sample_of(reader)), change));
    }
  }
}

TEST(TextInput, TheColumnsOfFixedMpsAreBytesOrCharacters) {
  const std::string by_characters =
      "ROWS\n N  cost\n L  größe ab\nCOLUMNS\n    öl 1      cost               1.5   größe ab            2\nENDATA\n";
  const std::string by_bytes = "ROWS\n N  cost\n L  größ a\nCOLUMNS\n    öööö      cost               1.5\nENDATA\n";
  for (const std::string& text : {by_characters, in_latin1(by_characters), in_utf16(by_characters, false)}) {
    const Program model = model_from(text);
    EXPECT_EQ(names_of(model), (Texts{"", "cost", "öl 1", "größe ab"}));
    EXPECT_EQ(entries_of(model), Doubles{2});
  }
  EXPECT_EQ(model_from(replaced(by_bytes, "ö      ", "ö  "), "fixed-mps").cost(), Doubles{1.5});
}

TEST(TextInput, AFixedMpsNameIsCutBetweenCharacters) {
  Program model = model_from(kMixText);
  model.set_variable_name(0, "aöööö");
  const TemporaryFile file("");
  model.write(file.path(), "fixed-mps");
  EXPECT_EQ(Program::read(file.path()).variable_name(0), "aööö");
  EXPECT_TRUE(refused([&] { model.set_variable_name(0, "\xF6"); }, "not UTF-8"));
}

TEST(TextInput, WindowsCharactersAndMessages) {
  EXPECT_EQ(read_file(TemporaryFile("\x80 \x93\x81\xC3 \xC0\xAF é").path()), "€ “\u0081Ã À¯ é\n");
  EXPECT_TRUE(refused([] { Dataset::read_csv(TemporaryFile("H\xF6he,y\n1,2\n,3\n").path()); },
                      "line 3: column 'Höhe' is empty"));
}

TEST(TextInput, SaysWhatAFileIsIfItIsNoText) {
  const std::pair<std::string, const char*> cases[] = {
      {"BZh91AY&SY", "bzip2"},
      {"PK\x03\x04....", "workbook"},
      {std::string("1 1:2\n1 \0:2\n", 12), "line 2: there is a zero byte"},
      {gzipped("1 1:2\n") + "more", "damaged"}};
  for (const auto& one : cases)
    EXPECT_TRUE(refused([&] { Dataset::read_libsvm(TemporaryFile(one.first).path()); }, one.second));
}

TEST(Corpus, EveryInputIsReadOrRefused) {
  for (const Reader& reader : readers()) {
    for (const auto& file : std::filesystem::directory_iterator(corpus_of(reader)))
      EXPECT_NO_THROW(put_through(reader, file.path())) << file.path();
  }
}

}  // namespace testing_support::text_input_test
