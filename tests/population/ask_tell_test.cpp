// The ways to supply values, and saved runs.
#include <sys/wait.h>
#include <unistd.h>

#include "population/search_support.hpp"

namespace ask_tell_test {

using namespace testing_support;
using thalweg::Function;
using thalweg::Problem;
using thalweg::Result;
using thalweg::Solver;

void expect_same(const Result& actual, const Result& expected) {
  EXPECT_EQ(actual.x(), expected.x());
  EXPECT_EQ(actual.objective(), expected.objective());
  EXPECT_EQ(actual.evaluations(), expected.evaluations());
  EXPECT_EQ(actual.iterations(), expected.iterations());
  EXPECT_EQ(actual.message(), expected.message());
}

class Exchanges : public testing::TestWithParam<std::string> {
 protected:
  Exchanges() { solver.set("seed", 5).set("stagnation", 1500); }
  Solver solver{GetParam()};
  Problem plain = in_box(3, ripples);
  Problem external = in_box(Function::external(3));
  TemporaryFile file{""};
};

TEST_P(Exchanges, EveryWayGivesTheSameResult) {
  const auto together = [](In points, Out values) {
    for (size_t k = 0; k < values.size(); ++k) values[k] = ripples(points.subspan(3 * k, 3));
  };
  for (const std::int64_t budget : {333, 1'000'000}) {
    const Result expected = solver.set("max_evaluations", budget).set("threads", 3).solve(plain);
    expect_same(solver.solve(in_box(Function::from_population(3, together))), expected);
    expect_same(solver.solve(in_box(Function::thread_safe(3, [](In x) { return ripples(x); }))), expected);
    thalweg::Run run = solver.start(external);
    while (!answer(run, ripples).empty()) continue;
    expect_same(run.result(), expected);
  }
}

// Saves fall inside batches, between them, and into the polish and the poll.
TEST_P(Exchanges, ASavedRunGoesOnBitForBit) {
  const Result expected = solver.solve(plain);
  thalweg::Run run = solver.start(external);
  std::int64_t told = 0;
  for (Batch points; !(points = run.ask()).empty();) {
    run.tell({ripples(points[0])});
    const std::int64_t left = expected.evaluations() - ++told;
    if (told > 3 && told % (expected.evaluations() / 17) != 0 && (left > 100 || left % 7 != 1)) continue;
    run.save(file.path());
    run = Solver("auto").load(external, file.path());
  }
  expect_same(run.result(), expected);
}

TEST_P(Exchanges, AnotherProcessResumes) {
  const Result expected = solver.solve(plain);
  const pid_t child = fork();
  if (child == 0) {
    thalweg::Run run = solver.set("max_evaluations", expected.evaluations() / 2).start(plain);
    run.finish();
    run.save(file.path());
    _exit(0);
  }
  ASSERT_EQ(waitpid(child, nullptr, 0), child);
  thalweg::Run run = Solver("auto").load(plain, file.path());
  run.set("max_evaluations", 1'000'000).finish();
  expect_same(run.result(), expected);
}

INSTANTIATE_TEST_SUITE_P(All, Exchanges, testing::ValuesIn(search_methods()), method_label);

class SavedRun : public testing::Test {
 protected:
  SavedRun() {
    thalweg::Run run = Solver("cma-es").set("max_evaluations", 50).start(problem);
    run.finish();
    run.save(file.path());
  }
  testing::AssertionResult is_refused(const std::string& content, const std::string& part) const {
    return refused([&] { Solver("auto").load(problem, TemporaryFile(content).path()); }, part);
  }
  Problem problem = in_box(2, ripples);
  TemporaryFile file{""};
};

TEST_F(SavedRun, IsRefusedWhenDamaged) {
  const std::string whole = file.content();
  for (size_t place = 0; place + 1 < whole.size(); place += 13) {
    std::string changed = whole;
    changed[place] = changed[place] == '7' ? '8' : '7';
    EXPECT_TRUE(is_refused(changed, "")) << place;
    EXPECT_TRUE(is_refused(whole.substr(0, place), "")) << place;
  }
  EXPECT_TRUE(is_refused(whole.substr(0, whole.rfind("end ")), "cut off"));
  EXPECT_TRUE(is_refused("thalweg-run 3" + whole.substr(whole.find('\n')), "has version 3"));
  EXPECT_TRUE(is_refused("NAME\n", "no saved run"));
}

TEST_F(SavedRun, KeepsListsThatTakeSeveralLines) {
  const Problem wide = in_box(5000, ripples);
  Solver solver("annealing");
  thalweg::Run first = solver.set("max_evaluations", 20).start(wide);
  first.finish();
  first.save(file.path());
  thalweg::Run second = Solver("auto").load(wide, file.path());
  for (thalweg::Run* run : {&first, &second}) run->set("max_evaluations", 40).finish();
  expect_same(second.result(), first.result());
}

TEST_F(SavedRun, IsRefusedForAnotherProblem) {
  EXPECT_TRUE(refused([&] { Solver("auto").load(in_box(2, ripples, -5, 6), file.path()); }, "other upper bounds"));
  EXPECT_TRUE(refused([&] { Solver("auto").load(in_box(3, ripples), file.path()); }, "variables"));
}

TEST_F(SavedRun, NeedsAMethodWithoutDerivatives) {
  EXPECT_TRUE(refused([&] { Solver("lbfgs").start(problem).save(file.path()); }, "lbfgs"));
  EXPECT_TRUE(refused([&] { Solver("lbfgs").start(problem).ask(); }, "lbfgs"));
}

TEST(AskAndTell, AskingAgainGivesTheSamePointsAndSurplusValuesAreRefused) {
  thalweg::Run run = Solver("cma-es").start(in_box(Function::external(2)));
  answer(run, ripples);
  const Batch points = run.ask();
  EXPECT_EQ(run.ask(), points);
  EXPECT_TRUE(refused([&] { run.tell(Doubles(points.size() + 1)); }, "are waiting"));
  run.tell({1.0, kNan});
  EXPECT_EQ(run.ask(), Batch(points.begin() + 2, points.end()));
}

}  // namespace ask_tell_test
