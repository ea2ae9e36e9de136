#include "tools/grep/stepwise.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

#include <dowse/finder.hpp>

#include "text/fold.hpp"
#include "text/words.hpp"
#include "tools/grep/patterns.hpp"
#include "tools/grep/utf16.hpp"

namespace dowse::grep {
namespace {

/// How many positions one step covers. All their occurrences are held at once.
constexpr std::size_t step_size = 16 << 10;

FindAll prepare(std::string_view algorithm, const std::vector<std::string>& patterns) {
  if (!algorithm.empty()) return prepare_textbook(algorithm, patterns);
  return [finder = Finder::any_of(patterns, {.mode = Mode::overlapping})](std::string_view text,
                                                                          std::vector<Match>& found) {
    for (const Match match : finder.matches(text)) found.push_back(match);
  };
}

/// Folds `text` as UTF-16LE into `folded`. No letter changes its length.
void fold_utf16(std::string_view text, Case ignore_case, std::string& folded) {
  folded = text;
  if (ignore_case == Case::sensitive) return;
  for (std::size_t at = 0; at + 2 <= text.size();) {
    const auto [code, size] = decode_utf16(text, at);
    if (code >= 'A' && code <= 'Z') {
      folded[at] = static_cast<char>(code - 'A' + 'a');
    } else if (code >= 0x80 && ignore_case == Case::unicode) {
      encode_utf16(detail::simple_fold(code), &folded[at]);
    }
    at += size;
  }
}

bool is_word(detail::Character character, Words words) {
  if (character.code < 0x80) return detail::is_ascii_word(static_cast<char>(character.code));
  return words == Words::unicode && detail::is_word_character(character.code);
}

}  // namespace

class StepwiseSearch::Steps final : public Scanner {
 public:
  explicit Steps(const StepwiseSearch& search) : search_(search), options_(search.options_) {}

  void reset(std::string_view text, std::size_t from, std::size_t limit) override {
    text_ = text;
    at_ = from;
    limit_ = std::min(limit, text.size() + 1);
  }

  std::span<const Match> next() override {
    batch_.clear();
    while (batch_.empty() && at_ < limit_) {
      to_ = std::min(limit_, at_ + std::max(step_size, search_.reach_));
      find_in_utf8();
      if (search_.in_utf16_) {
        find_in_utf16(0);
        find_in_utf16(1);
      }
      apply_mode();
    }
    return batch_;
  }

  [[nodiscard]] std::string engines() const override { return search_.name_; }

 private:
  /// Finds the occurrences in `folded`, has `place` move each to the text's offsets and judge it, and keeps
  /// those that begin in this step.
  template <class Place>
  void collect(const FindAll& find_all, std::string_view folded, Place place) {
    found_.clear();
    find_all(folded, found_);
    for (Match& match : found_) {
      if (place(match) && match.begin >= at_ && match.begin < to_) batch_.push_back(match);
    }
  }

  void find_in_utf8() {
    const std::size_t base = at_ - std::min(at_, detail::longest_character);
    const detail::Edges edges{options_.whole_words, options_.words, options_.ignore_case == Case::unicode};
    const detail::Edges characters{.whole_characters = edges.whole_characters};
    const std::string_view piece = text_.substr(base, to_ + search_.reach_ - base);
    const bool folds = options_.ignore_case != Case::sensitive;
    if (folds) folded_.assign(piece, options_.ignore_case);
    collect(search_.in_utf8_, folds ? folded_.text() : piece, [&](Match& match) {
      if (folds && !characters.allow(folded_.text(), match.begin, match.end)) return false;
      match.begin = base + (folds ? folded_.to_original(match.begin) : match.begin);
      match.end = base + (folds ? folded_.to_original(match.end) : match.end);
      return edges.allow(text_, match.begin, match.end);
    });
  }

  void find_in_utf16(std::size_t parity) {
    const std::size_t base = std::min(at_ + parity, text_.size());
    fold_utf16(text_.substr(base, to_ + search_.reach_ - base), options_.ignore_case, folded_units_);
    collect(search_.in_utf16_, folded_units_, [&](Match& match) {
      if (match.begin % 2 != 0) return false;
      match.begin += base;
      match.end += base;
      return !options_.whole_words || (!is_word(decode_utf16_before(text_, match.begin), options_.words) &&
                                       !is_word(decode_utf16(text_, match.end), options_.words));
    });
  }

  /// Sorts the batch, drops repeats and overlaps, and moves on.
  void apply_mode() {
    const bool overlapping = options_.mode == Mode::overlapping;
    std::sort(batch_.begin(), batch_.end(), [overlapping](const Match& a, const Match& b) {
      return std::tuple(a.begin, overlapping ? a.end : b.end, a.pattern) <
             std::tuple(b.begin, overlapping ? b.end : a.end, b.pattern);
    });
    std::size_t kept = 0;
    for (const Match match : batch_) {
      const bool repeat =
          kept > 0 && batch_[kept - 1].begin == match.begin && batch_[kept - 1].end == match.end;
      if (repeat || match.begin < at_) continue;
      if (!overlapping) at_ = std::max(match.end, match.begin + 1);
      batch_[kept++] = match;
    }
    batch_.resize(kept);
    at_ = std::max(at_, to_);
  }

  const StepwiseSearch& search_;
  Options options_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t to_ = 0;
  std::size_t limit_ = 0;
  detail::FoldedText folded_;
  std::string folded_units_;
  std::vector<Match> found_;
  std::vector<Match> batch_;
};

StepwiseSearch::StepwiseSearch(const detail::PatternList& patterns, Options options, bool also_utf16,
                               std::string_view algorithm)
    : options_(options), name_(algorithm.empty() ? "stepwise" : algorithm) {
  if (options.ignore_case == Case::unicode) options_.words = Words::unicode;
  std::vector<std::string> narrow;
  std::vector<std::string> wide;
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    narrow.push_back(detail::fold(patterns[index], options.ignore_case));
    if (also_utf16) fold_utf16(to_utf16(patterns[index]), options.ignore_case, wide.emplace_back());
    reach_ = std::max(reach_, narrow.back().size() * detail::most_shrinkage);
  }
  reach_ += 2 * detail::longest_character;
  in_utf8_ = prepare(algorithm, narrow);
  if (also_utf16) in_utf16_ = prepare(algorithm, wide);
}

std::unique_ptr<Scanner> StepwiseSearch::scanner() const {
  return std::make_unique<Steps>(*this);
}

}  // namespace dowse::grep
