// Tables of samples as spreadsheets and statistics programs save them.
#include <thalweg/cpp/dataset.hpp>

#include "support/support.hpp"

namespace testing_support::csv_test {

using thalweg::Dataset;
using Names = std::vector<std::string>;

Dataset read(const std::string& text, const std::optional<std::string>& label = {}, const Names& features = {}) {
  return Dataset::read_csv(TemporaryFile(text).path(), label, features);
}

Doubles cells(const Dataset& data) { return data.features().to_dense(thalweg::Layout::row_major); }

TEST(Csv, EveryWayToSaveATableGivesTheSameSamples) {
  for (const char* text :
       {"a,b,y\n1.5,0,3\n-2,4,5\n", "\uFEFFa,b,y\r\n1.5,0,3\r\n\r\n-2,4,5", "a;b;y\n1,5;0;3\n-2;4;5\n",
        "a\tb\ty\n1,5\t0\t3\n-2\t4\t5\n", "sep=|\na|b|y\n1.5|0|3\n-2|4|5\n", " a , b , y \n 1.5 , 0 , 3\t\n-2,4,5\n",
        "\"a\",\"b\",\"y\"\n\"1,5\",\"0\",\"3\"\n-2,4,5\n", "Yields, by plot; 2020,,\n,,\na,b,y\n1.5,0,3\n-2,4,5\n,,\n",
        "a,,b,y\n1.5,,0,3\n\u22122,,4,5\n", "Yields;;\na;b;y\n1,5;0;3\n-2;4;5\n",
        "# made by hand\na,b,y,\n1.5,0,3,\n-2,4,5,\n", "\"\",a,b,y\nfirst,1.5,0,3\nsecond,-2,4,5\n"}) {
    SCOPED_TRACE(text);
    const Dataset data = read(text);
    EXPECT_EQ(cells(data), (Doubles{1.5, 0, -2, 4}));
    EXPECT_EQ(data.labels(), (Doubles{3, 5}));
    EXPECT_EQ(data.names("features"), (Names{"a", "b"}));
    EXPECT_EQ(data.names("label"), Names{"y"});
  }
}

TEST(Csv, TheLabelGoesByNameBeforeNumber) {
  EXPECT_EQ(read("x,1,y\n7,8,9\n", "x").labels(), Doubles{7});
  EXPECT_EQ(read("x,1,y\n7,8,9\n", "1").labels(), Doubles{8});
  EXPECT_EQ(read("x,1,y\n7,8,9\n", "3").labels(), Doubles{9});
  EXPECT_EQ(cells(read("7,8,9\n4,5,6\n", "2")), (Doubles{7, 9, 4, 6}));
}

TEST(Csv, TextLabelsAreClassesInSortedOrder) {
  for (const char* header : {"", "size,kind\n"}) {
    const Dataset data = read(header + std::string("1,pear\n2,\"say \"\"fig\"\",\nplease\"\n3,apple\n4,pear\n"));
    EXPECT_EQ(data.labels(), (Doubles{1, 2, 0, 1}));
    EXPECT_EQ(data.names("classes"), (Names{"apple", "pear", "say \"fig\",\nplease"}));
  }
}

TEST(Csv, NamedFeaturesAreTakenInTheirOrderAndNeedNoLabel) {
  const Dataset data = read("id,b,a\nx7,1,2\n", "y", {"a", "b"});
  EXPECT_EQ(cells(data), (Doubles{2, 1}));
  EXPECT_TRUE(data.labels().empty());
  EXPECT_EQ(cells(read("1,2\n", "y", {"a", "b"})), (Doubles{1, 2}));
  EXPECT_TRUE(refused([] { read("b,c\n1,2\n", "y", {"a", "b"}); }, "no column 'a'"));
  EXPECT_EQ(read("id,b,a\nx7,1,2\n", "2", {"a"}).labels(), Doubles{1});
  EXPECT_TRUE(read("id,b,a\nx7,1,2\n", "3", {"a"}).labels().empty());
}

TEST(Csv, FaultsAreRefusedWithLineAndCause) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "no samples"},
           {"a,y\n", "no samples"},
           {"a,y\n1,2\n,3\n", "line 3: column 'a' is empty"},
           {"a,y\n1,2\n4,\n", "line 3: column 'y' is empty"},
           {"a,y\n1,2\nNA,3\n", "line 3: 'NA' in column 'a' is not a finite"},
           {"a,y\n1,2\nnan,3\n", "line 3: 'nan'"},
           {"a,b,y\n1,2,3\n4,5\n6,7,8\n", "line 3: there are 2 cells"},
           {"a,y\n1,2\n1,5,3\n1,2\n", "line 3: there are 3 cells"},
           {"a,y\n1,2\n\"1,234\",3\n", "line 3: '1,234' in column 'a' may have"},
           {"a;y\n1,5;2\n1.234;3\n", "line 3: '1.234' in column 'a' has another decimal mark"},
           {"a,y\n1,\"yes\n2,no\n", "line 2: a quote is opened"},
           {"a,y\n1,yes\n2,0\n", "line 3: '0' in column 'y' is a number"},
           {"a,a,y\n1,2,3\n", "both named 'a'"}}) {
    const std::string& content = text;
    EXPECT_TRUE(refused([&] { read(content); }, cause)) << text;
  }
  EXPECT_TRUE(refused([] { read("a,y\n1,2\n", "z"); }, "no column 'z' for the label"));
}

}  // namespace testing_support::csv_test
