#include "scan.hpp"

#include <algorithm>

#include "engine/planner/plan.hpp"
#include "engine/search/search.hpp"

namespace dowse::python {
namespace {

// Converts a match's offsets from UTF-8 bytes to code points, and appends it. Only the empty pattern can
// match inside a character.
void add_in_code_points(Match match, const Patterns& patterns, Utf8OffsetMap& offset_map,
                        std::vector<Match>& out) {
  const auto begin = offset_map.index_at(match.begin);
  if (!begin) return;
  const std::size_t length = patterns.normalizes() ? offset_map.characters_between(match.begin, match.end)
                                                   : patterns.lengths[match.pattern];
  out.push_back({*begin, *begin + length, match.pattern});
}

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

// Converts the text to UTF-8 and searches it, a block at a time. Blocks start small, so an early match is
// found at once.
class ConvertingScan final : public Scan {
 public:
  ConvertingScan(const Patterns& patterns, CodeUnits text, std::size_t from)
      : patterns_(patterns), text_(text), cursor_(patterns.finder), at_(from) {}

  std::span<const Match> next() override {
    matches_.clear();
    while (matches_.empty()) {
      const auto found = cursor_.next();
      if (found.empty() && at_ > text_.size()) break;
      if (found.empty()) next_block();
      for (const Match match : found) add_in_code_points(match, patterns_, block_, matches_);
    }
    if (!matches_.empty() && patterns_.mode() != Mode::overlapping) at_ = std::max(at_, matches_.back().end);
    return matches_;
  }

 private:
  static constexpr std::size_t min_block = 128;
  static constexpr std::size_t max_block = 32768;  // A block's UTF-8 stays in the L2 cache.

  // The word rule looks at one character on either side of a match. A normal form's margins are known only in
  // bytes, and the same number of characters is enough.
  void next_block() {
    const detail::Plan& plan = detail::Plan::of(patterns_.finder);
    const std::size_t ahead = plan.normalizes() ? plan.max_lookahead() : patterns_.longest;
    const std::size_t limit = at_ + std::max(block_size_, ahead);
    const std::size_t behind =
        at_ - std::min<std::size_t>(at_, plan.normalizes() ? detail::Plan::max_lookbehind : 1);
    block_.restart(behind);
    const std::size_t from = block_.append(text_.slice(behind, at_)).size();
    const std::size_t to = from + block_.append(text_.slice(at_, limit)).size();
    if (limit < text_.size()) block_.append(text_.slice(limit, limit + ahead));
    cursor_.reset(block_.bytes(), from, limit > text_.size() ? npos : to);
    at_ = limit;
    block_size_ = std::min(2 * block_size_, max_block);
  }

  const Patterns& patterns_;
  CodeUnits text_;
  detail::Cursor cursor_;
  std::uint64_t at_;  // The index at which the next block begins.
  std::size_t block_size_ = min_block;
  Utf8OffsetMap block_;
  std::vector<Match> matches_;
};

}  // namespace

Mode Patterns::mode() const {
  return detail::Plan::of(finder).options().mode;
}

bool Patterns::normalizes() const {
  return detail::Plan::of(finder).normalizes();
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
  ConvertingScan scan(patterns, text, from);
  const auto batch = scan.next();
  return batch.empty() ? std::nullopt : std::optional(batch.front());
}

std::string replace(const Patterns& patterns, CodeUnits text, const Replacements<CodeUnits>& replacements,
                    std::size_t width) {
  std::string result;
  result.reserve(text.size() * width);
  std::size_t done = 0;
  const auto scan = Scan::start(patterns, text, 0);
  for (auto batch = scan->next(); !batch.empty(); batch = scan->next()) {
    for (const Match match : batch) {
      append_widened(text.slice(done, match.begin), width, result);
      append_widened(replacements.of(match.pattern), width, result);
      done = match.end;
    }
  }
  append_widened(text.slice(done, text.size()), width, result);
  return result;
}

CodeUnitStream::CodeUnitStream(const Patterns& patterns, bool is_str)
    : patterns_(patterns), stream_(patterns.finder) {
  if (is_str) offset_map_.emplace();
}

std::vector<Match> CodeUnitStream::feed(std::optional<CodeUnits> chunk) {
  std::vector<Match> found;
  const auto add = [&](Match match) {
    offset_map_ ? add_in_code_points(match, patterns_, *offset_map_, found) : found.push_back(match);
  };
  try {
    if (chunk) {
      stream_.feed(offset_map_ ? offset_map_->append(*chunk) : chunk->bytes, add);
      if (offset_map_) offset_map_->discard_before(stream_.settled());
    } else {
      stream_.finish(add);
      if (offset_map_) offset_map_->restart(0);
    }
  } catch (...) {
    if (offset_map_) offset_map_->restart(0);
    stream_.finish([](Match) {});
    throw;
  }
  return found;
}

}  // namespace dowse::python
