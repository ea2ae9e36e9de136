// The tables for real lists on real texts. They are measured list by list, and printed together at the end.
#include <algorithm>

#include "list_race.hpp"
#include "tables.hpp"

namespace dowse::bench {
namespace {

// One row of one table: the seconds of each contender.
struct Timing {
  std::string name;
  std::string set;
  std::size_t bytes;
  std::uint64_t count;
  std::vector<double> seconds;
};

struct TimingTable {
  std::string title;
  const char* counted;
  bool as_speed;          // MB/s, or else milliseconds
  std::string against{};  // the ratio is to this peer, or else to the best
  std::vector<Timing> rows{};
};

class RealLists {
 public:
  RealLists(const Settings& settings, RealTables wanted) : peers_(list_peers(settings)), wanted_(wanted) {}

  void measure(const ListRow& row) {
    if (wanted_.overlapping) {
      const auto times = race(peers_, row, {Mode::overlapping, &Scanner::matches, Calls::one});
      add_row(overlapping_, row, times, &ListTimes::unseen);
      add_row(building_, row, times, &ListTimes::building);
      add_row(first_overlapping_, row, times, &ListTimes::with_first_half);
    }
    if (wanted_.leftmost) {
      const auto times = race(peers_, row, {Mode::leftmost_longest, &Scanner::matches, Calls::one});
      add_row(leftmost_, row, times, &ListTimes::unseen);
      add_row(first_leftmost_, row, times, &ListTimes::with_first_half);
    }
    if (wanted_.lines) {
      const auto times = race(peers_, row, {Mode::leftmost_longest, &Scanner::matches, Calls::by_line});
      add_row(lines_, row, times, &ListTimes::unseen);
    }
    if (wanted_.contains) {
      // Either mode can answer, and which is faster varies: aho-corasick has Teddy only in leftmost mode.
      // A peer is given the better of its two, and dowse only its default.
      auto times = race(peers_, row, {Mode::leftmost_longest, &Scanner::contains, Calls::by_line});
      const auto others = race(peers_, row, {Mode::overlapping, &Scanner::contains, Calls::by_line});
      for (std::size_t peer = 1; peer < peers_.size(); ++peer)
        times[peer].unseen = std::min(times[peer].unseen, others[peer].unseen);
      add_row(contains_, row, times, &ListTimes::unseen);
    }
  }

  void print() const {
    for (const TimingTable* table : {&overlapping_, &leftmost_, &contains_, &lines_, &building_,
                                     &first_overlapping_, &first_leftmost_}) {
      if (!table->rows.empty()) print(*table);
    }
  }

 private:
  static void add_row(TimingTable& table, const ListRow& row, const std::vector<ListTimes>& times,
                      double ListTimes::*seconds) {
    const std::uint64_t count = table.as_speed ? times[0].digest.count : row.patterns.size();
    table.rows.push_back({row.name, row.set, row.second_half().size(), count, {}});
    for (const ListTimes& each : times) table.rows.back().seconds.push_back(each.*seconds);
  }

  void print(const TimingTable& table) const {
    Strings columns{"", table.counted};
    for (const ListPeer& peer : peers_) columns.push_back(peer.name);
    columns.emplace_back("ratio");
    print_head(table.title, columns);
    std::vector<std::pair<std::string, std::vector<double>>> ratios;
    for (const Timing& row : table.rows) {
      Strings cells{row.name, std::to_string(row.count)};
      double rival = absent;
      for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
        const double time = row.seconds[peer];
        const double value = table.as_speed ? static_cast<double>(row.bytes) / time / 1e6 : time * 1e3;
        cells.push_back(time == absent ? "-" : figure(value));
        if (peer > 0 && (table.against.empty() || table.against == peers_[peer].name))
          rival = std::min(rival, time);
      }
      cells.push_back(rival == absent ? "-" : figure(rival / row.seconds[0]));
      print_row(cells);
      if (ratios.empty() || ratios.back().first != row.set) ratios.push_back({row.set, {}});
      if (rival != absent) ratios.back().second.push_back(rival / row.seconds[0]);
    }
    for (const auto& [set, values] : ratios) print_ratios(values, set + " lists");
  }

  std::vector<ListPeer> peers_;
  RealTables wanted_;
  TimingTable overlapping_{"Real lists, all overlapping matches in unseen text, MB/s", "matches", true};
  TimingTable leftmost_{"Real lists, leftmost-longest matches in unseen text, MB/s", "matches", true};
  TimingTable contains_{"Real lists, one call of contains a line, MB/s", "lines that match", true};
  TimingTable lines_{"Real lists, leftmost-longest matches with one call a line, MB/s", "matches", true};
  TimingTable building_{"Real lists, milliseconds to build for overlapping matches, against Hyperscan",
                        "patterns", false, "Hyperscan"};
  TimingTable first_overlapping_{"Real lists, milliseconds to build and search the first half, overlapping",
                                 "patterns", false};
  TimingTable first_leftmost_{"Real lists, milliseconds to build and search the first half, leftmost-longest",
                              "patterns", false};
};

}  // namespace

void real_lists(const Settings& settings, RealTables wanted) {
  RealLists tables(settings, wanted);
  for_real_rows(settings, [&](const ListRow& row) { tables.measure(row); });
  tables.print();
}

}  // namespace dowse::bench
