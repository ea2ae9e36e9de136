// A bytewise search whose forms no one finder can take. The occurrences in a block of the text are gathered
// from up to three sources, and then they are sorted and the mode is applied:
//  - the finder for plain bytes;
//  - the signatures, which have wildcards;
//  - a finder for the UTF-16 forms that need Unicode's letter case or a word rule. The block is read as
//    UTF-16LE, from an even and from an odd offset, and converted to UTF-8, so that the library's own rules
//    apply to it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <dowse/finder.hpp>

#include "engine/search/search.hpp"
#include "text/utf8.hpp"
#include "tools/grep/match/scanner.hpp"
#include "tools/grep/match/signatures.hpp"

namespace dowse::grep {

// The character of UTF-16LE at any offset `at`. Half of a surrogate pair stands for itself.
inline detail::Character decode_utf16(std::string_view text, std::size_t at) {
  const auto unit = [text](std::size_t index) -> char32_t {
    return static_cast<unsigned char>(text[index]) | static_cast<unsigned char>(text[index + 1]) << 8;
  };
  if (unit(at) >> 10 != 0xD800 >> 10 || at + 4 > text.size() || unit(at + 2) >> 10 != 0xDC00 >> 10)
    return {unit(at), 2};
  return {0x10000 + ((unit(at) & 0x3FF) << 10 | (unit(at + 2) & 0x3FF)), 4};
}

/// A finder for some of the forms, and the index of each among all forms.
struct FormFinder {
  Finder finder;
  std::vector<std::uint32_t> ids;
};

class MergedScanner final : public Scanner {
 public:
  /// `lookahead` is the most bytes, from a match's begin, that decide it. The sources must outlive the
  /// scanner.
  MergedScanner(const FormFinder& plain, const std::optional<FormFinder>& utf16,
                const std::optional<Signatures>& signatures, std::size_t lookahead)
      : selection_(detail::Plan::of(plain.finder).selection()),
        plain_(plain, selection_),
        signatures_(signatures ? &*signatures : nullptr),
        lookahead_(lookahead) {
    if (utf16) utf16_.emplace(*utf16, selection_);
    if (signatures) atoms_.emplace(signatures->atoms());
  }

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size());
  }

  std::span<const Match> next() override {
    for (found_.clear(); found_.empty() && at_ < limit_;) {
      const std::size_t to = std::min(limit_, at_ + block_);
      if (atoms_ && !signatures_->find(*atoms_, text_, at_, to, block_ > 1 ? max_gathered : npos, found_)) {
        found_.clear();
        block_ /= 2;
        continue;
      }
      if (found_.size() < max_gathered / 2) block_ = std::min(2 * block_, std::max(usual_block, lookahead_));
      collect(plain_, text_, at_, to, [](std::size_t offset) { return offset; });
      for (std::size_t parity = 0; utf16_ && parity < 2; ++parity) find_in_utf16(*utf16_, at_ + parity, to);
      at_ = to;
    }
    if (found_.empty()) return {};
    if (!std::ranges::is_sorted(found_, detail::InOrder())) std::ranges::sort(found_, detail::InOrder());
    found_.resize(detail::select(found_, selection_));
    if (selection_.skips_overlaps) at_ = std::max<std::size_t>(at_, found_.back().end);
    return found_;
  }

  [[nodiscard]] std::string engines() const override {
    return plain_.cursor.engines() + (atoms_ ? ", " + atoms_->engines() : "");
  }

 private:
  // All occurrences in a block are held together. Where the signatures have more than `max_gathered`, blocks
  // shrink, so that memory stays bounded.
  static constexpr std::size_t usual_block = 32 << 10;
  static constexpr std::size_t max_gathered = 2 << 10;

  // A match of another source may hide any of this one's, so its cursor skips no overlaps.
  struct Source {
    Source(const FormFinder& forms, const detail::Selection& selection)
        : ids(forms.ids),
          cursor(detail::Plan::of(forms.finder), {selection.mode, false, selection.duplicates}) {}

    const std::vector<std::uint32_t>& ids;
    detail::Cursor cursor;
  };

  template <class ToOffset>
  void collect(Source& source, std::string_view text, std::size_t from, std::size_t to, ToOffset to_offset) {
    source.cursor.reset(text, from, to);
    for (auto batch = source.cursor.next(); !batch.empty(); batch = source.cursor.next()) {
      for (const Match& match : batch)
        found_.push_back({to_offset(match.begin), to_offset(match.end), source.ids[match.pattern]});
    }
  }

  // Finds what begins at `from`, `from + 2` and so on, before `to`.
  void find_in_utf16(Source& source, std::size_t from, std::size_t to) {
    const std::size_t end = std::min(text_.size(), to + lookahead_);
    converted_.clear();
    offsets_.clear();
    std::size_t at = from - std::min(from / 2 * 2, detail::Plan::lookbehind);
    while (at + 2 <= end) {
      const auto [code, size] = decode_utf16(text_, at);
      char bytes[detail::longest_character];
      detail::encode_utf8(code, bytes);  // Half of a pair gives bytes that no pattern has.
      converted_.append(bytes, detail::utf8_size(code));
      offsets_.resize(converted_.size(), at);
      at += size;
    }
    offsets_.push_back(at);
    const auto converted = [&](std::size_t offset) {
      return std::ranges::lower_bound(offsets_, offset) - offsets_.begin();
    };
    collect(source, converted_, converted(from), converted(to),
            [&](std::size_t offset) { return offsets_[offset]; });
  }

  detail::Selection selection_;
  Source plain_;
  std::optional<Source> utf16_;
  const Signatures* signatures_;
  std::optional<detail::Cursor> atoms_;
  std::size_t lookahead_;
  std::size_t block_ = usual_block;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  std::string converted_;
  std::vector<std::size_t> offsets_;  // For each converted byte, where its character begins in the text.
  std::vector<Match> found_;
};

}  // namespace dowse::grep
