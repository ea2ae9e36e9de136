#include "scan.hpp"

#include <algorithm>

#include "engine/planner/plan.hpp"
#include "engine/search/search.hpp"
#include "simd/lines.hpp"
#include "utf8_offset_map.hpp"

namespace dowse::python {
namespace {

// The blocks in which a text is converted start small, so that a near match is found at once, and then
// double.
constexpr std::size_t min_block = 128;
constexpr std::size_t max_block = 32768;  // A block's UTF-8 stays in the L2 cache.

// Some positions of a text as UTF-8, between margins that hold the characters which decide what matches
// there.
class Utf8Block {
 public:
  explicit Utf8Block(const Patterns& patterns)
      : patterns_(patterns), plan_(detail::Plan::of(patterns.finder)) {}

  // The characters in the margin after the latest block. The next block must be no shorter, or margins would
  // be converted many times over.
  [[nodiscard]] std::size_t margin() const { return margin_; }

  // Takes the positions [from, limit). A `limit` beyond the text's size includes the text's end.
  void assign(CodeUnits text, std::size_t from, std::size_t limit) {
    from_ = start_with_margin(text, from);
    limit_ = from_ + offsets_.append(text.slice(from, limit)).size() + (limit > text.size() ? 1 : 0);
    if (limit < text.size()) append_margin(text.slice(limit, text.size()));
  }

  // The block with its margins, and the offsets in those bytes of its own positions.
  [[nodiscard]] std::string_view bytes() const { return offsets_.bytes(); }
  [[nodiscard]] std::size_t from() const { return from_; }
  [[nodiscard]] std::size_t limit() const { return limit_; }

  // Converts the offsets of the matches in `bytes()`, which must come in order. The result is nothing for a
  // match inside a character, which only the empty pattern can have.
  std::optional<Match> in_code_points(Match match) {
    const auto begin = offsets_.index_at(match.begin);
    if (!begin) return std::nullopt;
    const std::size_t length = plan_.rewrites() ? offsets_.characters_between(match.begin, match.end)
                                                : patterns_.lengths[match.pattern];
    return Match{*begin, *begin + length, match.pattern};
  }

 private:
  // The host rule looks at two characters after a match. A normal form's margin is known only in bytes, and
  // the same number of characters is enough. If spacing is ignored, only visible characters count, and the
  // margins double until they have enough of those.
  [[nodiscard]] std::size_t usual_margin() const {
    if (plan_.ignores_spacing()) return plan_.lookahead() + plan_.lookahead() / 2;
    return plan_.normalizes() ? plan_.lookahead() : patterns_.longest + 2;
  }

  // Starts afresh with the margin before `from`, and returns its size in bytes.
  std::size_t start_with_margin(CodeUnits text, std::size_t from) {
    for (std::size_t size = (plan_.ignores_spacing() ? 2 : 1) * detail::Plan::lookbehind;; size *= 2) {
      const std::size_t begin = from - std::min(from, size);
      offsets_.restart(begin);
      const std::string_view margin = offsets_.append(text.slice(begin, from));
      if (!plan_.ignores_spacing() || begin == 0 || plan_.context_begin(margin, margin.size()) > 0)
        return margin.size();
    }
  }

  // Appends as much of `rest`, the text after the block, as the block's positions depend on.
  void append_margin(CodeUnits rest) {
    margin_ = usual_margin();
    offsets_.append(rest.slice(0, margin_));
    while (plan_.ignores_spacing() && margin_ < rest.size() &&
           plan_.context_end(bytes(), limit_) == bytes().size()) {
      offsets_.append(rest.slice(margin_, 2 * margin_));
      margin_ *= 2;
    }
  }

  const Patterns& patterns_;
  const detail::Plan& plan_;
  std::size_t margin_ = 0;
  Utf8OffsetMap offsets_;
  std::size_t from_ = 0;
  std::size_t limit_ = 0;
};

// Searches the text's own bytes, without a copy.
class DirectScan final : public Scan {
 public:
  DirectScan(const Finder& finder, CodeUnits text, std::size_t from) : cursor_(finder) {
    cursor_.reset(text.bytes, from);
  }

  std::span<const Match> next() override { return cursor_.next(); }
  std::size_t count() override { return cursor_.count(); }

 private:
  detail::Cursor cursor_;
};

// Searches a text of two or four bytes a character for one pattern, without a copy. The pattern's bytes may
// also occur at an offset that is not a character's, and must not hide a true match there. So the scan finds
// all overlapping occurrences, and applies the mode to the aligned ones.
class WideScan final : public Scan {
 public:
  WideScan(CodeUnits pattern, Mode mode, CodeUnits text, std::size_t from)
      : cursor_(widened(pattern, text.width)), shift_(text.width / 2), overlaps_(mode == Mode::overlapping) {
    cursor_.reset(text.bytes, from * text.width);
  }

  std::span<const Match> next() override {
    matches_.clear();
    while (matches_.empty()) {
      const auto found = cursor_.next();
      if (found.empty()) break;
      for (const Match match : found) {
        if (match.begin >> shift_ << shift_ != match.begin || match.begin < previous_end_) continue;
        matches_.push_back({match.begin >> shift_, match.end >> shift_, 0});
        if (!overlaps_) previous_end_ = match.end;
      }
    }
    return matches_;
  }

 private:
  static Finder widened(CodeUnits pattern, std::size_t width) {
    std::string bytes;
    append_widened(pattern, width, bytes);
    return Finder(bytes, {.mode = Mode::overlapping});
  }

  detail::Cursor cursor_;
  std::size_t shift_;
  bool overlaps_;
  std::uint64_t previous_end_ = 0;
  std::vector<Match> matches_;
};

// Converts the text to UTF-8 and searches it, a block at a time.
class ConvertingScan final : public Scan {
 public:
  ConvertingScan(const Patterns& patterns, CodeUnits text, std::size_t from)
      : patterns_(patterns), text_(text), cursor_(patterns.finder), at_(from), block_(patterns) {}

  std::span<const Match> next() override {
    matches_.clear();
    while (matches_.empty()) {
      const auto found = cursor_.next();
      if (found.empty() && at_ > text_.size()) break;
      if (found.empty()) next_block();
      for (const Match match : found) {
        if (const auto converted = block_.in_code_points(match)) matches_.push_back(*converted);
      }
    }
    if (!matches_.empty() && patterns_.mode() != Mode::overlapping) at_ = std::max(at_, matches_.back().end);
    return matches_;
  }

 private:
  void next_block() {
    const std::size_t limit = at_ + std::max(block_size_, block_.margin());
    block_.assign(text_, at_, limit);
    cursor_.reset(block_.bytes(), block_.from(), block_.limit());
    at_ = limit;
    block_size_ = std::min(2 * block_size_, max_block);
  }

  const Patterns& patterns_;
  CodeUnits text_;
  detail::Cursor cursor_;
  std::uint64_t at_;  // The index at which the next block begins.
  std::size_t block_size_ = min_block;
  Utf8Block block_;
  std::vector<Match> matches_;
};

bool is_inside_character(std::string_view utf8, std::size_t at) {
  return at < utf8.size() && detail::is_continuation(utf8[at]);
}

// Whether the plan's word rule lets the empty pattern match anywhere but inside a character.
bool allows_empty_match_between_characters(const detail::Plan& plan, std::string_view utf8) {
  for (std::size_t at = 0; at <= utf8.size(); ++at) {
    if (!is_inside_character(utf8, at) && plan.allows_empty_match(utf8, at)) return true;
  }
  return false;
}

}  // namespace

Mode Patterns::mode() const {
  return detail::Plan::of(finder).options().mode;
}

bool Patterns::rewrites() const {
  return detail::Plan::of(finder).rewrites();
}

std::unique_ptr<Scan> Scan::start(const Patterns& patterns, CodeUnits text, std::size_t from) {
  if (text.searchable) return std::make_unique<DirectScan>(patterns.finder, text, from);
  if (patterns.single_bytes.empty() || patterns.single_width > text.width)
    return std::make_unique<ConvertingScan>(patterns, text, from);
  if (text.width == 1)
    return std::make_unique<DirectScan>(Finder(patterns.single_bytes, {.mode = patterns.mode()}), text, from);
  return std::make_unique<WideScan>(CodeUnits{patterns.single_bytes, patterns.single_width}, patterns.mode(),
                                    text, from);
}

std::size_t Scan::count() {
  std::size_t matches = 0;
  for (auto batch = next(); !batch.empty(); batch = next()) matches += batch.size();
  return matches;
}

std::size_t find(CodeUnits text, CodeUnits pattern, std::size_t from) {
  if (pattern.width > text.width || from > text.size()) return npos;
  if (text.width == 1) return dowse::find(text.bytes, pattern.bytes, from);
  std::string bytes;
  append_widened(pattern, text.width, bytes);
  const std::size_t at = dowse::find(text.bytes, bytes, from * text.width);
  if (at == npos) return npos;
  if (at % text.width == 0) return at / text.width;
  WideScan rest(pattern, Mode::overlapping, text, at / text.width);
  const auto batch = rest.next();
  return batch.empty() ? npos : batch.front().begin;
}

std::optional<Match> find(const Patterns& patterns, CodeUnits text, std::size_t from) {
  if (text.searchable) return patterns.finder.find(text.bytes, from);
  if (!patterns.single_bytes.empty()) {
    const std::size_t at = find(text, {patterns.single_bytes, patterns.single_width}, from);
    return at == npos ? std::nullopt : std::optional(Match{at, at + patterns.longest, 0});
  }
  // A scan would take longer to set up than a short text takes to search.
  if (from <= text.size() && text.size() - from <= min_block) {
    Utf8Block block(patterns);
    block.assign(text, from, text.size() + 1);
    auto match = patterns.finder.find(block.bytes(), block.from());
    while (match && is_inside_character(block.bytes(), match->begin))
      match = patterns.finder.find(block.bytes(), match->begin + 1);
    return match ? block.in_code_points(*match) : std::nullopt;
  }
  ConvertingScan scan(patterns, text, from);
  const auto batch = scan.next();
  return batch.empty() ? std::nullopt : std::optional(batch.front());
}

std::optional<Match> rfind(const Patterns& patterns, CodeUnits text, std::size_t from) {
  if (text.searchable) return patterns.finder.rfind(text.bytes, from);
  Utf8Block block(patterns);
  std::size_t block_size = min_block;
  for (std::size_t limit = std::min(from, text.size()) + 1, begin = 0; limit > 0; limit = begin) {
    begin = limit - std::min(limit, std::max(block_size, block.margin()));
    block_size = std::min(2 * block_size, max_block);
    block.assign(text, begin, limit);
    auto match = patterns.finder.rfind(block.bytes(), block.limit() - 1);
    while (match && is_inside_character(block.bytes(), match->begin))
      match = patterns.finder.rfind(block.bytes(), match->begin - 1);
    // A match in the margin was judged without the characters before it, and belongs to the next block.
    if (match && match->begin >= block.from()) return block.in_code_points(*match);
  }
  return std::nullopt;
}

std::optional<Match> match_at(const Patterns& patterns, CodeUnits text, std::size_t at) {
  if (text.searchable) return patterns.finder.match_at(text.bytes, at);
  if (at > text.size()) return std::nullopt;
  Utf8Block block(patterns);
  block.assign(text, at, at + 1);
  const auto match = patterns.finder.match_at(block.bytes(), block.from());
  return match ? block.in_code_points(*match) : std::nullopt;
}

std::optional<Match> match_whole(const Patterns& patterns, CodeUnits text) {
  if (text.searchable) return patterns.finder.match_whole(text.bytes);
  const detail::Plan& plan = detail::Plan::of(patterns.finder);
  std::string storage;
  // A long text is converted only until it has more steps than any match.
  for (std::size_t size = 2 * plan.lookahead(); size < text.size(); size *= 2) {
    const std::string_view head = as_utf8(text.slice(0, size), storage);
    if (plan.step_forward(head, 0, plan.lookahead() + 1) < head.size()) return std::nullopt;
  }
  const std::string_view utf8 = as_utf8(text, storage);
  const auto match = patterns.finder.match_whole(utf8);
  if (!match) return std::nullopt;
  // If spacing is ignored, invisible characters at the text's edges lie outside the match.
  return Match{simd::count_characters(utf8.substr(0, match->begin)),
               text.size() - simd::count_characters(utf8.substr(match->end)), match->pattern};
}

// The text is converted whole, because the library would take the edges of a block for those of words.
std::vector<std::size_t> which(const Patterns& patterns, CodeUnits text) {
  std::string storage;
  const std::string_view utf8 = as_utf8(text, storage);
  std::vector<std::size_t> indices = patterns.finder.which(utf8);
  const detail::Plan& plan = detail::Plan::of(patterns.finder);
  if (text.searchable || !plan.empty_pattern()) return indices;
  // As a whole word, the empty pattern occurs in the bytes of "a—b", but only inside the dash.
  for (const detail::Plan::Part& part : plan.parts()) {
    if (!part.plan->empty_pattern() || allows_empty_match_between_characters(*part.plan, utf8)) continue;
    std::erase_if(indices, [&](std::size_t index) {
      return plan.patterns()[index].empty() && (!part.owned || std::ranges::binary_search(part.ids, index));
    });
  }
  return indices;
}

std::string replace(const Patterns& patterns, CodeUnits text, const Replacements<CodeUnits>& replacements,
                    std::size_t width) {
  std::string result;
  result.reserve(text.size() * width);
  std::size_t done = 0;
  detail::FirstOfDuplicates first;
  const auto scan = Scan::start(patterns, text, 0);
  for (auto batch = scan->next(); !batch.empty(); batch = scan->next()) {
    for (const Match match : batch) {
      if (!first.accepts(match.begin)) continue;
      append_widened(text.slice(done, match.begin), width, result);
      append_widened(replacements.of(match.pattern), width, result);
      done = match.end;
    }
  }
  append_widened(text.slice(done, text.size()), width, result);
  return result;
}

}  // namespace dowse::python
