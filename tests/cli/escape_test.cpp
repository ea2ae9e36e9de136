#include "cli/escape.hpp"

#include <gtest/gtest.h>

namespace dowse::cli {
namespace {

using namespace std::string_view_literals;

TEST(Json, EscapesQuotesAndControlsAndKeepsUtf8) {
  EXPECT_EQ(json_string("a\"\\\n\r\t\0\x1f\x7fé😀"sv), R"("a\"\\\n\r\t\u0000\u001f\u007fé😀")");
}

TEST(Json, KeepsEachInvalidByteAsALoneSurrogate) {
  EXPECT_EQ(json_string("\xff"), R"("\udcff")");
  EXPECT_EQ(json_string("\xe2\x82"), R"("\udce2\udc82")");            // cut short
  EXPECT_EQ(json_string("\xc0\xaf"), R"("\udcc0\udcaf")");            // overlong
  EXPECT_EQ(json_string("\xed\xb2\x80"), R"("\udced\udcb2\udc80")");  // an encoded surrogate
}

TEST(Json, CannotEndAScriptElement) {
  EXPECT_EQ(json_for_script(R"(["</script><!--"])"), R"(["\u003c/script>\u003c!--"])");
}

TEST(Html, MarkupStaysText) {
  EXPECT_EQ(html_text("<a b=\"c\">'&é\xff\0"sv), "&lt;a b=&quot;c&quot;&gt;&#39;&amp;é\uFFFD\uFFFD");
}

}  // namespace
}  // namespace dowse::cli
