// Reading and writing CBF and SDPA files.
#include "support/conic_models.hpp"

namespace testing_support::conic_files_test {

using namespace thalweg;
using Warnings = Program::Warnings;

std::string cbf(const std::string& sections) { return "VER\n4\nOBJSENSE\nMIN\n" + sections; }

// Two variables, a block of order 2 and a diagonal one.
std::string sdpa(const std::string& entries) { return "2\n2\n2 -2\n1 2\n" + entries + "2 1 2 2 1\n"; }

testing::AssertionResult unreadable(const std::string& text, const std::string& cause, const std::string& format = {}) {
  return refused([&] { model_from(text, format); }, cause);
}

Program written_and_read(const Program& model, const std::string& name, Warnings* warnings = nullptr) {
  const TemporaryFile file("", name);
  const Warnings given = model.write(file.path());
  if (warnings != nullptr) *warnings = given;
  return Program::read(file.path());
}

void add_random_inequalities(Program& model, Random& random) {
  for (size_t count = 1 + random.below(3); count > 0; --count) {
    const auto order = static_cast<std::int64_t>(1 + random.below(4));
    const auto below = [&](std::int64_t end) { return static_cast<std::int64_t>(random.below(end)); };
    const std::int64_t k = model.add_matrix_inequality(order, Part::full, {});
    for (size_t entries = random.below(9); entries > 0; --entries)
      model.set_matrix_inequality_entry(
          k, {below(model.dimension() + 1) - 1, below(order), below(order), random.uniform()});
  }
}

TEST(Cbf, LinearConesBecomeBoundsAndRows) {
  const Program model = model_from(
      "# a remark\nVER\n1\n\nOBJSENSE\nMAX\nVAR\n4 4\nF 1\nL+ 1\nL- 1\nL= 1\nINT\n1\n1\nCON\n4 4\nL+ 1\nL- 1\nL= 1\nF "
      "1\n"
      "OBJACOORD\n1\n2 1.5\nOBJBCOORD\n7\nACOORD\n3\n1 0 2\n0 3 1\n1 0 3\nBCOORD\n3\n0 1\n1 -2\n2 3\n");
  Program expected({0, 0, 1.5, 0}, Matrix::from_triplets(4, 4, {0, 1}, {3, 0}, {1, 5}), {-1, -kInf, -3, -kInf},
                   {kInf, 2, -3, kInf}, {-kInf, 0, -kInf, 0}, {kInf, kInf, 0, 0});
  EXPECT_TRUE(same_program(model, expected.set_maximize().set_constant(7).set_integer(1)));
}

TEST(Cbf, EveryConeInVarAndInCon) {
  const std::tuple<std::string, ConeKind, double> cones[] = {
      {"Q", ConeKind::second_order, 0},  {"QR", ConeKind::rotated, 0},
      {"EXP", ConeKind::exponential, 0}, {"EXP*", ConeKind::dual_exponential, 0},
      {"@1:POW", ConeKind::power, 0.25}, {"@0:POW*", ConeKind::dual_power, 0.8},
      {"ONENORM", ConeKind::l1_norm, 0}, {"INFNORM", ConeKind::linf_norm, 0}};
  for (const auto& [name, kind, exponent] : cones) {
    std::string text = cbf("POWCONES\n2 3\n1\n1\n2\n1\n3\nPOW*CONES\n1 2\n2\n8\n2\nVAR\n4 2\nF 1\n");
    text.append(name).append(" 3\nCON\n3 1\n").append(name).append(" 3\nACOORD\n1\n2 0 5\nBCOORD\n1\n0 6\n");
    Program expected = free_model({0, 0, 0, 0});
    expected.add_cone(kind, by_rows(3, 1, {0, 0, 5}), {}, {6, 0, 0}, exponent);
    expected.add_cone(kind, identity(3), {1, 2, 3}, {}, exponent);
    EXPECT_TRUE(same_program(model_from(text), expected)) << name;
  }
}

TEST(Cbf, AMatrixVariableBecomesItsTriangle) {
  const Program model =
      model_from(cbf("PSDVAR\n1\n3\nVAR\n1 1\nF 1\nPSDCON\n1\n2\nCON\n1 1\nL= 1\nOBJFCOORD\n2\n0 1 1 4\n0 2 1 5\n"
                     "FCOORD\n2\n0 0 0 2 1.5\n0 0 2 2 1\nHCOORD\n1\n0 0 1 0 7\nDCOORD\n1\n0 1 1 8\n"));
  Program expected = free_model({0, 0, 0, 0, 4, 10, 0});
  expected.add_row({3, 6}, {3, 1}, 0, 0);
  expected.add_matrix_inequality(2, Part::lower, {{0, 1, 0, 7}, {constant_term, 1, 1, 8}});
  expected.add_matrix_inequality(3, Part::lower,
                                 {{1, 0, 0, 1}, {2, 1, 0, 1}, {3, 2, 0, 1}, {4, 1, 1, 1}, {5, 2, 1, 1}, {6, 2, 2, 1}});
  EXPECT_TRUE(same_program(model, expected));
}

TEST(Cbf, FaultsAreRefusedWithLineAndCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"CHANGE\n", "line 5: CHANGE is not supported"},
      {"VAR\n3 1\nGMEANABS 3\n", "line 7: the cone 'GMEANABS' is not supported"},
      {"VAR\n4 1\nEXP 4\n", "line 7: the cone 'EXP' is not supported in this form"},
      {"POWCONES\n1 3\n3\n1\n1\n1\nVAR\n4 1\n@0:POW 4\n", "line 13: the cone '@0:POW' has 3 weights"},
      {"POWCONES\n1 2\n2\n1\n0\n", "line 9: a weight is 0"},
      {"VAR\n3 1\n@0:POW 3\n", "none has been declared"},
      {"VAR\n3 1\nPOW 3\n", "as in @0:POW"},
      {"VAR\n3 1\nF 2\n", "add up to 2"},
      {"VAR\n2000000000 1\nF 2000000000\n", "line 6: a size of 2000000000 is more than"},
      {"PSDVAR\n1\n100000\n", "line 7: a size of 5000050000"},
      {"VAR\n1 1\nF 1\nVAR\n", "line 8: VAR comes a second time"},
      {"VAR\n1 1\nF 1\nOBJACOORD\n1\n1 1\n", "line 10: the variable is 1, but must be from 0 to 0"},
      {"VAR\n1 1\nF 1\nOBJACOORD\n9999999999\n0 1\n", "line 10: OBJACOORD ends too early"},
      {"VAR\n1 1\nF 1\nOBJACOORD\n1\n0", "line 10: the value is missing"},
      {"VAR\n1 1\nF 1\nOBJACOORD\n1\n0 1,5\n", "decimal point"},
      {"VAR\n1 1\nF 1\nOBJACOORD\n1\n0 1 2\n", "line 10: '2' stands where"},
      {"VAR\n1 1\nF 1\nOBJACOORD\n0\n0 1\n", "too small"},
      {"OBJBCOORD\nnan\n", "not a finite number"},
      {"CON\n1 1\nL= 1\nBCOORD\n1\n0 1e30\n", "which nothing meets"},
      {"PSDCON\n1\n2\nDCOORD\n2\n0 1 0 1\n0 0 1 1\n", "line 11: this entry, or its mirror image, is in line 10"}};
  for (const auto& [sections, cause] : cases) EXPECT_TRUE(unreadable(cbf(sections), cause));
  EXPECT_TRUE(unreadable("VER\n5\n", "line 2: the version is 5"));
  EXPECT_TRUE(unreadable("VER\n1\n", "OBJSENSE is missing"));
  EXPECT_TRUE(unreadable("OBJSENSE\nMIN\n", "starts with VER", "cbf"));
}

TEST(Cbf, AWrittenFileGivesTheSameModel) {
  Random random(4);
  for (int trial = 0; trial < 50; ++trial) {
    Program model = free_model(random.vector(3));
    model.set_variable_bounds(trial % 3, 0, kInf).set_integer(0).set_constant(random.uniform()).set_maximize(trial % 2);
    const double side = random.uniform();
    model.add_row({0, 2}, random.vector(2), trial % 2 == 0 ? side : -kInf, trial % 3 == 0 ? side : kInf);
    for (size_t count = random.below(5); count > 0; --count) {
      const auto kind = static_cast<ConeKind>(random.below(8));
      model.add_cone(kind, by_rows(3, 2, random.vector(6)), {2, 0}, random.vector(3),
                     kind == ConeKind::power || kind == ConeKind::dual_power ? std::exp(random.uniform(-9, 0)) : 0);
    }
    add_random_inequalities(model, random);
    Warnings warnings;
    EXPECT_TRUE(same_program(written_and_read(model, "m.cbf.gz", &warnings), model));
    EXPECT_EQ(warnings, Warnings());
  }
}

TEST(Sdpa, EveryFormOfTheHeaderAndTheEntries) {
  Program expected = free_model({1, 2.5});
  expected.add_row({}, {}, 0, kInf);
  expected.add_row({0}, {4}, 3, kInf);
  expected.add_matrix_inequality(2, Part::upper, {{constant_term, 0, 1, -5}, {1, 0, 1, 6}});
  for (const char* text : {"2\n2\n-2 2\n1 2.5\n0 1 2 2 3\n0 2 1 2 5\n1 1 2 2 4\n2 2 1 2 6\n",
                           "\"a title\n* more\n 2 = mDIM\n2=nBLOCK\n(-2, 2) = bLOCKsTRUCT\n{+1.0,\n+0.25D1}\n"
                           "2 2 2 1 6 * lower\n\n1,1,2,2,4\n0 2 2 1 5\n0 1 2 2 3\n1 2 1 1 -0.0\n1 1 1 2 0\n"})
    EXPECT_TRUE(same_program(model_from(text), expected)) << text;
  EXPECT_EQ(model_from(sdpa("") + "*INTEGER\n*2\n").integrality(), (std::vector<bool>{false, true}));
}

TEST(Sdpa, FaultsAreRefusedWithLineAndCause) {
  const std::pair<std::string, const char*> cases[] = {
      {sdpa("3 1 1 1 1\n"), "line 5: the matrix is 3, but must be from 0 to 2"},
      {sdpa("1 3 1 1 1\n"), "line 5: the block is 3"},
      {sdpa("1 1 0 1 1\n"), "line 5: the row is 0"},
      {sdpa("1 2 1 2 1\n"), "line 5: row 1, column 2 is off the diagonal"},
      {sdpa("1 1 1 1 1,5\n"), "line 5: '5' follows the value"},
      {sdpa("1 1 1 1 inf\n"), "not a finite number"},
      {sdpa("1 1 1 2 1\n1 1 2 1 1\n"), "line 6: this entry, or its mirror image, is in line 5"},
      {sdpa("") + "2 1 1", "line 6: the column is missing"},
      {sdpa("") + "*RANK1\n*1\n", "line 6: *RANK1 is not supported"},
      {"2\n1\n2\n1 2\n1 1 1 1 1\n", "line 5: matrix 2 has no entry; is the file cut off?"},
      {"2\n1\n2\n1\n", "line 4: a cost is missing"},
      {"2\n1\n2\n1,5 2,5\n", "line 4: '2' follows the costs"},
      {"1\n1\n0\n", "line 3: a block size is 0"},
      {"1\n1\n-2000000000\n1\n", "line 3: a size of 2000000000 is more than"}};
  for (const auto& [text, cause] : cases) EXPECT_TRUE(unreadable(text, cause));
}

TEST(Sdpa, AWrittenFileGivesTheSameModel) {
  Random random(5);
  for (int trial = 0; trial < 50; ++trial) {
    Program model = free_model(random.vector(4));
    for (int i = 0; i < trial % 3; ++i) model.add_row({i, 2}, random.vector(2), random.uniform(), kInf);
    add_random_inequalities(model, random);
    Warnings warnings;
    EXPECT_TRUE(same_program(written_and_read(model, "m.dat-s", &warnings), model));
    EXPECT_EQ(warnings, Warnings());
  }
}

TEST(ConicFiles, ALastLineWithoutItsEndGetsAWarning) {
  for (const std::string& text : {cbf("OBJBCOORD\n1.2"), sdpa("") + "2 1 1 1 1.2"}) {
    Warnings warnings;
    model_from(text + "\r\n", "", &warnings);
    model_from(text, "", &warnings);
    ASSERT_EQ(warnings.size(), 1);
    EXPECT_TRUE(mentions(warnings[0], "cut off"));
  }
}

TEST(ConicFiles, BoundsAndRangesAreConvertedExactly) {
  Random random(6);
  for (int trial = 0; trial < 200; ++trial) {
    Program model = random_model(random, [&] { return std::round(random.uniform(-4, 4)); });
    const Result original = Solver("simplex").solve(model.set_constant(0));
    for (const std::string name : {"m.cbf", "m.dat-s"}) {
      Warnings warnings;
      const Program copy = written_and_read(model, name, &warnings);
      const Result result = Solver("simplex").solve(copy);
      EXPECT_TRUE(mentions(warnings.at(0), "has no names"));
      EXPECT_TRUE(warnings.size() > 1 || same_numbers(copy, model));
      ASSERT_TRUE(ends_as(result, original.status()));
      if (!original.converged()) continue;
      EXPECT_NEAR(result.objective() * (copy.maximizes() == model.maximizes() ? 1 : -1), original.objective(), 1e-9);
    }
  }
}

TEST(ConicFiles, WhatAFormatCannotHoldIsRefused) {
  const auto unwritable = [](const Program& model, const std::string& name, const std::string& cause) {
    const TemporaryFile file("old", name);
    EXPECT_TRUE(refused([&] { model.write(file.path()); }, cause)) << name;
    EXPECT_EQ(file.content(), "old");
  };
  for (const char* name : {"m.mps", "m.qps", "m.lp", "m.dat-s"}) unwritable(mixed_model(), name, "cannot hold cones");
  for (const char* name : {"m.cbf", "m.dat-s"})
    unwritable(free_model({1}).set_quadratic(identity(1)), name, "quadratic objective");
  unwritable(free_model({1}).set_integer(0), "m.dat-s", "integer");
  unwritable(free_model({1}).set_constant(1), "m.dat-s", "constant");
}

TEST(ConicFiles, QpsKeepsTheQuadraticTerm) {
  Program model = free_model({-3, -3});
  model.set_quadratic(by_rows(2, 2, {2, 1, 1, 2}));
  EXPECT_TRUE(same_program(written_and_read(model, "m.qps.gz"), model));
}

}  // namespace testing_support::conic_files_test
