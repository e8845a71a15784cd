// A LIBSVM file that is read in parts.
#include "distributed/threads.hpp"

namespace testing_support::reading_test {

using namespace thalweg;

Doubles labels_in_parts(const std::string& path, int size, int64_t columns) {
  std::vector<Doubles> parts(size);
  on_processes(size, [&](const Communicator& all, int rank) {
    const Dataset data = all.read_libsvm_part(path);
    EXPECT_EQ(data.features().cols(), columns);
    parts[rank] = data.labels();
  });
  Doubles labels;
  for (const Doubles& part : parts) labels.insert(labels.end(), part.begin(), part.end());
  return labels;
}

TEST(LibsvmParts, HoldEachLineOnceWhereverTheCutsFall) {
  const TemporaryFile file(
      "\xEF\xBB\xBF"
      "1 1:2\r\n2 9:1\r\n\n# no\r3\r4 2:1 3:1\n5");
  for (const int size : {1, 2, 3, 5, 7, 45}) EXPECT_EQ(labels_in_parts(file.path(), size, 9), (Doubles{1, 2, 3, 4, 5}));
}

TEST(LibsvmParts, OfAGzippedFileTakeTurns) {
  const TemporaryFile file("", "data.gz");
  write_file(file.path(), "1 1:1\n2 4:1\n3\n4\n5\n");
  EXPECT_EQ(labels_in_parts(file.path(), 2, 4), (Doubles{1, 3, 5, 2, 4}));
}

TEST(LibsvmParts, NameTheFirstBadLineOfTheWhole) {
  const TemporaryFile bad("1 1:1\r\n\r\n1 1:1\r\n1 1:1\r\n1 1:x\r\n1 1:1\r\n1 0:1\r\n");
  const TemporaryFile empty("# nothing\n");
  for (const int size : {2, 3, 8}) {
    on_processes(size, [&](const Communicator& all, int) {
      EXPECT_TRUE(refused([&] { all.read_libsvm_part(bad.path()); }, "line 5: a feature's value is 'x'"));
      EXPECT_TRUE(refused([&] { all.read_libsvm_part(empty.path()); }, "there are no samples"));
      EXPECT_TRUE(refused([&] { all.read_libsvm_part("-"); }, "need a regular file"));
      EXPECT_TRUE(refused([&] { all.read_libsvm_part(bad.path() + "x"); }, "cannot open"));
    });
  }
}

}  // namespace testing_support::reading_test
