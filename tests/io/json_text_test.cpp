#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "cli/json_file.hpp"

namespace json_text_test {

using thalweg::cli::Json;
using thalweg::cli::json_text;

TEST(JsonText, LongLinesBreakBetweenValuesAndNeverInsideText) {
  const Json json = Json::parse(R"([1,2,3,"a,\",b,\\",4])");
  EXPECT_EQ(json_text(json), json.dump() + "\n");
  const std::string broken = json_text(json, 4);
  EXPECT_EQ(broken, "[1,2\n,3," + json[3].dump() + "\n,4]\n");
  EXPECT_EQ(Json::parse(broken), json);
}

}  // namespace json_text_test
