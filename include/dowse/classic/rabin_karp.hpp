// Rabin-Karp (1987). Keep a rolling hash of the text's window, and look closer only where it equals the
// pattern's. The Las Vegas form then compares the letters, so it is always right, in O(n + m occurrences)
// expected time. The Monte Carlo form trusts the hash, so it always takes O(n + m), and may report a place
// that is no occurrence. Neither misses one. No table grows with the pattern.
#pragma once

#include <cstddef>
#include <cstdint>
#include <dowse/classic/detail/searcher.hpp>
#include <dowse/classic/rolling_hash.hpp>

namespace dowse::classic {
namespace detail {

enum class OnHit { verify, trust };

template <class Algorithm, OnHit on_hit>
class HashSearcher : public PatternSearcher<Algorithm> {
 public:
  using PatternSearcher<Algorithm>::PatternSearcher;

  /// Throws `std::invalid_argument` for a modulus under 2.
  template <Sequence Text>
  HashSearcher(Text&& pattern, const HashOptions& options)
      : PatternSearcher<Algorithm>(pattern), hash_(options) {}

  [[nodiscard]] const RollingHash& hash() const { return hash_; }
  [[nodiscard]] std::uint64_t pattern_hash() const { return pattern_hash_; }

 private:
  friend Searcher<Algorithm, std::size_t>;

  void run(auto first, auto last, auto report, auto& observer) const {
    const IndexedBytes text(first, last);
    const std::size_t m = this->pattern().size();
    if (text.size() < m) return;
    std::uint64_t window = 0;
    for (std::size_t i = 0; i + 1 < m; ++i) window = hash_.append(window, text[i]);
    for (std::size_t at = 0; at + m <= text.size(); at = move_pattern(observer, {at, at + 1, Rule::next})) {
      window = hash_.append(window, text[at + m - 1]);
      const bool hit = window == pattern_hash_;
      notify(observer, WindowHash{at, at + m, window, hit});
      if (hit) {
        if (on_hit == OnHit::verify && match_rightwards(observer, text, at, this->pattern(), 0) < m) {
          notify(observer, SpuriousHit{at, at + m});
        } else if (!report(at)) {
          return;
        }
      }
      window = hash_.drop(window, text[at], leading_weight_);
    }
  }

  RollingHash hash_;
  std::uint64_t pattern_hash_ = hash_.of(this->pattern());
  std::uint64_t leading_weight_ = hash_.leading_weight(this->pattern().size());
};

}  // namespace detail

/// The Las Vegas form. Letters are bytes. The text needs random-access iterators.
class RabinKarp : public detail::HashSearcher<RabinKarp, detail::OnHit::verify> {
 public:
  using HashSearcher::HashSearcher;
};

/// The Monte Carlo form. Letters are bytes. The text needs random-access iterators.
class RabinKarpMonteCarlo : public detail::HashSearcher<RabinKarpMonteCarlo, detail::OnHit::trust> {
 public:
  using HashSearcher::HashSearcher;
};

}  // namespace dowse::classic
