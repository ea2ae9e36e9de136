// The tables for lists whose patterns have rules of their own, and for many eager streams at once.
#include <malloc.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <random>
#include <set>

#include <dowse/dowse.hpp>

#include "digest.hpp"
#include "list_race.hpp"
#include "tables.hpp"
#include "text/boundary_rule.hpp"

#ifdef DOWSE_WITH_HYPERSCAN
#include "hyperscan.hpp"
#endif

namespace dowse::bench {
namespace {

using Patterns = std::vector<Pattern>;
using VisitList = std::function<void(const ListRow& row, const Patterns& patterns)>;

constexpr Options all_occurrences{
    .mode = Mode::overlapping, .words = Words::ascii, .duplicates = Duplicates::all};

// Visits the real lists, with the rules that `rules_for(text)` gives each pattern. Then visits each folder of
// --lists that has a signatures.txt, whose lines are hex digits, and " i" if the signature ignores case.
void for_lists(const Settings& settings, const std::function<Pattern(const std::string&)>& rules_for,
               const VisitList& visit) {
  for_real_rows(settings, [&](const ListRow& row) {
    Patterns patterns;
    std::ranges::transform(row.patterns, std::back_inserter(patterns), rules_for);
    visit(row, patterns);
  });
  if (settings.lists.empty()) return;
  for (const std::filesystem::path& path :
       std::set<std::filesystem::path>(std::filesystem::directory_iterator(settings.lists), {})) {
    const std::string name = "Further: " + path.filename().string();
    if (!exists(path / "signatures.txt") || !settings.wants(name)) continue;
    Patterns patterns;
    const std::string lines = read_file(path / "signatures.txt");
    for (const std::string_view line : lines_of(lines)) {
      Pattern& pattern =
          patterns.emplace_back(Pattern{"", line.ends_with(" i") ? Case::ascii : Case::sensitive});
      for (std::size_t at = 0; at < line.size() && line[at] != ' '; at += 2)
        pattern.text += static_cast<char>(std::stoi(std::string(line.substr(at, 2)), nullptr, 16));
    }
    visit({name, read_file(path / "text.txt"), {}}, patterns);
  }
}

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values.empty() ? absent : values[(values.size() - 1) / 2];
}

std::string speed(std::size_t bytes, double seconds) {
  return seconds == absent ? "-" : figure(static_cast<double>(bytes) / seconds / 1e6);
}

// Searches the first half of a row's text, and returns the seconds that the second half then takes.
template <class Search>
double time_second_half(const ListRow& row, Digest& digest, Search search) {
  search(row.first_half());
  digest = {};
  return seconds_once([&] { search(row.second_half()); });
}

double time_finder(const ListRow& row, const Patterns& patterns, const Options& options, Digest& digest) {
  const Finder finder = Finder::any_of(patterns, options);
  return time_second_half(row, digest, [&](std::string_view text) {
    for (const Match match : finder.matches(text)) digest.add(match.end, match.pattern);
  });
}

// The seconds of Hyperscan, with a flag for each pattern's case. Whole words are tested in its callback, so
// that all its patterns stay literals.
double time_hyperscan([[maybe_unused]] const ListRow& row, [[maybe_unused]] const Patterns& patterns,
                      [[maybe_unused]] const Digest& expected) {
#ifdef DOWSE_WITH_HYPERSCAN
  std::vector<std::uint32_t> word_sizes;  // 0 for a pattern that need not be a word
  for (const Pattern& pattern : patterns)
    word_sizes.push_back(pattern.whole_words == true ? static_cast<std::uint32_t>(pattern.text.size()) : 0);
  std::vector<double> times;
  for (double spent = 0; times.size() < 5 && spent < 1;) {
    spent += seconds_once([&] {
      const Hyperscan hyperscan(patterns, HS_MODE_BLOCK);
      Digest digest{};
      times.push_back(time_second_half(row, digest, [&](std::string_view text) {
        const auto is_word = [&](std::size_t at) {
          return at < text.size() && detail::is_ascii_word(text[at]);
        };
        hyperscan.scan(text, [&](std::uint64_t end, unsigned id) {
          if (word_sizes[id] == 0 || !(is_word(end) || is_word(end - word_sizes[id] - 1)))
            digest.add(end, id);
        });
      }));
      check_equal(digest == expected, row.name, "Hyperscan");
    });
  }
  return median_of(times);
#else
  return absent;
#endif
}

constexpr std::size_t flow_count = 100'000;

// The packets of all flows, in a shuffled order of flows. Each flow's packets follow each other in the text.
class Traffic {
 public:
  Traffic(std::string_view text, std::size_t packet_size, std::size_t rounds, std::uint64_t seed)
      : text_(text), packet_size_(packet_size), rounds_(rounds), flows_(flow_count) {
    std::iota(flows_.begin(), flows_.end(), 0);
    std::shuffle(flows_.begin(), flows_.end(), std::mt19937_64(seed));
  }

  [[nodiscard]] std::size_t bytes() const { return flow_count * packet_size_ * rounds_; }

  template <class Feed>
  void play(Feed feed) const {
    const std::size_t flow_size = packet_size_ * rounds_;
    for (std::size_t round = 0; round < rounds_; ++round) {
      std::size_t at = 0;
      for (const std::uint32_t flow : flows_) {
        feed(flow, text_.substr(at + round * packet_size_, packet_size_));
        at += flow_size;
        if (at + flow_size > text_.size()) at -= text_.size() - flow_size;
      }
    }
  }

 private:
  std::string_view text_;
  std::size_t packet_size_;
  std::size_t rounds_;
  std::vector<std::uint32_t> flows_;
};

struct FlowCost {
  double seconds = absent;
  double bytes_a_stream = 0;
  Digest digest{};
};

std::size_t heap_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

// Opens a stream for each flow, plays the traffic of `warming`, and then times that of `timed`. The streams'
// memory is what closing them frees, so it includes the allocator's overhead.
template <class Open, class Feed>
FlowCost time_flows(const Traffic& warming, const Traffic& timed, Open open, Feed feed) {
  std::vector<decltype(open())> streams;
  streams.reserve(flow_count);
  std::generate_n(std::back_inserter(streams), flow_count, open);
  FlowCost cost;
  const auto feed_flow = [&](std::uint32_t flow, std::string_view packet) {
    feed(streams[flow], packet, cost.digest);
  };
  warming.play(feed_flow);
  cost.seconds = seconds_once([&] { timed.play(feed_flow); });
  const std::size_t with_streams = heap_in_use();
  decltype(streams)().swap(streams);
  cost.bytes_a_stream = static_cast<double>(with_streams - heap_in_use()) / flow_count;
  return cost;
}

}  // namespace

void mixed_rules(const Settings& settings) {
  print_head("Lists that mix their case and word rules, on unseen text, MB/s",
             {"", "matches", "mixed", "Hyperscan", "ratio", "any case", "time", "exact case", "time",
              "leftmost, mixed", "any case", "time"});
  std::mt19937_64 dice(settings.seed);
  std::vector<double> ratios;
  std::array<std::vector<double>, 3> costs;
  const auto by_chance = [&](const std::string& text) {
    const std::uint64_t bits = dice();
    return Pattern{text, (bits & 1) != 0 ? Case::ascii : Case::sensitive, (bits & 2) != 0};
  };
  for_lists(settings, by_chance, [&](const ListRow& row, const Patterns& mixed) {
    Patterns plain;
    for (const Pattern& pattern : mixed) plain.push_back({pattern.text});
    const std::array<std::pair<const Patterns*, Options>, 5> searches{
        {{&mixed, all_occurrences},
         {&plain, {.mode = Mode::overlapping, .ignore_case = Case::ascii}},
         {&plain, {.mode = Mode::overlapping}},
         {&mixed, {.words = Words::ascii}},
         {&plain, {.ignore_case = Case::ascii}}}};
    std::array<std::vector<double>, searches.size()> rounds;
    std::array<Digest, searches.size()> digests{};
    for (std::size_t turn = 0; turn < 7 * searches.size(); ++turn) {
      const std::size_t index = turn % searches.size();
      rounds[index].push_back(
          time_finder(row, *searches[index].first, searches[index].second, digests[index]));
    }
    const std::size_t bytes = row.second_half().size();
    const double ours = median_of(rounds[0]);
    const double peer = settings.alone ? absent : time_hyperscan(row, mixed, digests[0]);
    if (peer != absent) ratios.push_back(peer / ours);
    Strings cells{row.name, std::to_string(digests[0].count), speed(bytes, ours), speed(bytes, peer),
                  peer == absent ? "-" : figure(ratios.back())};
    const auto compare = [&](std::size_t mixed_index, std::size_t plain_index, std::vector<double>& cost) {
      cost.push_back(median_of(rounds[mixed_index]) / median_of(rounds[plain_index]));
      cells.insert(cells.end(), {speed(bytes, median_of(rounds[plain_index])), figure(cost.back())});
    };
    compare(0, 1, costs[0]);
    compare(0, 2, costs[1]);
    cells.push_back(speed(bytes, median_of(rounds[3])));
    compare(3, 4, costs[2]);
    print_row(cells);
  });
  print_ratios(ratios, "Against Hyperscan");
  print_ratios(costs[0], "Time, in times that of any case");
  print_ratios(costs[1], "Time, in times that of exact case");
  print_ratios(costs[2], "Time of leftmost-longest, in times that of any case");
}

void eager_streams(const Settings& settings) {
  print_head("100,000 eager streams, MB/s and bytes for each stream",
             {"", "64 bytes", "Hyperscan", "ratio", "1,460 bytes", "Hyperscan", "ratio", "bytes a stream",
              "Hyperscan"});
  std::array<std::vector<double>, 2> ratios;
  for_lists(
      settings, [](const std::string& text) { return Pattern{text}; },
      [&](const ListRow& row, const Patterns& patterns) {
        const Finder finder = Finder::any_of(patterns, all_occurrences);
#ifdef DOWSE_WITH_HYPERSCAN
        const auto hyperscan =
            settings.alone ? nullptr : std::make_unique<Hyperscan>(patterns, HS_MODE_STREAM);
#endif
        Strings cells{row.name};
        std::array<double, 2> memory{};
        for (const bool is_small : {true, false}) {
          const Traffic warming(row.first_half(), 64, 1, settings.seed);
          const Traffic timed(row.second_half(), is_small ? 64 : 1460, is_small ? 4 : 1, settings.seed + 1);
          FlowCost ours;
          FlowCost peer;
          std::array<std::vector<double>, 2> rounds;
          for (double spent = 0; rounds[0].size() < 5 && spent < 1; spent += ours.seconds) {
            ours = time_flows(
                warming, timed, [&] { return EagerStream(finder); },
                [](EagerStream& stream, std::string_view packet, Digest& digest) {
                  stream.feed(packet, [&](Match match) { digest.add(match.end, match.pattern); });
                });
            rounds[0].push_back(ours.seconds);
#ifdef DOWSE_WITH_HYPERSCAN
            if (!hyperscan) continue;
            peer = time_flows(
                warming, timed, [&] { return hyperscan->open(); },
                [&](const Hyperscan::Stream& stream, std::string_view packet, Digest& digest) {
                  hyperscan->feed(stream, packet,
                                  [&](std::uint64_t end, unsigned id) { digest.add(end, id); });
                });
            check_equal(peer.digest == ours.digest, row.name, "Hyperscan");
            rounds[1].push_back(peer.seconds);
#endif
          }
          const double ratio = median_of(rounds[1]) / median_of(rounds[0]);
          if (ratio != absent) ratios[is_small ? 0 : 1].push_back(ratio);
          cells.insert(cells.end(),
                       {speed(timed.bytes(), median_of(rounds[0])),
                        speed(timed.bytes(), median_of(rounds[1])), ratio == absent ? "-" : figure(ratio)});
          memory = {std::max(memory[0], ours.bytes_a_stream), std::max(memory[1], peer.bytes_a_stream)};
        }
        cells.insert(cells.end(), {figure(memory[0]), memory[1] == 0 ? "-" : figure(memory[1])});
        print_row(cells);
      });
  print_ratios(ratios[0], "Packets of 64 bytes");
  print_ratios(ratios[1], "Packets of 1,460 bytes");
}

}  // namespace dowse::bench
