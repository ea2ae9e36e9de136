// -x for a list: each line is looked up in a hash set. A finder would first find every pattern inside every
// line, which for a dictionary is many times the work.
#pragma once

#include <algorithm>
#include <bit>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/options.hpp>

#include "containers/string_set.hpp"
#include "text/fold.hpp"
#include "tools/grep/match/scanner.hpp"
#include "tools/grep/search/line_kernels.hpp"

namespace dowse::grep {

/// The size of a block of lines. It has enough lines for the cache misses of their lookups to overlap.
inline constexpr std::size_t lookup_step = 8 << 10;

/// What ends a line, for -x.
struct LineEnding {
  char line_end;
  bool nul_too;
  bool crlf;

  [[nodiscard]] bool is_end(char byte) const { return byte == line_end || (nul_too && byte == '\0'); }
};

class LineSet {
 public:
  LineSet(detail::PatternList patterns, Case ignore_case, LineEnding ending)
      : patterns_(detail::fold(std::move(patterns), {ignore_case})),
        ignore_case_(ignore_case),
        ending_(ending) {
    for (std::size_t index = 0; index < patterns_.strings().size(); ++index) {
      const std::size_t length = patterns_.strings()[index].size();
      longest_ = std::max(longest_, length);
      if (length < long_length) lengths_.set(length);
    }
  }

  /// The most bytes of text that a match can take.
  [[nodiscard]] std::size_t max_lookahead() const {
    return longest_ * detail::FoldRule{ignore_case_}.max_shrinkage();
  }

  [[nodiscard]] const detail::PatternList& patterns() const { return patterns_.strings(); }

 private:
  friend class LineSetScanner;

  /// `lengths_` records only the lengths below this one.
  static constexpr std::size_t long_length = 255;

  [[nodiscard]] bool has_length(std::size_t length) const {
    return length < long_length ? lengths_[length] : length <= longest_;
  }

  StringSet patterns_;
  Case ignore_case_;
  LineEnding ending_;
  std::bitset<long_length> lengths_;
  std::size_t longest_ = 0;
};

class LineSetScanner final : public Scanner {
 public:
  explicit LineSetScanner(const LineSet& set) : set_(set) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size());
  }

  std::span<const Match> next() override {
    batch_.clear();
    while (batch_.empty() && at_ < limit_) {
      const std::size_t to = std::min(limit_, at_ + std::max(lookup_step, set_.max_lookahead()));
      look_up_lines(to);
      at_ = to;
    }
    return batch_;
  }

  [[nodiscard]] std::string engines() const override { return "line set"; }

 private:
  struct Candidate {
    std::size_t begin;
    std::size_t end;
    std::uint32_t hash;
  };

  /// Looks up the lines that begin in [at_, to).
  void look_up_lines(std::size_t to) {
    std::string_view block = text_.substr(at_, to - at_ + set_.max_lookahead() + 2);
    const bool ends_text = at_ + block.size() == text_.size();
    folded_.assign(block, {set_.ignore_case_});
    block = folded_.text();
    gather(block, folded_.to_folded(to - at_), ends_text);
    for (const auto [begin, end, hash] : candidates_) {
      const std::uint32_t pattern = set_.patterns_.find(block.substr(begin, end - begin), hash);
      if (pattern != StringSet::absent && (batch_.empty() || batch_.back().begin != begin))
        batch_.push_back({begin, end, pattern});
    }
    folded_.to_original(batch_);
    for (Match& match : batch_) match = {at_ + match.begin, at_ + match.end, match.pattern};
  }

  /// Lists the lines that begin before `limit` and have a pattern's length. One that ends in CRLF is listed
  /// with its CR, then without.
  void gather(std::string_view block, std::size_t limit, bool ends_text) {
    const LineEnding& ending = set_.ending_;
    const auto consider = [&](std::size_t begin, std::size_t end) {
      if (!set_.has_length(end - begin)) return;
      const std::uint32_t hash = set_.patterns_.hash(block.substr(begin, end - begin));
      set_.patterns_.prefetch(hash);
      candidates_.push_back({begin, end, hash});
    };
    ends_.resize(block.size() / 64 + 1);
    counts_.resize(ends_.size());
    simd::mark_line_ends(block, simd::LineRule{ending.line_end, ending.nul_too, ends_text}, ends_.data(),
                         counts_.data());
    candidates_.clear();
    std::size_t begin = 0;
    bool whole = at_ == 0 || ending.is_end(text_[at_ - 1]);
    for (std::size_t word = 0; word < ends_.size(); ++word) {
      for (std::uint64_t bits = ends_[word]; bits != 0 && begin < limit; bits &= bits - 1) {
        const std::size_t end = word * 64 + std::countr_zero(bits);
        if (whole) consider(begin, end);
        if (whole && ending.crlf && begin < end && block[end - 1] == '\r' && block.substr(end, 1) == "\n")
          consider(begin, end - 1);
        whole = true;
        begin = end + 1;
      }
    }
  }

  const LineSet& set_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  detail::FoldedText folded_;
  std::vector<std::uint64_t> ends_;
  std::vector<std::uint32_t> counts_;
  std::vector<Candidate> candidates_;
  std::vector<Match> batch_;
};

}  // namespace dowse::grep
