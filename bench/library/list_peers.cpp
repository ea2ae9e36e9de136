#include "list_peers.hpp"

#include <algorithm>
#include <memory>

#include <dowse/dowse.hpp>

#include "rust_peers.hpp"

#ifdef DOWSE_WITH_HYPERSCAN
#include "hyperscan.hpp"
#endif

namespace dowse::bench {
namespace {

template <class Contains>
Digest digest_matching(std::span<const Bytes> texts, Contains contains) {
  Digest digest{};
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (contains(texts[i].view())) digest.add(i, 0);
  }
  return digest;
}

Scanner build_finder(const ListRow& row, Mode mode) {
  const Finder finder = Finder::any_of(row.patterns, {mode, row.ignore_case});
  return {[=](std::span<const Bytes> texts) {
            Digest digest{};
            for (const Bytes text : texts) {
              for (const Match match : finder.matches(text.view())) digest.add(match.end, match.pattern);
            }
            return digest;
          },
          [=](std::span<const Bytes> texts) {
            return digest_matching(texts, [&](std::string_view text) { return finder.contains(text); });
          }};
}

#ifdef DOWSE_WITH_HYPERSCAN
Scanner build_hyperscan(const ListRow& row, Mode /*mode*/) {
  const Hyperscan hyperscan(row.patterns, row.ignore_case);
  if (!hyperscan.compiled()) return {};
  return {[=](std::span<const Bytes> texts) {
            Digest digest{};
            for (const Bytes text : texts)
              hyperscan.scan(text.view(), [&](std::uint64_t end, unsigned id) { digest.add(end, id); });
            return digest;
          },
          [=](std::span<const Bytes> texts) {
            return digest_matching(texts, [&](std::string_view text) { return hyperscan.contains(text); });
          }};
}
#endif

#ifdef DOWSE_WITH_RUST
// Beyond this many bytes of patterns, an automaton takes minutes and gigabytes to build.
constexpr std::size_t max_automaton_bytes = 8 << 20;
// daachorse's profile-guided layout learns from this much of the text's first half, which is not timed.
constexpr std::size_t profiled_bytes = 256 << 10;

bool automaton_accepts(const ListRow& row, rust::Kind kind) {
  if (row.pattern_bytes() > max_automaton_bytes || row.ignore_case == Case::unicode) return false;
  const auto valid = [](const std::string& text) { return rust::is_utf8(Bytes::of(text)); };
  return kind != rust::Kind::charwise || (valid(row.text) && std::ranges::all_of(row.patterns, valid));
}

Scanner build_automaton(const ListRow& row, Mode mode, rust::Kind kind, bool profiled) {
  std::vector<Bytes> list;
  list.reserve(row.patterns.size());
  for (const std::string& pattern : row.patterns) list.push_back(Bytes::of(pattern));
  std::size_t sample = profiled ? std::min(profiled_bytes, row.first_half().size()) : 0;
  while (sample > 0 && (row.text[sample] & 0xC0) == 0x80) --sample;  // not within a character
  const rust::AutomatonOptions options{
      kind, mode != Mode::overlapping, row.ignore_case == Case::ascii, {row.text.data(), sample}};
  const std::shared_ptr<rust::Automaton> automaton(rust::automaton_new({list.data(), list.size()}, &options),
                                                   rust::automaton_free);
  if (!automaton) return {};
  return {[=](std::span<const Bytes> texts) {
            return rust::automaton_matches(automaton.get(), {texts.data(), texts.size()});
          },
          [=](std::span<const Bytes> texts) {
            return rust::automaton_contains(automaton.get(), {texts.data(), texts.size()});
          }};
}

ListPeer automaton_peer(const std::string& name, rust::Kind kind, bool profiled = false) {
  return {name, [=](const ListRow& row, Mode /*mode*/) { return automaton_accepts(row, kind); },
          [=](const ListRow& row, Mode mode) { return build_automaton(row, mode, kind, profiled); }};
}
#endif

}  // namespace

std::vector<ListPeer> list_peers(const Settings& settings) {
  std::vector<ListPeer> peers = {{"dowse", [](const ListRow&, Mode) { return true; }, build_finder}};
  if (settings.alone) return peers;
#ifdef DOWSE_WITH_HYPERSCAN
  peers.push_back(
      {"Hyperscan", [](const ListRow&, Mode mode) { return mode == Mode::overlapping; }, build_hyperscan});
#endif
#ifdef DOWSE_WITH_RUST
  peers.push_back(automaton_peer("aho-corasick", rust::Kind::aho_corasick));
  peers.push_back(automaton_peer("aho-corasick DFA", rust::Kind::aho_corasick_dfa));
  peers.push_back(automaton_peer("daachorse", rust::Kind::bytewise));
  peers.push_back(automaton_peer("daachorse profiled", rust::Kind::bytewise, true));
  peers.push_back(automaton_peer("daachorse charwise", rust::Kind::charwise));
  peers.push_back(automaton_peer("charwise profiled", rust::Kind::charwise, true));
#endif
  return peers;
}

}  // namespace dowse::bench
