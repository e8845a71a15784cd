// The C interface where the C++ wrapper hides it: NULLs, return codes, lifetimes and constants.
#include <thread>

#include "support/support.hpp"

namespace testing_support::c_interface_test {

// A released constant keeps its value.
static_assert(THW_ERROR_ARGUMENT == 1 && THW_ERROR_NAME == 2 && THW_ERROR_UNSUPPORTED == 3 && THW_ERROR_MEMORY == 4 &&
              THW_ERROR_FILE == 5 && THW_ERROR_FORMAT == 6 && THW_ERROR_CALLBACK == 7 && THW_ERROR_NUMERICAL == 8 &&
              THW_ERROR_INTERNAL == 9);
static_assert(THW_CALLBACK_DONE == 0 && THW_CALLBACK_OUTSIDE_DOMAIN == 1 && THW_CALLBACK_STOP == 2);
static_assert(THW_LAYOUT_COLUMN_MAJOR == 0 && THW_LAYOUT_ROW_MAJOR == 1 && THW_PART_FULL == 0 && THW_PART_UPPER == 1 &&
              THW_PART_LOWER == 2);
static_assert(THW_BASIS_LOWER == 0 && THW_BASIS_BASIC == 1 && THW_BASIS_UPPER == 2 && THW_BASIS_ZERO == 3);
static_assert(THW_NAME_MODEL == 0 && THW_NAME_OBJECTIVE == 1 && THW_NAME_VARIABLE == 2 && THW_NAME_ROW == 3);
static_assert(THW_LOG_WARNING == 1 && THW_LOG_INFO == 2 && THW_LOG_DETAIL == 3);

TEST(CInterface, StatusCodesAndNamesAreFixed) {
  const std::vector<std::pair<int, const char*>> statuses{{THW_STATUS_RUNNING, "running"},
                                                          {THW_STATUS_CONVERGED, "converged"},
                                                          {THW_STATUS_INFEASIBLE, "infeasible"},
                                                          {THW_STATUS_UNBOUNDED, "unbounded"},
                                                          {THW_STATUS_STALLED, "stalled"},
                                                          {THW_STATUS_DIVERGED, "diverged"},
                                                          {THW_STATUS_ITERATION_LIMIT, "iteration_limit"},
                                                          {THW_STATUS_EVALUATION_LIMIT, "evaluation_limit"},
                                                          {THW_STATUS_TIME_LIMIT, "time_limit"},
                                                          {THW_STATUS_TARGET_REACHED, "target_reached"},
                                                          {THW_STATUS_STOPPED, "stopped"},
                                                          {THW_STATUS_ORACLE_FAILED, "oracle_failed"}};
  for (int code = 0; code < std::ssize(statuses); ++code) {
    EXPECT_EQ(statuses[code].first, code);
    EXPECT_STREQ(thw_status_name(code), statuses[code].second);
  }
  EXPECT_EQ(thw_status_name(-1), nullptr);
}

thalweg::Result solve_raw(thw_objective_fn objective) {
  thw_function* function = nullptr;
  EXPECT_EQ(thw_function_from_callback(1, 1, objective, nullptr, &function), THW_OK);
  return thalweg::Solver().solve(thalweg::Function(function), {1});
}

TEST(CInterface, ABrokenCallbackIsAStatusAndNoError) {
  const std::vector<std::pair<thw_objective_fn, std::string>> cases{
      {[](void*, int64_t, const double*, double*, double*) { return 0; }, "without writing the value"},
      {[](void*, int64_t, const double*, double*, double*) { return 1; }, "outside the domain"},
      {[](void*, int64_t, const double*, double*, double*) { return 37; }, "failed with code 37"},
      {[](void*, int64_t, const double*, double*, double*) -> int32_t { throw std::logic_error("oops"); }, "oops"},
      {[](void*, int64_t, const double*, double*, double*) -> int32_t { throw 5; }, "threw an exception"},
  };
  for (const auto& [objective, cause] : cases) {
    const thalweg::Result result = solve_raw(objective);
    EXPECT_TRUE(ends_as(result, thalweg::Status::oracle_failed));
    EXPECT_TRUE(mentions(result.message(), cause));
    EXPECT_TRUE(std::isnan(result.objective()));
  }
}

TEST(CInterface, NullsAndBadSizesAreErrors) {
  const thw_objective_fn unused = [](void*, int64_t, const double*, double*, double*) { return 0; };
  thw_function* function = nullptr;
  thw_problem* problem = nullptr;
  thw_result* result = nullptr;
  const char* name = nullptr;
  EXPECT_EQ(thw_function_from_callback(1, 1, nullptr, nullptr, &function), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_function_from_callback(1, 1, unused, nullptr, nullptr), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_function_from_callback(1, 7, unused, nullptr, &function), THW_ERROR_ARGUMENT);
  for (const int64_t n : {int64_t{0}, int64_t{-1}, int64_t{1} << 40, INT64_MAX}) {
    EXPECT_EQ(thw_function_from_callback(n, 1, unused, nullptr, &function), THW_ERROR_ARGUMENT);
  }
  EXPECT_EQ(function, nullptr);
  EXPECT_EQ(thw_problem_create(nullptr, &problem), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_problem_set_bounds(nullptr, 1, nullptr, nullptr), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_solver_set_double(nullptr, "tolerance", 1), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_solver_set_string(thalweg::Solver().handle(), "tolerance", nullptr), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_method_get_name(-1, &name), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_option_get_name("lbfgs", 1000, &name), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_result_get_string(nullptr, "status", &name), THW_ERROR_ARGUMENT);
  EXPECT_EQ(thw_solve(thalweg::Solver().handle(), nullptr, 0, nullptr, &result), THW_ERROR_ARGUMENT);
  EXPECT_STREQ(thw_last_error(), "thw_solve: the problem is NULL");
  std::thread([] { EXPECT_STREQ(thw_last_error(), ""); }).join();
  thw_result_free(nullptr);
  thw_cancel_request(nullptr);
}

TEST(CInterface, AProblemTooLargeForMemoryIsAnError) {
  EXPECT_TRUE(refused(
      [] { thalweg::Solver("lbfgs").set("memory", 1000).solve(thalweg::Function(200'000'000, rosenbrock)); }, "GB"));
}

TEST(CInterface, ArraysReportTheirLengthAndRefuseAShortBuffer) {
  const thalweg::Result result = thalweg::minimize(rosenbrock, {1, 1});
  double x = 7;
  int64_t length = 0;
  EXPECT_EQ(thw_result_get_array(result.handle(), "x", 1, &x, &length), THW_ERROR_ARGUMENT);
  EXPECT_EQ(length, 2);
  EXPECT_EQ(x, 7);
}

TEST(CInterface, AttachedDataLivesUntilItsLastUserIsFreed) {
  const auto token = std::make_shared<int>();
  {
    thalweg::Run run = [&] {
      thalweg::Solver solver;
      solver.on_progress([token](const thalweg::ResultView&) {});
      return solver.start(thalweg::Function(2, [token](In x, Out g) { return rosenbrock(x, g); }));
    }();
    EXPECT_EQ(token.use_count(), 3);
    EXPECT_EQ(run.finish(), thalweg::Status::converged);
  }
  EXPECT_EQ(token.use_count(), 1);
}

}  // namespace testing_support::c_interface_test
