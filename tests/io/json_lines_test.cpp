#include "io/json_lines.hpp"

#include <gtest/gtest.h>

#include <random>
#include <string>
#include <utility>
#include <vector>

namespace dowse::io {
namespace {

using Texts = std::vector<std::string>;

Texts strings_at(const Texts& fields, std::string_view line) {
  RecordParser parser(fields, true);
  EXPECT_EQ(parser.parse(line), "") << line;
  Texts texts;
  for (const FieldString& string : parser.strings()) texts.emplace_back(string.text);
  return texts;
}

std::string error_for(const Texts& fields, const Texts& lines) {
  RecordParser parser(fields, true);
  FieldsSeen seen;
  for (const std::string& line : lines) {
    parser.parse(line);
    seen.add(parser.take_seen());
  }
  return seen.error(fields).value_or("");
}

TEST(JsonLines, NamesAreKeysJoinedByDots) {
  EXPECT_EQ(strings_at({"a.b"}, R"({"a":{"b":"1","c":"x"},"a.b":"2","b":"x","a.bc":"x","":{"a.b":"x"}})"),
            (Texts{"1", "2"}));
  EXPECT_EQ(strings_at({"text"}, R"({"t\u0065xt":"1","text":"2","Text":"x"})"), (Texts{"1", "2"}));
  EXPECT_EQ(strings_at({"b", "a", "b"}, R"({"a":"1","b":"2"})"), (Texts{"1", "2"}));
  EXPECT_EQ(strings_at({"a"}, R"({"a":[5,null,true,{"a":"x"},"1",["2"]]})"), (Texts{"1", "2"}));
}

TEST(JsonLines, ArraysStandForTheirItems) {
  RecordParser parser(Texts{"id", "m.c"}, true);
  ASSERT_EQ(parser.parse(R"({"m":[{"c":null},{"r":["x"],"c":"1"},{"c":[0,"2"]}],"id":"3"})"), "");
  std::vector<std::pair<std::size_t, std::string>> places;
  for (const FieldString& string : parser.strings()) places.emplace_back(string.field, string.indices);
  EXPECT_EQ(places, (decltype(places){{1, "1"}, {1, "2,1"}, {0, ""}}));
}

TEST(JsonLines, TakesAllThatTheGrammarAllows) {
  EXPECT_EQ(strings_at({"t"}, R"({"t":"12345 \ud83d\ude00 \ude00\ud83d\ud83d\ude00\\ud83d\ud83d"})"),
            Texts{"12345 😀 \uFFFD\uFFFD😀\\ud83d\uFFFD"});
  EXPECT_EQ(strings_at({"t"}, R"({"n":[-123456789012345678901234567890,1e999,0.000],"t":"1000"})"),
            Texts{"1000"});
  EXPECT_EQ(strings_at({"t"}, "\xEF\xBB\xBF {\"t\":\"a\\u0000b\"} \r\n"), Texts{std::string("a\0b", 3)});
  EXPECT_EQ(strings_at({"t"}, "null"), Texts{});
}

TEST(JsonLines, RefusesAFaultAnywhereInTheLine) {
  RecordParser parser(Texts{"t"});
  for (const std::string rest :
       {"tru}", "007}", "1.}", "1e}", "-}", "NaN}", "[1,]}", "1}}", "1}{}", "1", "\"\\x\"}", "\"\\ud83\"}",
        "\"\\u+123\"}", "\"\t\"}", "\"\xFF\"}", "\"\\", "{\"a\" 1}}"}) {
    EXPECT_TRUE(parser.parse(R"({"t":"\ud83d","other":)" + rest).starts_with("is not valid JSON")) << rest;
    EXPECT_FALSE(parser.is_record());
    EXPECT_TRUE(parser.strings().empty());
  }
  EXPECT_EQ(parser.parse(" \r\n"), "");
  EXPECT_FALSE(parser.is_record());
}

TEST(JsonLines, DepthHasALimit) {
  const auto nested = [](std::size_t depth) {
    return "{\"t\":" + std::string(depth - 1, '[') + "\"x\"" + std::string(depth - 1, ']') + "}";
  };
  EXPECT_EQ(strings_at({"t"}, nested(max_record_depth)), Texts{"x"});
  RecordParser parser(Texts{"t"});
  const std::string_view fault = parser.parse(nested(max_record_depth + 1));
  EXPECT_NE(fault.find(std::to_string(max_record_depth)), std::string_view::npos);
}

TEST(JsonLines, AFieldWithoutTextInAnyRecordIsAnError) {
  EXPECT_EQ(error_for({"a", "b", "a"}, {R"({"a":"x"})", R"({"a":1,"b":null})"}), "");
  EXPECT_EQ(error_for({"a"}, {"", "not JSON"}), "");
  EXPECT_EQ(error_for({"a", "b"}, {R"({"a":[]})"}), "no record has the field 'b'");
  EXPECT_EQ(error_for({"a"}, {R"({"a":null})", R"({"a":{"b":"x"}})"}),
            "no record has a string in the field 'a'");
}

TEST(JsonLines, EachDecodedCharacterIsFoundInTheLine) {
  const std::vector<std::pair<std::string, std::string>> spellings = {
      {"a", "a"},       {"é", "é"},       {"\\n", "\n"},    {"\\\"", "\""},          {"\\\\", "\\"},
      {"\\u0041", "A"}, {"\\u00E9", "é"}, {"\\u20ac", "€"}, {"\\ud83d\\ude00", "😀"}, {"\\ud83d", "\uFFFD"}};
  std::mt19937 random(1);
  RecordParser parser(Texts{"t"});
  for (int round = 0; round < 300; ++round) {
    std::string literal;
    std::string text;
    std::vector<std::pair<std::size_t, std::size_t>> sizes{{0, 0}};
    for (std::size_t count = random() % 8; count > 0; --count) {
      const auto& [raw, decoded] = spellings[random() % spellings.size()];
      sizes.emplace_back((literal += raw).size(), (text += decoded).size());
    }
    std::string before = "{\"";
    before.append(literal).append(R"(":[")").append(literal).append(R"(",{"t":""}],"t":["",")");
    const std::string line = before + literal + "\"]}";
    ASSERT_EQ(parser.parse(line), "") << line;
    ASSERT_EQ(parser.strings().size(), 2);
    EXPECT_EQ(parser.strings()[1].text, text);
    const std::string_view found = parser.literals(line)[1];
    EXPECT_EQ(found.data(), line.data() + before.size());
    EXPECT_EQ(found, literal);
    for (const auto& [raw, decoded] : sizes) EXPECT_EQ(escaped_size(found, decoded), raw) << line;
  }
}

TEST(JsonLines, AnArrayAndIndentedJsonAreToldFromRecords) {
  EXPECT_TRUE(json_layout_error("\n[{\"t\":1},"));
  EXPECT_TRUE(json_layout_error("{\r\n  \"t\": 1"));
  EXPECT_FALSE(json_layout_error("{\"t\":1}\n["));
  EXPECT_FALSE(json_layout_error(""));
}

}  // namespace
}  // namespace dowse::io
