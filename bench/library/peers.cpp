#include "peers.hpp"

#include <algorithm>
#include <cstring>
#include <memory>
#include <numeric>

#include <dowse/classic.hpp>
#include <dowse/dowse.hpp>

#ifdef DOWSE_WITH_HYPERSCAN
#include <hs/hs.h>
#endif

namespace dowse::bench {

struct Bytes {
  const char* data;
  std::size_t size;
};

extern "C" {
const char* stringzilla_find(const char* text, std::size_t size, const char* pattern,
                             std::size_t pattern_size);
const char* stringzilla_find_avx2(const char* text, std::size_t size, const char* pattern,
                                  std::size_t pattern_size);
std::size_t memchr_count(Bytes text, Bytes pattern);
std::size_t memchr_find(Bytes text, Bytes pattern);
void* automaton_new(const Bytes* patterns, std::size_t count, bool dfa, bool leftmost, bool ignore_case);
void automaton_free(void* automaton);
Digest automaton_scan(const void* automaton, Bytes text, bool leftmost);
}

namespace {

using Find = std::size_t(std::string_view text, std::string_view pattern);

std::size_t find_with_dowse(std::string_view text, std::string_view pattern) {
  return find(text, pattern);
}

template <auto Memmem>
std::size_t find_with(std::string_view text, std::string_view pattern) {
  const void* found = Memmem(text.data(), text.size(), pattern.data(), pattern.size());
  return found == nullptr ? npos : static_cast<const char*>(found) - text.data();
}

template <Find Search>
std::size_t find_each(const std::vector<Query>& queries) {
  std::size_t sum = 0;
  for (const Query& query : queries) sum += Search(query.text, query.pattern);
  return sum;
}

template <Find Search>
std::size_t count_by_finding(std::string_view text, std::string_view pattern) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = Search(text, pattern)) != npos; ++count)
    text.remove_prefix(at + pattern.size());
  return count;
}

template <class MakeSearcher>
std::size_t count_by_searcher(std::string_view text, std::string_view pattern, MakeSearcher make) {
  const auto searcher = make(pattern);
  std::size_t count = 0;
  for (const auto* at = text.begin(); (at = std::search(at, text.end(), searcher)) != text.end(); ++count) {
    at += pattern.size();
  }
  return count;
}

template <class Count>
CountingPeer counting(const std::string& name, Count count) {
  return {name, [=](std::string_view pattern) {
            return [=](std::string_view text) { return count(text, pattern); };
          }};
}

template <class Searcher>
CountingPeer searching(const std::string& name) {
  return counting(name, [](std::string_view text, std::string_view pattern) {
    return count_by_searcher(text, pattern,
                             [](std::string_view bytes) { return Searcher(bytes.begin(), bytes.end()); });
  });
}

#ifdef DOWSE_WITH_RUST
Bytes bytes(std::string_view text) {
  return {text.data(), text.size()};
}

std::size_t find_with_memchr(std::string_view text, std::string_view pattern) {
  return memchr_find(bytes(text), bytes(pattern));
}

Scanner build_automaton(const Strings& patterns, Options options, bool dfa) {
  if (options.ignore_case == Case::unicode) return {};
  std::vector<Bytes> list;
  for (const std::string& pattern : patterns) list.push_back(bytes(pattern));
  const bool leftmost = options.mode != Mode::overlapping;
  const std::shared_ptr<void> automaton(
      automaton_new(list.data(), list.size(), dfa, leftmost, options.ignore_case == Case::ascii),
      automaton_free);
  if (!automaton) return {};
  return [=](std::string_view text) { return automaton_scan(automaton.get(), bytes(text), leftmost); };
}
#endif

#ifdef DOWSE_WITH_HYPERSCAN
class Hyperscan {
 public:
  Hyperscan(const Strings& patterns, Case ignore_case) {
    std::vector<const char*> starts;
    std::vector<std::size_t> sizes;
    for (const std::string& pattern : patterns) {
      starts.push_back(pattern.c_str());
      sizes.push_back(pattern.size());
    }
    std::vector<unsigned> ids(patterns.size());
    std::iota(ids.begin(), ids.end(), 0);
    const auto count = static_cast<unsigned>(patterns.size());
    const unsigned unicode = HS_FLAG_CASELESS | HS_FLAG_UTF8 | HS_FLAG_UCP;
    const std::vector<unsigned> flags(count, ignore_case == Case::unicode ? unicode
                                             : ignore_case == Case::ascii ? HS_FLAG_CASELESS
                                                                          : 0);
    hs_database_t* database = nullptr;
    hs_compile_error_t* error = nullptr;
    // Only its regular expressions know Unicode; the rows that need it hold nothing but letters.
    const hs_error_t status =
        ignore_case == Case::unicode
            ? hs_compile_multi(starts.data(), flags.data(), ids.data(), count, HS_MODE_BLOCK, nullptr,
                               &database, &error)
            : hs_compile_lit_multi(starts.data(), flags.data(), ids.data(), sizes.data(), count,
                                   HS_MODE_BLOCK, nullptr, &database, &error);
    hs_free_compile_error(error);
    hs_scratch_t* scratch = nullptr;
    if (status == HS_SUCCESS) hs_alloc_scratch(database, &scratch);
    database_.reset(database, hs_free_database);
    scratch_.reset(scratch, hs_free_scratch);
  }

  [[nodiscard]] bool compiled() const { return scratch_ != nullptr; }

  template <class OnMatch>
  void scan(std::string_view text, OnMatch on_match) const {
    const auto report = [](unsigned id, unsigned long long /*begin*/, unsigned long long end,
                           unsigned /*flags*/, void* context) {
      (*static_cast<OnMatch*>(context))(end, id);
      return 0;
    };
    hs_scan(database_.get(), text.data(), static_cast<unsigned>(text.size()), 0, scratch_.get(), report,
            &on_match);
  }

 private:
  std::shared_ptr<hs_database_t> database_;
  std::shared_ptr<hs_scratch_t> scratch_;
};

std::function<std::size_t(std::string_view)> prepare_hyperscan(std::string_view pattern) {
  return [hyperscan = Hyperscan({std::string(pattern)}, Case::sensitive),
          size = pattern.size()](std::string_view text) {
    std::size_t count = 0;
    std::uint64_t last_end = 0;
    hyperscan.scan(text, [&](std::uint64_t end, unsigned /*id*/) {
      if (end - size < last_end) return;
      ++count;
      last_end = end;
    });
    return count;
  };
}

Scanner build_hyperscan(const Strings& patterns, Options options) {
  if (options.mode != Mode::overlapping) return {};
  const Hyperscan hyperscan(patterns, options.ignore_case);
  if (!hyperscan.compiled()) return {};
  return [=](std::string_view text) {
    Digest digest{};
    hyperscan.scan(text, [&](std::uint64_t end, unsigned id) { digest.add(end, id); });
    return digest;
  };
}
#endif

Scanner build_finder(const Strings& patterns, Options options) {
  return [finder = Finder::any_of(patterns, options)](std::string_view text) {
    Digest digest{};
    for (const Match match : finder.matches(text)) digest.add(match.end, match.pattern);
    return digest;
  };
}

}  // namespace

std::vector<CountingPeer> counting_peers() {
  std::vector<CountingPeer> peers = {
      counting("dowse",
               [](std::string_view text, std::string_view pattern) { return Finder(pattern).count(text); }),
      counting("glibc", count_by_finding<find_with<memmem>>)};
#ifdef DOWSE_WITH_RUST
  peers.push_back(
      counting("memchr", [](auto text, auto pattern) { return memchr_count(bytes(text), bytes(pattern)); }));
#endif
#ifdef DOWSE_WITH_STRINGZILLA
  peers.push_back(counting("StringZilla", instruction_set() == "avx2"
                                              ? count_by_finding<find_with<stringzilla_find_avx2>>
                                              : count_by_finding<find_with<stringzilla_find>>));
#endif
#ifdef DOWSE_WITH_HYPERSCAN
  peers.push_back({"Hyperscan", prepare_hyperscan});
#endif
  return peers;
}

std::vector<CountingPeer> classic_peers() {
  using Iterator = std::string_view::const_iterator;
  return {searching<std::default_searcher<Iterator>>("std::default_searcher"),
          searching<std::boyer_moore_horspool_searcher<Iterator>>("std::boyer_moore_horspool_searcher"),
          searching<std::boyer_moore_searcher<Iterator>>("std::boyer_moore_searcher"),
          searching<classic::Naive<char>>("Naive"),
          searching<classic::Kmp<char>>("Kmp"),
          searching<classic::KmpDfa>("KmpDfa"),
          searching<classic::BadCharacter>("BadCharacter"),
          searching<classic::Horspool>("Horspool"),
          searching<classic::BoyerMoore>("BoyerMoore"),
          searching<classic::RabinKarp>("RabinKarp"),
          searching<classic::TwoWay>("TwoWay")};
}

std::vector<FindingPeer> finding_peers() {
  std::vector<FindingPeer> peers = {{"dowse", find_each<find_with_dowse>},
                                    {"glibc", find_each<find_with<memmem>>}};
#ifdef DOWSE_WITH_RUST
  peers.push_back({"memchr", find_each<find_with_memchr>});
#endif
#ifdef DOWSE_WITH_STRINGZILLA
  peers.push_back({"StringZilla", instruction_set() == "avx2" ? find_each<find_with<stringzilla_find_avx2>>
                                                              : find_each<find_with<stringzilla_find>>});
#endif
  return peers;
}

std::vector<ListPeer> list_peers() {
  std::vector<ListPeer> peers = {{"dowse", build_finder}};
#ifdef DOWSE_WITH_HYPERSCAN
  peers.push_back({"Hyperscan", build_hyperscan});
#endif
#ifdef DOWSE_WITH_RUST
  for (const bool dfa : {false, true}) {
    peers.push_back(
        {dfa ? "aho-corasick DFA" : "aho-corasick",
         [=](const Strings& patterns, Options options) { return build_automaton(patterns, options, dfa); }});
  }
#endif
  return peers;
}

}  // namespace dowse::bench
