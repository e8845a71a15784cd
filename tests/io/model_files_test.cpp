// Reading and writing MPS and LP files.
#include <clocale>

#include "support/linear_models.hpp"

namespace testing_support::model_files_test {

using namespace thalweg;
using Warnings = Program::Warnings;

// One variable x and one row r, with further sections.
std::string mps(const std::string& sections, const std::string& type = "E", const std::string& head = "") {
  return "NAME t\n" + head + "ROWS\n N cost\n " + type + " r\nCOLUMNS\n x cost 1.5 r 1\n" + sections + "ENDATA\n";
}

std::string lp(const std::string& rest) { return "Minimize\n 1.5 x\nSubject To\n" + rest + "\nEnd\n"; }

Doubles row_sides(const Program& model) { return {model.row_lower()[0], model.row_upper()[0]}; }
Doubles bounds(const Program& model) { return {model.lower()[0], model.upper()[0]}; }

testing::AssertionResult unreadable(const std::string& text, const std::string& cause, const std::string& format = {}) {
  return refused([&] { model_from(text, format); }, cause);
}

testing::AssertionResult warns(const std::string& text, const std::string& cause) {
  Warnings warnings;
  model_from(text, "", &warnings);
  if (warnings.size() != 1) return testing::AssertionFailure() << testing::PrintToString(warnings);
  return mentions(warnings[0], cause);
}

TEST(Mps, TheSenseStandsOnOneLineOrTwo) {
  EXPECT_FALSE(model_from(mps("")).maximizes());
  for (const char* head : {"OBJSENSE MAX\n", "OBJSENSE\n    MAXIMIZE\n", "objsense\nmax\n"})
    EXPECT_TRUE(model_from(mps("", "E", head)).maximizes()) << head;
  EXPECT_TRUE(unreadable(mps("", "E", "OBJSENSE\n"), "line 3: OBJSENSE is followed by neither"));
}

TEST(Mps, RightHandSidesAndRanges) {
  EXPECT_EQ(model_from(mps("RHS\n rhs cost 5\n")).constant(), -5);
  EXPECT_EQ(row_sides(model_from(mps("RHS\n r 1.5D2\n"))), (Doubles{150, 150}));
  const auto ranged = [](const char* type, const std::string& range) {
    return row_sides(model_from(mps("RHS\n rhs r 4\nRANGES\n rng r " + range + "\n", type)));
  };
  EXPECT_EQ(ranged("E", "-3"), (Doubles{1, 4}));
  EXPECT_EQ(ranged("E", "3"), (Doubles{4, 7}));
  EXPECT_EQ(ranged("L", "3"), (Doubles{1, 4}));
  EXPECT_EQ(ranged("G", "-3"), (Doubles{4, 7}));
  EXPECT_EQ(ranged("G", "1e30"), (Doubles{4, kInf}));
}

TEST(Mps, EveryBoundType) {
  const std::tuple<const char*, Doubles, int> cases[] = {
      {"UP b x 4", {0, 4}, 0},       {"LO x -1", {-1, kInf}, 0},    {"FX b x 2", {2, 2}, 0},
      {"FR x", {-kInf, kInf}, 0},    {"MI b x", {-kInf, kInf}, 0},  {"PL b x", {0, kInf}, 0},
      {"BV x 1", {0, 1}, 1},         {"LI b x 3", {3, kInf}, 1},    {"UI b x 3", {0, 3}, 1},
      {"UP b x 1e30", {0, kInf}, 0}, {"UP b x -2", {-kInf, -2}, 0}, {"UP b x -2\n LO b x 0", {0, -2}, 0}};
  for (const auto& [line, expected, integers] : cases) {
    const Program model = model_from(mps(std::string("BOUNDS\n ") + line + "\n"));
    EXPECT_EQ(bounds(model), expected) << line;
    EXPECT_EQ(model.integer_count(), integers) << line;
  }
}

TEST(Mps, AMarkedColumnWithoutBoundsIsBinary) {
  const Program model =
      model_from(mps(" m 'MARKER' 'INTORG'\n a r 1\n b r 1\n m 'MARKER' 'INTEND'\n c r 1\nBOUNDS\n LO b b 2\n"));
  EXPECT_EQ(model.integrality(), (std::vector{false, true, true, false}));
  EXPECT_EQ(model.upper(), (Doubles{kInf, 1, kInf, kInf}));
}

TEST(Mps, WhatIsGuessedOrLeftOutIsWarnedOf) {
  EXPECT_TRUE(warns(mps("BOUNDS\n UP b x -2\n"), "line 8: column 'x' has a negative upper bound"));
  EXPECT_TRUE(warns(mps("", "N"), "line 4: N row 'r' is not the objective"));
  EXPECT_TRUE(warns(mps(" x r 2\n"), "the entries are summed"));
  EXPECT_TRUE(warns(mps("") + "QUADOBJ\n", "line 8: the text after ENDATA"));
  EXPECT_TRUE(warns(mps(" y r 1\nQMATRIX\n x y 1\n"), "QMATRIX lacks mirror entries"));
  const std::string two_sets = mps("RHS\n one r 1\n two r 2\n");
  EXPECT_TRUE(warns(two_sets, "set 'two' is left out"));
  EXPECT_EQ(row_sides(model_from(two_sets)), (Doubles{1, 1}));
}

TEST(Mps, TheQuadraticSectionsAgree) {
  for (const char* section :
       {"QUADOBJ\n x x 2\n y x 1\n", "QSECTION cost\n x x 1\n x y 1\n x x 1\n", "QMATRIX\n y x 1\n x x 2\n x y 1\n"})
    EXPECT_EQ(model_from(mps(std::string(" y r 1\n") + section)).quadratic().to_dense(), (Doubles{2, 1, 1, 0}))
        << section;
}

TEST(Mps, FixedColumnsAllowBlanksInNamesAndBlankFields) {
  const std::string text =
      "ROWS\n"
      " G  row one   $ a comment\n"
      " N  1\n"
      "COLUMNS\n"
      "    col one   1                   2.   row one             3.\n"
      "    RHS       1                   -1\n"
      "              row one             .5\n"
      "RHS\n"
      "              row one              6\n"
      "ENDATA";
  const Program model = model_from(text);
  EXPECT_EQ(names_of(model), (std::vector<std::string>{"", "1", "col one", "RHS", "row one"}));
  EXPECT_EQ(model.cost(), (Doubles{2, -1}));
  EXPECT_EQ(entries_of(model), (Doubles{3, 0.5}));
  EXPECT_EQ(row_sides(model), (Doubles{6, kInf}));
  EXPECT_TRUE(unreadable(text, "line 2", "free-mps"));
  EXPECT_TRUE(unreadable(mps(""), "line 3: column 4 lies between the fields", "fixed-mps"));
}

TEST(Mps, FaultsAreRefusedWithLineAndCause) {
  const std::pair<const char*, const char*> cases[] = {
      {" y s 1\n", "line 7: row 's' is not declared"},
      {" y r 1,5\n", "line 7: the coefficient is '1,5'"},
      {" y r nan\n", "not a finite number"},
      {" y r 1e999\n", "not a finite number"},
      {" y r\n", "the coefficient is missing"},
      {" y r 1e308\n y r 1e308\n", "once repeated coefficients are summed"},
      {"RHSS\n", "line 7: 'RHSS' is no section"},
      {"RHS\n b r 1e30\n", "line 8: a lower bound of 1e+30"},
      {"RHS\n b r 1 r 2\n", "given twice"},
      {"BOUNDS\n XX b x 1\n", "line 8: the bound type is 'XX'"},
      {"BOUNDS\n UP b y 1\n", "column 'y' is not declared"},
      {"BOUNDS\n UP b x\n", "the bound is missing"},
      {"BOUNDS\n SC b x 1\n", "semi-continuous"},
      {"SOS\n S1 SOS s\n", "SOS constraints"},
      {" S1 s 'MARKER' 'SOSORG'\n", "SOS constraints"},
      {"QCMATRIX r\n x x 1\n", "quadratic constraints"},
      {"QSECTION r\n x x 1\n", "quadratic constraints"},
      {"INDICATORS\n IF r x 1\n", "indicator constraints"}};
  for (const auto& [sections, cause] : cases) EXPECT_TRUE(unreadable(mps(sections), cause)) << sections;
}

TEST(LpText, ConstantsMoveAndRepeatsAreSummed) {
  EXPECT_EQ(row_sides(model_from(lp("x + 3 >= 5"))), (Doubles{2, kInf}));
  const Program twice = model_from(lp("x + x >= 4"));
  EXPECT_EQ(entries_of(twice), Doubles{2});
  EXPECT_EQ(row_sides(twice), (Doubles{4, kInf}));
  EXPECT_EQ(row_sides(model_from(lp("r: 7 >= x + 1 >= -2"))), (Doubles{-3, 6}));
  EXPECT_EQ(row_sides(model_from(lp("2 =< 3 x"))), (Doubles{2, kInf}));
  EXPECT_EQ(entries_of(model_from(lp("2e1x-3e+.5y[1,2] \\ note\n - - 2 * z<1"))), (Doubles{20, -3, 0.5, 2}));
}

TEST(LpText, ALineOfAMegabyteIsRead) {
  std::string row;
  std::int64_t terms = 0;
  while (row.size() < (1U << 20)) row += " + 2 y" + std::to_string(terms++);
  EXPECT_EQ(model_from(lp(row + " >= 1")).nonzeros(), terms);
}

TEST(LpText, BoundsAndIntegers) {
  const std::pair<const char*, Doubles> cases[] = {{"x free", {-kInf, kInf}},
                                                   {"-inf <= x <= 3", {-kInf, 3}},
                                                   {"x = 2", {2, 2}},
                                                   {"4 >= x", {0, 4}},
                                                   {"x >= -Infinity x <= 1e30", {-kInf, kInf}},
                                                   {"x <= -2", {0, -2}},
                                                   {"Binary\n x\nsemi-continuous", {0, 1}}};
  for (const auto& [line, expected] : cases)
    EXPECT_EQ(bounds(model_from(lp(std::string("Bounds\n") + line))), expected) << line;
  EXPECT_TRUE(warns(lp("Bounds\n x <= -2"), "line 5: variable 'x' has a negative upper bound"));
  EXPECT_EQ(model_from(lp("end: x + y >= 1\nGenerals\n y")).integrality(), (std::vector{false, true}));
}

TEST(LpText, AQuadraticObjective) {
  const Program model = model_from("max\n profit: x - [ 2 x^2 + 6 x * y ] / 2 + [ y ^ 2 ] + 7\nend");
  EXPECT_EQ(model.quadratic().to_dense(), (Doubles{-2, -3, -3, 2}));
  EXPECT_EQ(model.constant(), 7);
  EXPECT_TRUE(model.maximizes());
}

TEST(LpText, FaultsAreRefusedWithLineAndCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"x y >= 1", "line 4: a sign or one of <=, >= and = should stand before 'y'"},
      {"x >= y", "line 4: a variable stands on the right"},
      {"x >= 2 y\n - z <= 1", "line 4: 'y' follows the right-hand side"},
      {"x >= 1,5", "line 4: the number is '1,5'"},
      {"3\xC2\xA0x >= 1", "line 4: there is a no-break space"},
      {"1 <= x >= 2", "both <= or both >="},
      {"a: x >= 1\na: x <= 2", "line 5: row 'a' is declared twice"},
      {"x >=", "line 5: a number should stand before 'End'"},
      {"[ x^2 ] <= 1", "quadratic constraints"},
      {"b = 1 -> x <= 1", "indicator constraints"},
      {"SOS\n s: S1:: x:1", "line 4: SOS constraints"},
      {"Semi-Continuous\n x", "semi-continuous"},
      {"End\n x >= 1", "line 5: 'x' follows 'End'"}};
  for (const auto& [rest, cause] : cases) EXPECT_TRUE(unreadable(lp(rest), cause)) << rest;
}

TEST(ModelFiles, MarksLineEndsAndTheLocaleChangeNothing) {
  const bool has_locale = std::setlocale(LC_ALL, "de_DE.UTF-8") != nullptr;
  for (const std::string& text : {mps(""), lp("x = 0")}) {
    std::string windows = "\xEF\xBB\xBF";
    for (const char c : text) windows += c == '\n' ? "\r\n" : std::string(1, c);
    Program model = model_from(windows);
    EXPECT_EQ(model.cost(), Doubles{1.5});
    const TemporaryFile file("", "model.mps");
    model.set_row_bounds(0, -1, std::nextafter(1.0, 2.0)).write(file.path());
    EXPECT_TRUE(same_numbers(Program::read(file.path()), model));
  }
  if (has_locale) std::setlocale(LC_ALL, "C");
}

TEST(ModelFiles, AFileThatIsCutOffAnywhereIsRefused) {
  for (const auto& [text, format] :
       {std::pair(mps("RHS\n b r 12\nBOUNDS\n UP b x 34\n"), "mps"), {lp("r: x >= 12\nBounds\n x <= 34"), "lp"}}) {
    for (size_t length = 1; length + 1 < text.size(); ++length)
      EXPECT_TRUE(unreadable(text.substr(0, length), ", line ", format)) << length;
  }
}

TEST(ModelFiles, TheFormatComesFromTheExtensionOrTheContent) {
  EXPECT_TRUE(refused([] { Program::read(TemporaryFile(mps(""), "model.LP").path()); }, "'Minimize' or 'Maximize'"));
  EXPECT_TRUE(unreadable("1 1:2\n", "neither MPS"));
  EXPECT_TRUE(unreadable("", "neither MPS"));
  EXPECT_TRUE(unreadable(mps(""), "did you mean 'mps'", "mp"));
  EXPECT_TRUE(refused([] { Program().write("model.txt"); }, "a format must be given"));
}

TEST(ModelFiles, WritingAndReadingChangesNothing) {
  Random random(4);
  for (int trial = 0; trial < 300; ++trial) {
    const int spread = trial % 2 == 0 ? 2 : 60;
    const auto draw = [&] {
      return random.below(6) == 0 ? -0.0
                                  : std::ldexp(random.uniform() / 3, static_cast<int>(random.uniform() * spread));
    };
    Program model = random_model(random, draw);
    const std::int64_t n = model.dimension();
    for (std::int64_t j = 0; j < n; ++j) model.set_integer(j, random.below(3) == 0);
    if (n > 1 && trial % 3 == 0) {
      model.set_quadratic(Matrix::from_triplets(n, n, {0, 0}, {0, n - 1}, {draw(), draw()}, Part::upper));
      model.set_variable_bounds(1, 0, -std::abs(draw()));
    }
    for (const char* name : {"model.mps", "model.lp", "MODEL.QPS.GZ"}) {
      const TemporaryFile file("", name);
      model.write(file.path());
      Warnings warnings;
      const Program back = Program::read(file.path(), "", &warnings);
      ASSERT_TRUE(same_numbers(back, model)) << name << " " << trial;
      ASSERT_EQ(names_of(back), names_of(model));
      ASSERT_EQ(warnings, Warnings());
    }
  }
}

TEST(ModelFiles, AnAwkwardNameIsKeptOrItsChangeIsReported) {
  for (const char* name : {"a b",
                           "a long name",
                           "1",
                           ".5",
                           "e1",
                           "end",
                           "Inf",
                           "free",
                           "a+b",
                           "x[",
                           "]",
                           "$x",
                           "*",
                           "RHS",
                           "BOUND",
                           "'MARKER'",
                           "obj",
                           "x1",
                           "y",
                           "\\",
                           "/",
                           "subject",
                           "gr\xC3\xB6\xC3\x9F"}) {
    Program model =
        model_from("min\n obj: x + 2 y\nst\n r: x - y >= 1\n y: x <= 7\nbounds\n x free\ngenerals\n x\nend");
    model.set_variable_name(0, name).set_row_name(0, name);
    for (const char* format : {"mps", "fixed-mps", "free-mps", "lp"}) {
      const TemporaryFile file("");
      const Warnings warnings = model.write(file.path(), format);
      const Program back = Program::read(file.path());
      EXPECT_TRUE(same_numbers(back, model)) << name << " " << format;
      EXPECT_EQ(names_of(back) == names_of(model), warnings.empty()) << name << " " << format;
    }
  }
}

TEST(ModelFiles, WhatAFormatCannotHoldIsSaid) {
  Program model = model_from(kMixText);
  const TemporaryFile file("");
  EXPECT_EQ(model.set_variable_name(0, "a b").write(file.path(), "mps"), Warnings());
  EXPECT_TRUE(mentions(model.set_cost(0, 1.0 / 3).write(file.path(), "fixed-mps").at(0), "rounded (1 in all)"));
  EXPECT_NEAR(Program::read(file.path()).cost()[0], 1.0 / 3, 1e-11);
  EXPECT_TRUE(mentions(model.set_variable_name(0, "").write(file.path(), "mps").at(0), "without a name (1 in all)"));
  model.set_row_bounds(0, 2, 1);
  EXPECT_TRUE(refused([&] { model.write(file.path(), "mps"); }, "row 'need', whose lower bound exceeds"));
  EXPECT_TRUE(mentions(model.write(file.path(), "lp").at(1), "ranged rows"));
  EXPECT_TRUE(same_numbers(Program::read(file.path()), model));
}

}  // namespace testing_support::model_files_test
