// The tables for lists of patterns.
#include <malloc.h>

#include <algorithm>
#include <iostream>

#include <dowse/dowse.hpp>

#include "list_race.hpp"
#include "list_rows.hpp"
#include "tables.hpp"

namespace dowse::bench {
namespace {

void list_speeds(const Settings& settings, Mode mode, const std::string& title, std::size_t max_patterns) {
  const std::vector<ListPeer> peers = list_peers(settings);
  Strings columns{"", "matches"};
  for (const ListPeer& peer : peers) columns.push_back(peer.name);
  columns.emplace_back("ratio");
  print_head(title + ": GB/s, and milliseconds to build", columns);

  std::vector<double> ratios;
  std::vector<double> building_ratios;
  for_list_rows(settings, [&](const ListRow& row) {
    if (row.patterns.size() > max_patterns) return;
    const std::vector<ListTimes> times = race(peers, row, {mode, &Scanner::matches, Calls::one});
    Strings cells{row.name, std::to_string(times[0].digest.count)};
    std::vector<double> speeds;
    for (std::size_t i = 0; i < peers.size(); ++i) {
      if (times[i].unseen == absent) {
        cells.emplace_back("-");
        continue;
      }
      speeds.push_back(static_cast<double>(row.second_half().size()) / times[i].unseen / 1e9);
      cells.push_back(figure(speeds.back()) + " (" + figure(times[i].building * 1e3) + ")");
      if (peers[i].name == "Hyperscan") building_ratios.push_back(times[i].building / times[0].building);
    }
    if (speeds.size() > 1) ratios.push_back(speeds[0] / *std::max_element(speeds.begin() + 1, speeds.end()));
    cells.push_back(speeds.size() > 1 ? figure(ratios.back()) : "-");
    print_row(cells);
  });
  print_ratios(ratios);
  print_ratios(building_ratios, "Building, against Hyperscan");
}

double heap_megabytes() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
}

}  // namespace

void overlapping_lists(const Settings& settings) {
  list_speeds(settings, Mode::overlapping, "All overlapping matches of a list in up to 16 MB of unseen text",
              npos);
}

void leftmost_lists(const Settings& settings) {
  // The peer takes minutes to build longer lists, which tell nothing new here.
  list_speeds(settings, Mode::leftmost_longest,
              "Leftmost-longest matches of a list in up to 16 MB of unseen text", 10000);
}

void list_memory(const Settings& settings) {
  print_head("Heap of a finder, MB", {"", "patterns", "finder", "after its text", "10x patterns + 4"});
  const auto measure = [](const ListRow& row) {
    const double bytes = static_cast<double>(row.pattern_bytes()) / 1e6;
    const double before = heap_megabytes();
    const Finder finder = Finder::any_of(row.patterns, {.ignore_case = row.ignore_case});
    const double built = heap_megabytes();
    (void)finder.count(row.text);
    const double searched = heap_megabytes();
    print_row(
        {row.name, figure(bytes), figure(built - before), figure(searched - before), figure(10 * bytes + 4)});
  };
  for_list_rows(settings, measure);
  for_real_rows(settings, measure);
}

void repetitive_lists(const Settings& settings) {
  const auto a = [](std::size_t count) { return std::string(count, 'a'); };
  const auto numbered = [](const std::string& before, const std::string& after) {
    Strings patterns;
    for (int number = 100; number < 200; ++number)
      patterns.push_back(std::string(before).append(std::to_string(number)).append(after));
    return patterns;
  };
  const std::pair<const char*, std::function<Strings(std::size_t)>> lists[] = {
      {"a, a...ab",
       [&](std::size_t m) {
         return Strings{"a", a(m) + 'b'};
       }},
      {"a...ab, a...ac",
       [&](std::size_t m) {
         return Strings{a(m) + 'b', a(m) + 'c'};
       }},
      {"a...ab, ba...a",
       [&](std::size_t m) {
         return Strings{a(m) + 'b', std::string(1, 'b').append(m, 'a')};
       }},
      {"a...a, twice as long",
       [&](std::size_t m) {
         return Strings{a(m), a(2 * m)};
       }},
      {"a shared prefix", [&](std::size_t m) { return numbered(a(m), ""); }},
      {"a shared suffix", [&](std::size_t m) { return numbered("", a(m)); }},
      {"both shared", [&](std::size_t m) { return numbered(a(m / 2), a(m / 2)); }},
      {"a...ab of 50 lengths", [&](std::size_t m) {
         Strings patterns;
         for (std::size_t i = 0; i < 50; ++i) patterns.push_back(a(m + i * m / 50) + 'b');
         return patterns;
       }}};
  const std::string text = a(8 << 20);
  print_head("Leftmost-longest matches of a list in 8 MB of a's: GB/s by pattern length",
             {"", "10", "100", "1,000", "10,000", "cost of 100 times the length, at most"});
  for (const auto& [name, make] : lists) {
    if (!settings.wants(name)) continue;
    Strings cells{name};
    Works works;
    for (const std::size_t size : {10, 100, 1000, 10000})
      works.emplace_back([&text, finder = Finder::any_of(make(size))] { (void)finder.count(text); });
    const std::vector<double> times = seconds(works);
    for (const double time : times) cells.push_back(figure(static_cast<double>(text.size()) / time / 1e9));
    cells.push_back(figure(std::max(times[2] / times[0], times[3] / times[1])));
    print_row(cells);
  }
}

}  // namespace dowse::bench
