#include "io/table.hpp"

#include <random>
#include <vector>

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

class Tables : public InScratch {
 protected:
  using Rows = std::vector<std::vector<std::string>>;

  static Rows rows(std::string_view bytes, const TableOptions& options = {}) {
    const ListFile file(save("table", bytes));
    Rows found;
    Table(file, options).for_each_row([&](const TableRow& row) { found.push_back(row.cells); });
    return found;
  }
};

TEST_F(Tables, ReadTheSameHoweverTheyWereSaved) {
  for (const char* saved :
       {"a\tb\nc\td", "a,b\r\nc,d\r\n", "\n;\na;b\n  \n;;\nc;d\n", "\"a\",\"b\"\r\n\"c\",\"d\"\r\n",
        "\"a\";\"b\"\n\"c\";\"d\"", "sep=|\r\na|b\r\nc|d", "a,b\rc,d\r", "\ufeffa,b\n\ufeffc,d\n"}) {
    EXPECT_EQ(rows(saved), (Rows{{"a", "b"}, {"c", "d"}})) << saved;
  }
}

TEST_F(Tables, TakeTheSeparatorThatDividesTheRows) {
  EXPECT_EQ(rows("a,b\tc;d\n"), (Rows{{"a,b", "c;d"}}));
  EXPECT_EQ(rows("x;y\n1,5;2\n"), (Rows{{"x", "y"}, {"1,5", "2"}}));
  EXPECT_EQ(rows("Sites, 2\na;b\nc;d\n"), (Rows{{"Sites, 2"}, {"a", "b"}, {"c", "d"}}));
  EXPECT_EQ(rows("a,b\t\nc,d\ne,f\n"), (Rows{{"a", "b\t"}, {"c", "d"}, {"e", "f"}}));
  EXPECT_EQ(rows("a,\"b\tc\"\n"), (Rows{{"a", "b\tc"}}));
  EXPECT_EQ(rows("\"a,b\"\nc\n"), (Rows{{"a,b"}, {"c"}}));
  EXPECT_EQ(rows("1,5;2,5\n", {.fits = [](const TableRow& row) { return row.cells.size() == 2; }}),
            (Rows{{"1,5", "2,5"}}));
  EXPECT_NE(error_of([] { rows("1,5;2\n"); }).find("by commas or by semicolons"), std::string::npos);
}

TEST_F(Tables, MayHaveCommentsAndPadding) {
  EXPECT_EQ(
      rows("# 5\" disks, \"new\na , \"b\" \n\"#c\",d\n , \n", {.trims_cells = true, .has_comments = true}),
      (Rows{{"a", "b"}}));
  EXPECT_EQ(rows("#a, \n"), (Rows{{"#a", " "}}));
}

TEST_F(Tables, NameTheLineOfAFault) {
  EXPECT_EQ(error_of([] { rows("a,\"b\nc\"\n\nd,\"e\n"); }),
            "table: line 4 has a quote that is never closed");
  EXPECT_EQ(error_of([] { rows("a,b\n\"c\"d,e\n"); }), "table: line 2 has text after a closing quote");
}

TEST_F(Tables, HaveATitleOnlyAboveAWiderRow) {
  const ListFile titled(save("titled", "Guides,\nMay\n,\nid,motif\nx,\n"));
  const std::vector<TableRow> first = Table(titled, {}).first_rows(3);
  ASSERT_EQ(count_title_rows(first), 2U);
  EXPECT_EQ(first[2].line, 4U);
  EXPECT_TRUE(first[2].follows_empty_row && !first[1].follows_empty_row);
  EXPECT_EQ(count_title_rows(std::span(first).first(2)), 0U);
}

TEST_F(Tables, GiveBackWhatASpreadsheetHasSaved) {
  std::mt19937 dice(1);
  const std::string_view letters = "ab,;\t\"\n ";
  for (int round = 0; round < 600; ++round) {
    const char separator = ",;\t"[round % 3];
    Rows sheet{{"x", "y", "z"}};
    std::string saved{'x', separator, 'y', separator, 'z', '\n'};
    for (int row = 0; row < 3; ++row) {
      sheet.emplace_back();
      for (int column = 0; column < 3; ++column) {
        std::string& cell = sheet.back().emplace_back("a");
        for (auto size = dice() % 4; size > 0; --size) cell += letters[dice() % letters.size()];
        std::string quoted = "\"";
        for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
        const bool needs_quotes = cell.find_first_of(std::string{separator, '\t', '"', '\n'}) != cell.npos;
        saved.append(needs_quotes ? quoted + '"' : cell).push_back(column < 2 ? separator : '\n');
      }
    }
    EXPECT_EQ(rows(saved), sheet) << saved;
  }
}

}  // namespace
}  // namespace dowse::io
