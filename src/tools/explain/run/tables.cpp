#include "tools/explain/run/tables.hpp"

namespace dowse::explain {
namespace {

using Tables = std::vector<Table>;

/// Makes a row of `cell(0)` to `cell(size - 1)`, which may be numbers or strings.
Row row_of(std::string label, std::size_t size, auto cell) {
  Row row{std::move(label), {}};
  for (std::size_t index = 0; index < size; ++index) row.cells.push_back(cli::format("{}", cell(index)));
  return row;
}

Row heading(Row row) {
  row.heading = true;
  return row;
}

Row numbers(std::string label, std::size_t size) {
  return heading(row_of(std::move(label), size, [](std::size_t index) { return index; }));
}

Row pattern_row(std::string_view pattern, std::size_t size) {
  return heading(
      row_of("P[j]", size, [&](std::size_t j) { return j < pattern.size() ? column_at(pattern, j) : ""; }));
}

Row single(std::string label, std::uint64_t value) {
  return {std::move(label), {std::to_string(value)}};
}

std::string letter_label(std::string_view pattern, unsigned char byte) {
  return pattern.find(static_cast<char>(byte)) == npos ? "other" : byte_label(byte);
}

/// Makes a row with a cell for each of `letters_and_other`.
Row by_letter(std::string label, std::string_view pattern, auto cell) {
  const std::vector<unsigned char> letters = letters_and_other(pattern);
  return row_of(std::move(label), letters.size(), [&](std::size_t index) { return cell(letters[index]); });
}

Row letter_heading(std::string_view pattern) {
  return heading(
      by_letter("letter", pattern, [&](unsigned char byte) { return letter_label(pattern, byte); }));
}

Table bad_character_table(const auto& searcher) {
  const std::string& pattern = searcher.pattern();
  return {"Bad-character table",
          "last is the letter's last index in the pattern; delta1 is the distance from there to the end.",
          {letter_heading(pattern),
           by_letter(rows::last, pattern, [&](unsigned char byte) { return searcher.last_occurrence(byte); }),
           by_letter(rows::delta1, pattern, [&](unsigned char byte) { return searcher.delta1(byte); })}};
}

Tables hash_tables(const auto& searcher) {
  const classic::RollingHash& hash = searcher.hash();
  return {
      {"Hash",
       "A window is read as a number in this radix. Its first digit has the weight radix^(m−1) mod modulus.",
       {single("radix", hash.radix()), single("modulus", hash.modulus()),
        single(rows::weight, hash.leading_weight(searcher.pattern().size())),
        single(rows::pattern_hash, searcher.pattern_hash())}}};
}

Row blank_row(std::string label, std::size_t size) {
  return {std::move(label), std::vector<std::string>(size)};
}

/// The steps that compute Rabin-Karp's first hashes fill in this table.
Table horner_table(std::string_view pattern, std::string_view text) {
  const std::size_t m = pattern.size();
  Table table{"Horner's rule",
              "",
              {numbers("j", m), pattern_row(pattern, m), blank_row(rows::pattern_prefix, m),
               blank_row(rows::weights, m)}};
  if (text.size() < m) return table;
  table.rows.push_back(heading(row_of("T[j]", m, [&](std::size_t j) { return column_at(text, j); })));
  table.rows.push_back(blank_row(rows::window_prefix, m));
  return table;
}

struct TablesOf {
  Tables operator()(const classic::Naive<>& /*searcher*/) const { return {}; }
  Tables operator()(const classic::RabinKarpSet& /*searcher*/) const { return {}; }
  Tables operator()(const classic::RabinKarp& searcher) const { return hash_tables(searcher); }
  Tables operator()(const classic::RabinKarpMonteCarlo& searcher) const { return hash_tables(searcher); }
  Tables operator()(const classic::BadCharacter& searcher) const { return {bad_character_table(searcher)}; }

  Tables operator()(const classic::Kmp<>& kmp) const {
    const std::size_t m = kmp.pattern().size();
    return {{"Border table",
             "border[j] is the length of the longest shorter string that both begins and ends the first j "
             "letters.",
             {numbers("j", m + 1), pattern_row(kmp.pattern(), m + 1),
              row_of(rows::border, m + 1, [&](std::size_t j) { return kmp.border(j); })}}};
  }

  Tables operator()(const classic::KmpDfa& dfa) const {
    const std::size_t states = dfa.pattern().size() + 1;
    Table table{"Transition table",
                "The next state, for each letter and state. The last state is a match.",
                {numbers("state j", states), pattern_row(dfa.pattern(), states)}};
    for (const unsigned char byte : letters_and_other(dfa.pattern())) {
      table.rows.push_back(row_of(dfa_row(dfa.pattern(), byte), states,
                                  [&](std::size_t state) { return dfa.next(state, byte); }));
    }
    return {table};
  }

  Tables operator()(const classic::Horspool& horspool) const {
    const std::string& pattern = horspool.pattern();
    return {{"Shift table",
             "The distance from the letter's last copy to the pattern's end, not counting the final letter.",
             {letter_heading(pattern),
              by_letter(rows::shift, pattern, [&](unsigned char byte) { return horspool.shift(byte); })}}};
  }

  Tables operator()(const classic::BoyerMoore& searcher) const {
    const std::size_t m = searcher.pattern().size();
    return {bad_character_table(searcher),
            {"Good-suffix table",
             "After a mismatch at j, good_suffix is how far the pattern moves; delta2, how far the text "
             "index does.",
             {numbers("j", m), pattern_row(searcher.pattern(), m),
              row_of(rows::good_suffix, m, [&](std::size_t j) { return searcher.good_suffix(j); }),
              row_of(rows::delta2, m, [&](std::size_t j) { return searcher.delta2(j); })}}};
  }

  Tables operator()(const classic::TwoWay& two_way) const {
    const std::size_t cut = two_way.critical_position();
    const std::string_view pattern = two_way.pattern();
    return {{"Critical factorisation",
             two_way.periodic()
                 ? "The right part's period is the whole pattern's, so matched letters can be kept."
                 : "The pattern's period is long, so one more than the longer part stands in for it.",
             {{rows::left_part, {in_quotes(pattern.substr(0, cut))}},
              {rows::right_part, {in_quotes(pattern.substr(cut))}},
              single(rows::cut, cut),
              single(rows::period, two_way.period())}}};
  }

  Tables operator()(const classic::AhoCorasick& trie) const {
    const auto& nodes = trie.nodes();
    Row parents{rows::parent, std::vector<std::string>(nodes.size(), no_entry)};
    Row letters{rows::edge, parents.cells};
    for (std::size_t state = 0; state < nodes.size(); ++state) {
      for (const auto& edge : nodes[state].edges) {
        parents.cells[edge.to] = std::to_string(state);
        letters.cells[edge.to] = byte_label(edge.letter);
      }
    }
    const auto output = [&](std::size_t s) {
      return nodes[s].output == npos ? no_entry : std::to_string(nodes[s].output);
    };
    const auto ends = [&](std::size_t s) {
      return nodes[s].pattern == npos ? no_entry : in_quotes(trie.patterns()[nodes[s].pattern]);
    };
    return {
        {"Trie and links",
         "failure is the state of the longest suffix in the trie; output, of the longest that is a pattern.",
         {numbers("state", nodes.size()), parents, letters,
          row_of(rows::failure, nodes.size(), [&](std::size_t s) { return nodes[s].failure; }),
          row_of(rows::output, nodes.size(), output), row_of(rows::ends, nodes.size(), ends)}}};
  }
};

}  // namespace

std::vector<Table> tables_of(const Searcher& searcher) {
  return std::visit(TablesOf(), searcher);
}

std::vector<Table> tables_to_build(Tables tables, const Searcher& searcher, const Example& example) {
  if (const auto* dfa = std::get_if<classic::KmpDfa>(&searcher)) {
    Row restart = blank_row(rows::restart, dfa->pattern().size() + 1);
    restart.cells.front() = no_entry;
    tables.front().rows.push_back(restart);
    tables.front().caption = "The restart state x is where the letters from P[1] to P[j − 1] lead.";
  }
  if (rolling_hash_of(searcher) != nullptr)
    tables.insert(tables.begin(), horner_table(example.patterns.front(), example.text));
  // Two-Way's caption would give away what the last step finds.
  if (std::holds_alternative<classic::TwoWay>(searcher)) tables.front().caption.clear();
  return tables;
}

std::vector<unsigned char> letters_and_other(std::string_view pattern) {
  std::vector<unsigned char> letters = distinct_bytes(pattern);
  std::size_t other = 0;
  while (other < letters.size() && letters[other] == other) ++other;
  if (other < classic::detail::byte_values) letters.push_back(static_cast<unsigned char>(other));
  return letters;
}

std::size_t letter_column(std::string_view pattern, unsigned char byte) {
  const std::vector<unsigned char> letters = distinct_bytes(pattern);
  return static_cast<std::size_t>(std::find(letters.begin(), letters.end(), byte) - letters.begin());
}

std::string dfa_row(std::string_view pattern, unsigned char byte) {
  return "on " + letter_label(pattern, byte);
}

}  // namespace dowse::explain
