#include <gtest/gtest.h>

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "cli/json.hpp"

namespace dowse::cli {
namespace {

struct Writer : testing::Test {
  std::string text;
  JsonWriter json{text};
};

TEST_F(Writer, PutsCommasOnlyBetweenValues) {
  json.begin_object().member("a", 1).key("b").begin_array().begin_object().end_object().begin_array();
  json.end_array().value(2).end_array().member("c", "x").member("d", 3).end_object();
  EXPECT_EQ(text, R"({"a":1,"b":[{},[],2],"c":"x","d":3})");
}

TEST_F(Writer, WritesEachKindOfValue) {
  json.begin_array().value(true).value(nullptr).value(0.25).value(1.0).value(std::optional<int>());
  json.value(std::optional(7)).value(std::vector<std::vector<std::string>>{{"a", "b"}, {}});
  json.value(std::uint8_t{65}).raw(R"("as is")").end_array();
  EXPECT_EQ(text, R"([true,null,0.25,1,null,7,[["a","b"],[]],65,"as is"])");
}

TEST_F(Writer, HasRoomForTheLongestNumbers) {
  json.member("a", std::numeric_limits<std::int64_t>::min()).member("b", -std::numeric_limits<double>::min());
  json.key("c").value(-std::numeric_limits<double>::min());
  EXPECT_EQ(text, R"("a":-9223372036854775808,"b":-2.2250738585072014e-308,"c":-2.2250738585072014e-308)");
}

TEST_F(Writer, EscapesKeysAndStrings) {
  json.begin_object().key("\"\xff").value("\n").member("a", std::string("\0", 1)).end_object();
  EXPECT_EQ(text, R"({"\"\udcff":"\n","a":"\u0000"})");
}

TEST_F(Writer, BreaksLinesAfterCommasAndBetweenRecords) {
  json.array(std::vector{1, 2}, [&](int number) { json.new_line().value(number); }).end_line();
  json.value(3).end_line();
  EXPECT_EQ(text, "[\n1,\n2]\n3\n");
}

TEST_F(Writer, ContinuesAfterItsTextIsTakenAndInAnotherWriter) {
  json.begin_array().value(1);
  text.clear();
  json.value(2);
  JsonWriter(text, true).value(3).end_array();
  EXPECT_EQ(text, ",2,3]");
}

}  // namespace
}  // namespace dowse::cli
