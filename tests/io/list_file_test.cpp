#include "io/list_file.hpp"

#include <vector>

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

class Lists : public InScratch {
 protected:
  using Items = std::vector<std::string>;

  static Items items(std::string_view bytes, const InputOptions& options = {}) {
    Items found;
    for (const std::string_view item : ListFile(save("list", bytes), options)) found.emplace_back(item);
    return found;
  }
};

TEST_F(Lists, ReadTheSameHoweverTheyWereSaved) {
  for (const char* saving :
       {"cat", "sed 's/$/\\r/'", "tr '\\n' '\\r'", "head -c -1", "printf '\\357\\273\\277'; cat",
        "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-32",
        "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16 | gzip"}) {
    EXPECT_EQ(items(filtered(saving, "one\n\n café \n")), (Items{"one", "", " café "})) << saving;
  }
}

TEST_F(Lists, HaveAsManyItemsAsLines) {
  EXPECT_EQ(items(""), Items{});
  EXPECT_EQ(items("\n"), Items{""});
  EXPECT_EQ(items("a\n\n"), (Items{"a", ""}));
  EXPECT_EQ(items("a\rb\n"), Items{"a\rb"});
  EXPECT_EQ(items(numbered_lines(100'000)).size(), 100'000U);
}

TEST_F(Lists, TakeTheNamedEncodingOnlyIfTheyAreNotUtf8) {
  EXPECT_EQ(items("caf\xe9\n", {.encoding = "latin1"}), Items{"café"});
  EXPECT_EQ(items("café\n", {.encoding = "latin1"}), Items{"café"});
  EXPECT_EQ(items("café\n", {.encoding = "UTF-16LE"}), Items{"café"});
  EXPECT_EQ(items("a\0\n\0"s, {.encoding = "UTF-16LE"}), Items{"a"});
  EXPECT_EQ(items("caf\xe9\nthé\n", {.fallback_encoding = "latin1"}), (Items{"café", "thé"}));
  EXPECT_EQ(items("caf\xe9\n"), Items{"caf\xe9"});
  EXPECT_EQ(error_of([] { items("a\n\x81\n", {.encoding = "CP1252"}); }), "list: line 2 is not valid CP1252");
}

TEST_F(Lists, PastTheLimitAreRefused) {
  ASSERT_EQ(::truncate(save("list", "a\n").c_str(), off_t{3} << 30), 0);
  EXPECT_EQ(error_of([] { const ListFile list("list"); }), "list: larger than the limit of 2147483648 bytes");
  const auto check = [](std::uint64_t size) {
    if (size > 99'999) throw os::FileError("", "too large");
  };
  EXPECT_EQ(error_of([&] { (void)Input("/dev/zero").read_all(check); }), "too large");
}

TEST_F(Lists, ThatAreArchivesOrWorkbooksAreRefusedAsSuch) {
  EXPECT_NE(error_of([] { items("PK\3\4\x14\0\0\0"s); }).find("save a workbook as CSV"), std::string::npos);
  EXPECT_NE(error_of([] { items("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0"s); }).find("CSV"), std::string::npos);
  EXPECT_EQ(error_of([] { items(filtered("cat >a; tar cz a", "one\n")); }),
            "list: it is a tar archive, not a list or a table; unpack it first");
  EXPECT_EQ(items("PK\3\4\n%PDF-\n"), (Items{"PK\3\4", "%PDF-"}));
}

TEST_F(Lists, KeepEveryByteWhenRaw) {
  EXPECT_EQ(items("\ufeffa\r\nb\r", InputOptions::raw()), (Items{"\ufeffa\r", "b\r"}));
}

}  // namespace
}  // namespace dowse::io
