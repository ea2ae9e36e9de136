#include "cli/json.hpp"

#include <gtest/gtest.h>

#include "cli/console.hpp"
#include "cli/display.hpp"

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

TEST(Printable, EscapesWhatATerminalWouldObey) {
  EXPECT_EQ(printable("a\x1b[2J\né\xc2\x9b\xff\\"), R"(a\x1b[2J\x0aé\xc2\x9b\xff\)");
  EXPECT_EQ(printable("é\\", {.beyond_ascii = true, .backslash = true, .capitals = true}), R"(\xC3\xA9\\)");
}

TEST(Printable, MayKeepTheLayoutAndOtherBytes) {
  const std::string_view text("\t\r\r\n\xc2\x9b\xff\0", 8);
  EXPECT_EQ(printable(text, {.keeps_layout = true}), "\t\\x0d\r\n\\xc2\\x9b\\xff\\x00");
  EXPECT_EQ(without_control_codes(text), std::string("\t\\x0d\r\n\\xc2\\x9b\xff") + '\0');
}

TEST(DisplayWidth, CountsWideLettersAndSpacingMarks) {
  EXPECT_EQ(display_width("a中e\u0301"), 4);
  EXPECT_EQ(display_width("का"), 2);
}

TEST(Progress, GivesTheShareOnlyWhenTheTotalIsKnown) {
  EXPECT_EQ(progress_text(1'500'000'000, 6'000'000'000, 2), "1.5 GB of 6.0 GB (25%), 750.0 MB/s");
  EXPECT_EQ(progress_text(2500, 0, 1), "2.5 kB, 2.5 kB/s");
  EXPECT_EQ(progress_text(2500, 2000, 1), "2.5 kB, 2.5 kB/s");
}

}  // namespace
}  // namespace dowse::cli
