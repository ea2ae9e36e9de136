// --also-utf16 with letter case or whole words. Without those, a pattern's UTF-16 form is just one more
// pattern. With them, each block of the text is also read as UTF-16LE, from an even and from an odd offset,
// and converted to UTF-8, so that the library's own rules apply to it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <string_view>
#include <tuple>
#include <vector>

#include <dowse/detail/pattern_list.hpp>
#include <dowse/finder.hpp>

#include "cli/format.hpp"
#include "engine/search/search.hpp"
#include "io/encoding.hpp"
#include "text/utf8.hpp"
#include "tools/grep/match/scanner.hpp"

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

// The positions in a block, which is searched at once. All of its occurrences are held together.
inline constexpr std::size_t utf16_block = 16 << 10;

/// The most bytes, from a match's begin, that decide it.
inline std::size_t utf16_lookahead(const Finder& finder) {
  return detail::max_shrinkage * detail::Plan::of(finder).longest() + 2 * detail::longest_character;
}

class Utf16Scanner final : public Scanner {
 public:
  /// `finder` is in the overlapping mode, and `mode` is the one that is wanted.
  Utf16Scanner(const Finder& finder, Mode mode)
      : cursor_(finder), mode_(mode), lookahead_(utf16_lookahead(finder)) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size());
  }

  std::span<const Match> next() override {
    for (found_.clear(); found_.empty() && at_ < limit_;) {
      const std::size_t to = std::min(limit_, at_ + std::max(utf16_block, lookahead_));
      cursor_.reset(text_, at_, to);
      collect([](std::size_t offset) { return offset; });
      for (const std::size_t parity : {0, 1}) find_in_utf16(at_ + parity, to);
      at_ = to;
    }
    if (found_.empty()) return {};
    std::ranges::sort(found_, {}, [](const Match& m) { return std::tuple(m.begin, m.end, m.pattern); });
    if (mode_ == Mode::overlapping) return found_;
    found_.resize(detail::select(found_, {mode_}));
    at_ = std::max<std::size_t>(at_, found_.back().end);
    return found_;
  }

  [[nodiscard]] std::string engines() const override { return cursor_.engines(); }

 private:
  template <class ToOffset>
  void collect(ToOffset to_offset) {
    for (auto batch = cursor_.next(); !batch.empty(); batch = cursor_.next()) {
      for (const Match& match : batch)
        found_.push_back({to_offset(match.begin), to_offset(match.end), match.pattern});
    }
  }

  // Finds what begins at `from`, `from + 2` and so on, before `to`.
  void find_in_utf16(std::size_t from, std::size_t to) {
    const std::size_t end = std::min(text_.size(), to + lookahead_);
    converted_.clear();
    offsets_.clear();
    std::size_t at = from - std::min(from / 2 * 2, detail::longest_character);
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
    cursor_.reset(converted_, converted(from), converted(to));
    collect([&](std::size_t offset) { return offsets_[offset]; });
  }

  detail::Cursor cursor_;
  Mode mode_;
  std::size_t lookahead_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t limit_ = 0;
  std::string converted_;
  std::vector<std::size_t> offsets_;  // For each converted byte, where its character begins in the text.
  std::vector<Match> found_;
};

/// Each pattern in UTF-16LE. Throws `std::invalid_argument` if one is not UTF-8.
inline detail::PatternList to_utf16(const detail::PatternList& patterns) {
  detail::PatternList forms;
  io::Converter converter("UTF-8", "UTF-16LE");
  Buffer form;
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    std::string_view rest = patterns[index];
    form.clear();
    if (converter.convert(rest, form) != io::Converter::Stop::done)
      throw std::invalid_argument(cli::format("--also-utf16: '{}' is not UTF-8", patterns[index]));
    forms.add(form.view());
  }
  return forms;
}

}  // namespace dowse::grep
