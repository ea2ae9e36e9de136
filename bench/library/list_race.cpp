#include "list_race.hpp"

#include <algorithm>

namespace dowse::bench {
namespace {

constexpr std::size_t max_rounds = 9;
// A contender takes no further round once it has had this many seconds. Some take minutes to build a list.
constexpr double enough_seconds = 0.6;

std::vector<Bytes> texts_of(std::string_view half, Calls calls) {
  if (calls == Calls::one) return {Bytes::of(half)};
  std::vector<Bytes> lines;
  for (const std::string_view line : lines_of(half)) lines.push_back(Bytes::of(line));
  return lines;
}

double median(const std::vector<ListTimes>& rounds, double ListTimes::*seconds) {
  std::vector<double> values;
  values.reserve(rounds.size());
  for (const ListTimes& round : rounds) values.push_back(round.*seconds);
  std::ranges::sort(values);
  return values[(values.size() - 1) / 2];
}

}  // namespace

std::vector<ListTimes> race(const std::vector<ListPeer>& peers, const ListRow& row, ListWork work) {
  const std::vector<Bytes> first_half = texts_of(row.first_half(), work.calls);
  const std::vector<Bytes> second_half = texts_of(row.second_half(), work.calls);
  const auto run_round = [&](const ListPeer& peer) {
    ListTimes times;
    Scanner scanner;
    const double building = seconds_once([&] { scanner = peer.build(row, work.mode); });
    const Scanner::Search& search = scanner.*work.search;
    if (!search) return times;
    times.building = building;
    times.with_first_half = building + seconds_once([&] { search(first_half); });
    times.unseen = seconds_once([&] { times.digest = search(second_half); });
    return times;
  };

  std::vector<std::vector<ListTimes>> rounds(peers.size());
  std::vector<double> spent;
  spent.reserve(peers.size());
  for (const ListPeer& peer : peers) spent.push_back(peer.accepts(row, work.mode) ? 0 : absent);
  for (std::size_t round = 0; round < max_rounds; ++round) {
    for (std::size_t i = 0; i < peers.size(); ++i) {
      if (spent[i] >= enough_seconds) continue;
      rounds[i].push_back(run_round(peers[i]));
      spent[i] += rounds[i].back().with_first_half + rounds[i].back().unseen;
    }
  }

  std::vector<ListTimes> medians(peers.size());
  for (std::size_t i = 0; i < peers.size(); ++i) {
    if (rounds[i].empty() || rounds[i][0].unseen == absent) continue;
    medians[i] = {median(rounds[i], &ListTimes::building), median(rounds[i], &ListTimes::with_first_half),
                  median(rounds[i], &ListTimes::unseen), rounds[i][0].digest};
    check_equal(medians[i].digest == medians[0].digest, row.name, peers[i].name);
  }
  return medians;
}

}  // namespace dowse::bench
