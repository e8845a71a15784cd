// Option tables, and the names and numbers that they parse.
#include "base/numbers.hpp"
#include "support/support.hpp"

namespace testing_support::options_test {

using namespace thalweg;

TEST(Options, UnknownNamesGetTheNearestValidOne) {
  EXPECT_TRUE(refused([] { Solver("lbfgs").set("tolerence", 1e-3); }, "did you mean 'tolerance'"));
  EXPECT_TRUE(refused([] { Solver("lbfgs").set("tol", 1e-3); }, "did you mean 'tolerance'"));
  EXPECT_TRUE(refused([] { Solver("auto").set("max-iter", 5); }, "did you mean 'max_iterations'"));
  EXPECT_TRUE(refused([] { const Solver solver("L-BFGS"); }, "did you mean 'lbfgs'"));
  EXPECT_TRUE(refused([] { Solver("lbfgs").set("memory_precision", "float31"); }, "did you mean 'float32'"));
}

TEST(Options, ValuesAreCheckedAtOnce) {
  Solver solver("lbfgs");
  EXPECT_TRUE(refused([&] { solver.set("memory", 0); }, "1 to 1000"));
  EXPECT_TRUE(refused([&] { solver.set("memory", 2.5); }, "whole number"));
  EXPECT_TRUE(refused([&] { solver.set("tolerance", kNan); }, "tolerance"));
  EXPECT_TRUE(refused([&] { solver.set("tolerance", "1,5"); }, "takes a number"));
  EXPECT_TRUE(refused([&] { solver.set("preconditioner", 1); }, "not a number"));
  EXPECT_EQ(solver.get_int("memory"), 10);
}

TEST(Options, NumbersAndTextConvertWhereNothingIsLost) {
  Solver solver("lbfgs");
  solver.set("max_iterations", "1e3").set("time_limit", 2).set("history", "true").set("max_evaluations", kInf);
  solver.set("seed", "9007199254740993");
  EXPECT_EQ(solver.get_int("max_iterations"), 1000);
  EXPECT_EQ(solver.get_double("time_limit"), 2);
  EXPECT_EQ(solver.get_int("history"), 1);
  EXPECT_EQ(solver.get_int("max_evaluations"), INT64_MAX);
  EXPECT_EQ(solver.get_int("seed"), 9007199254740993);
  EXPECT_EQ(solver.get_string("preconditioner"), "auto");
}

TEST(Options, EveryMethodHasTheCommonOnesAndAcceptsItsOwnDefaults) {
  for (const MethodInfo& method : methods()) {
    Solver solver(method.name);
    for (const char* name :
         {"tolerance", "max_iterations", "max_evaluations", "time_limit", "target", "seed", "threads"}) {
      EXPECT_NO_THROW(solver.get_double(name)) << method.name;
    }
    for (const OptionInfo& option : method.options) {
      EXPECT_NO_THROW(solver.set(option.name, option.default_value)) << method.name << " " << option.name;
      EXPECT_FALSE(option.description.empty());
    }
  }
}

TEST(Numbers, TheWholeTextMustBeANumber) {
  EXPECT_EQ(thw::parse_double("+1.5e1"), 15);
  EXPECT_EQ(thw::parse_double("-.5"), -0.5);
  EXPECT_EQ(thw::parse_double("1e-999"), 0);
  EXPECT_EQ(thw::parse_double("-1e999"), -kInf);
  EXPECT_EQ(thw::parse_double("0." + std::string(400, '0') + "1"), 0);
  for (const char* text : {"", "+", "+-1", "1e", "1.5x", "0x10", " 1"}) EXPECT_FALSE(thw::parse_double(text)) << text;
  EXPECT_FALSE(thw::parse_integer("9223372036854775808"));
}

}  // namespace testing_support::options_test
