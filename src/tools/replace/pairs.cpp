#include "tools/replace/pairs.hpp"

#include <bit>
#include <cstdint>
#include <functional>
#include <vector>

#include "cli/format.hpp"
#include "io/encoding.hpp"
#include "text/fold.hpp"

namespace dowse::replace {
namespace {

struct Origin {
  std::uint32_t list;
  std::uint32_t line;
};

// Calls `on_repeat(first, later)`, in the order of `later`, for keys that are equal. The table has four
// bytes for a slot, since a node for each pair would take more memory than the pairs do.
template <class OnRepeat>
void find_repeats(const detail::PatternList& keys, OnRepeat on_repeat) {
  constexpr std::uint32_t vacant = ~std::uint32_t{0};
  std::vector<std::uint32_t> table(std::bit_ceil(2 * keys.size() + 1), vacant);
  for (std::uint32_t index = 0; index < keys.size(); ++index) {
    std::size_t slot = std::hash<std::string_view>()(keys[index]) & (table.size() - 1);
    while (table[slot] != vacant && keys[table[slot]] != keys[index]) slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == vacant) {
      table[slot] = index;
    } else {
      on_repeat(table[slot], index);
    }
  }
}

}  // namespace

Pairs read_pairs(const Settings& settings) {
  const Case folding = settings.matching().ignore_case;
  Pairs pairs;
  detail::PatternList folded;
  std::vector<std::string> names;
  std::vector<Origin> origins;
  for (const std::string& path : settings.lists) {
    const io::ListFile list(path, settings.reading());
    const bool sound = settings.raw || io::is_utf8(list.text());
    read_rows(list, settings.quotes, settings.raw, [&](const Row& row) {
      if (!sound && !(io::is_utf8(row.pattern) && io::is_utf8(row.replacement))) {
        throw io::Error(list.name(),
                        cli::format("line {} is not UTF-8; save the list as UTF-8, or, if the texts "
                                    "share its encoding, name that with --encoding",
                                    row.line));
      }
      pairs.patterns.add(row.pattern);
      pairs.replacements.add(row.replacement);
      if (settings.ignore_case) folded.add(detail::fold(row.pattern, folding));
      origins.push_back({static_cast<std::uint32_t>(names.size()), static_cast<std::uint32_t>(row.line)});
    });
    names.push_back(list.name());
  }

  find_repeats(settings.ignore_case ? folded : pairs.patterns, [&](std::size_t first, std::size_t later) {
    if (pairs.replacements[first] == pairs.replacements[later]) return;
    const Origin a = origins[first];
    const Origin b = origins[later];
    throw io::Error(names[b.list],
                    cli::format("line {} gives another NEW for the OLD of line {}{}{}", b.line, a.line,
                                a.list == b.list ? "" : " of " + names[a.list],
                                pairs.patterns[first] == pairs.patterns[later] ? "" : ", as -i reads it"));
  });
  return pairs;
}

}  // namespace dowse::replace
