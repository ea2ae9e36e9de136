#include "text/fold.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "simd/fold.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::detail {
namespace {

// As `decode_utf8`, and quicker for the three bytes of most scripts that have marks.
[[gnu::always_inline]] inline Character decode_non_ascii(std::string_view text, std::size_t at) {
  if (at + 4 <= text.size()) {
    const auto bytes = simd::load<std::uint32_t>(text.data() + at);
    const char32_t code = (bytes & 0x0F) << 12 | (bytes & 0x3F00) >> 2 | (bytes >> 16 & 0x3F);
    if ((bytes & 0xC0C0F0) == 0x8080E0 && code >= 0x800 && code - 0xD800 >= 0x800) return {code, 3};
  }
  return decode_utf8(text, at);
}

simd::LeadSet leads_with(unsigned flags) {
  simd::LeadSet all{};
  for (; flags != 0; flags &= flags - 1) {
    const simd::LeadSet& one = normal_form_tables::leads[std::countr_zero(flags)];
    for (std::size_t i = 0; i < all.by_lead.size(); ++i) all.by_lead[i] |= one.by_lead[i];
  }
  return all;
}

// The Hangul syllable whose two or three letters begin at `at`, if nothing after them belongs to it.
[[gnu::always_inline]] inline Character whole_syllable(std::string_view text, std::size_t at,
                                                       const NormalRule& rule) {
  constexpr std::size_t letter = 3;
  if (at + 3 * letter + longest_character > text.size()) return {};
  // The code point of a jamo, from U+1100 to U+11FF. Any other character gives 0, which composes with
  // nothing.
  const auto code_at = [&](std::size_t index) -> char32_t {
    const auto bytes = simd::load<std::uint32_t>(text.data() + at + index * letter);
    return (bytes & 0xC0FCFF) == 0x8084E1
               ? hangul::first_leading | (bytes & 0x300) >> 2 | (bytes >> 16 & 0x3F)
               : 0;
  };
  const char32_t open = hangul::compose(code_at(0), code_at(1));
  if (open == 0) return {};
  const char32_t closed = hangul::compose(open, code_at(2));
  const std::size_t letters = closed != 0 ? 3 : 2;
  const bool goes_on = static_cast<unsigned char>(text[at + letters * letter]) >= 0x80 &&
                       code_at(letters) == 0 &&
                       (normal_form(decode_utf8(text, at + letters * letter).code).flags &
                        (rule.marks | NormalForm::combines_back)) != 0;
  return goes_on ? Character{} : Character{closed != 0 ? closed : open, letters * letter};
}

}  // namespace

template <class Storage>
bool BasicFoldedText<Storage>::assign(std::string_view text, const FoldRule& rule,
                                      const BoundaryRule& boundaries) {
  copied_ = written_ = 0;
  offsets_.clear();
  if (Storage::rewrites) {
    edges_ = {};
    runs_ = {};
  }
  grow_to(hits_, text.size() / simd::block + 1);
  if (Storage::rewrites && rule.spacing != Spacing::exact) text = collapse_runs(text, rule.spacing);
  const std::span<const simd::Hit> unfolded = fold_case(text, rule.ignore_case);
  if (!Storage::rewrites || rule.normalize == Normalize::none) {
    // From here on only the copy is read, so a text that changes meanwhile, as a mapped file may, does no
    // harm.
    for (auto [base, mask] : unfolded) {
      for (; mask != 0; mask &= mask - 1) fold_other(base + std::countr_zero(mask));
    }
  } else if (!normalize(text, rule, boundaries)) {
    return false;
  }
  if (copied_ > 0) {
    copy_until(text.size(), 0);
    text_ = {rewritten_.data(), written_};
  }
  same_offsets_ = runs_.empty() && offsets_.same_offsets();
  return true;
}

template <class Storage>
std::size_t BasicFoldedText<Storage>::map_to_folded(std::size_t original) const {
  if (runs_.empty()) return offsets_.to_folded(original);
  const simd::SpacingBlock& block = runs_[original / simd::block];
  const std::uint64_t before = (std::uint64_t{1} << original % simd::block) - 1;
  return offsets_.to_folded(block.kept_before + std::popcount(block.kept & before));
}

template <class Storage>
void BasicFoldedText<Storage>::map_to_original(std::span<Match> matches) const {
  for (Match& match : offsets_.same_offsets() ? matches.first(0) : matches)
    match = {offsets_.to_original(match.begin), offsets_.to_original(match.end), match.pattern};
  if (!runs_.empty()) simd::expand_matches(collapsed_.data(), runs_, matches);
}

template <class Storage>
std::string_view BasicFoldedText<Storage>::collapse_runs(std::string_view text, Spacing spacing) {
  grow_to(collapsed_, text.size() + simd::block);
  grow_to(spacing_blocks_, text.size() / simd::block + 1);
  const std::span blocks(spacing_blocks_.data(), text.size() / simd::block + 1);
  const std::size_t size = collapse(text, spacing, collapsed_.data(), blocks, hits_.data());
  if (size < text.size()) runs_ = blocks;
  return {collapsed_.data(), size};
}

// Sets `text_`, folding case with the vector kernel, and returns the letters that the kernel may have left.
// Under a normal form those have a flag, and are folded with their segments.
template <class Storage>
inline std::span<const simd::Hit> BasicFoldedText<Storage>::fold_case(std::string_view text,
                                                                      Case ignore_case) {
  text_ = text;
  if (ignore_case == Case::sensitive) return {};
  grow_to(folded_, text.size() + simd::block);
  text_ = {folded_.data(), text.size()};
  if (ignore_case == Case::unicode)
    return {hits_.data(), simd::fold_utf8(text, folded_.data(), other_cased, hits_.data())};
  simd::fold_ascii(text, folded_.data());
  return {};
}

// Without a normal form, folds one of the letters that the kernel leaves.
template <class Storage>
[[gnu::noinline]] void BasicFoldedText<Storage>::fold_other(std::size_t at) {
  const Character character = decode_utf8(text_, at);
  if (character.size == 0) return;
  const char32_t folded = simple_fold(character.code);
  if (utf8_size(folded) == character.size) return encode_utf8(folded, folded_.data() + at);
  copy_until(at, utf8_size(folded));
  encode_utf8(folded, rewritten_.data() + written_);
  written_ += utf8_size(folded);
  copied_ = at + character.size;
  offsets_.add(at, character.size, utf8_size(folded));
}

template <class Storage>
inline bool BasicFoldedText<Storage>::normalize(std::string_view text, const FoldRule& rule,
                                                const BoundaryRule& boundaries) {
  original_ = text;
  rule_ = NormalRule(rule.normalize, rule.ignore_case);
  boundaries_ = &boundaries;
  cut_short_ = false;
  joined_.clear();
  verdicts_.clear();
  const std::size_t hits = simd::list_leads(text, leads_with(rule_.changes | rule_.marks), hits_.data());
  if (hits > 0 && !check(std::span(hits_.data(), hits))) return false;
  while (!joined_.empty() && joined_.size() <= (written_ + text.size() - copied_) / 64) joined_.push_back(0);
  edges_ = {joined_.empty() ? nullptr : joined_.data(), {verdicts_.data(), verdicts_.size()}};
  return true;
}

// The quick check. In a script such as Devanagari every other character is a mark, at random, so the loop has
// no branch on that.
template <class Storage>
bool BasicFoldedText<Storage>::check(std::span<const simd::Hit> hits) {
  const std::string_view text = original_;
  const NormalRule rule = rule_;
  std::size_t last_end = 0;
  unsigned last_class = 0;
  for (auto [base, mask] : hits) {
    std::uint64_t marks = 0;
    const auto past_copied = [&, first = base] {
      return copied_ <= first       ? ~std::uint64_t{0}
             : copied_ - first < 64 ? ~simd::low_bits(copied_ - first)
                                    : 0;
    };
    for (mask &= past_copied(); mask != 0;) {
      const int bit = std::countr_zero(mask);
      const std::size_t at = base + bit;
      const Character character = decode_non_ascii(text, at);
      const NormalForm& form = normal_form(character.code);
      // A class of 0 is never out of order, and wraps round to the highest.
      const unsigned lowest = last_class & -static_cast<unsigned>(at == last_end);
      if ((form.flags & rule.changes) == 0 &&
          static_cast<std::uint8_t>(form.combining_class - 1) + 1U >= lowest) {
        // At the text's start, this test looks at the mark itself in place of the byte before it.
        // `join_marks` corrects that case.
        const unsigned after_letter = is_control(text[at - std::min<std::size_t>(at, 1)]) ? 0 : rule.marks;
        marks |= std::uint64_t{(form.flags & after_letter) != 0} << bit;
        last_end = at + character.size;
        last_class = form.combining_class;
        mask &= mask - 1;
      } else {
        join_marks(base, std::exchange(marks, 0));
        if (!rewrite_from(start_of_segment(at, form))) return false;
        mask &= past_copied();
      }
    }
    join_marks(base, marks);
  }
  return true;
}

// The start of the segment that the character at `at` may belong to. A Hangul letter may or may not compose
// with the one before it, and normalising that one's segment decides which. An invalid byte is never
// rewritten, so the marks after it are a segment of their own.
template <class Storage>
std::size_t BasicFoldedText<Storage>::start_of_segment(std::size_t at, const NormalForm& form) const {
  for (unsigned joins = form.flags & (rule_.marks | NormalForm::combines_back);
       joins != 0 && at > copied_ && follows_character(at);) {
    const std::size_t before = character_start(original_, at - 1);
    const Character character = decode_non_ascii(original_, before);
    if (character.size == 0) break;
    at = before;
    joins = normal_form(character.code).flags & rule_.marks;
  }
  return at;
}

// A mark at the start of a text, a line or a record has no letter, and so begins a segment itself.
template <class Storage>
bool BasicFoldedText<Storage>::follows_character(std::size_t at) const {
  return at > 0 && !is_control(original_[at - 1]);
}

// Rewrites one segment, or a word of decomposed Hangul, which needs nothing but arithmetic.
template <class Storage>
bool BasicFoldedText<Storage>::rewrite_from(std::size_t begin) {
  Character syllable = whole_syllable(original_, begin, rule_);
  if (syllable.size == 0) return rewrite_segment(begin);
  copy_until(begin, original_.size() - begin);
  for (; syllable.size != 0; syllable = whole_syllable(original_, begin, rule_)) {
    encode_utf8(syllable.code, rewritten_.data() + written_);
    written_ += utf8_size(syllable.code);
    offsets_.add(begin, syllable.size, utf8_size(syllable.code));
    begin += syllable.size;
  }
  copied_ = begin;
  return true;
}

template <class Storage>
bool BasicFoldedText<Storage>::rewrite_segment(std::size_t begin) {
  const bool stands_apart = cut_short_;
  const std::size_t end = segment_.assign(original_, begin, rule_, stands_apart);
  cut_short_ = segment_.cut_short();
  std::size_t size = 0;
  for (const std::uint32_t item : segment_.items()) size += utf8_size(segment_.code_of(item));
  if (written_ + (begin - copied_) + size + (original_.size() - end) > Storage::longest_copy) return false;
  copy_until(begin, size + original_.size() - end);
  // The quick check may have joined marks of this segment at their old places.
  if (joined_.size() > written_ / 64) {
    joined_.resize(written_ / 64 + 1);
    joined_.data()[written_ / 64] &= (std::uint64_t{1} << written_ % 64) - 1;
  }
  // Hosts are judged on the normal form, as a browser reads them: a full-width dot is a dot.
  const bool needs_verdicts =
      boundaries_->whole_words && !boundaries_->whole_hosts() && changes_word_kind(begin, end);
  if (needs_verdicts) add_verdict(begin);
  bool joins = !stands_apart && follows_character(begin) &&
               (normal_form(decode_utf8(original_, begin).code).flags & rule_.marks) != 0;
  for (const std::uint32_t item : segment_.items()) {
    if (std::exchange(joins, true)) join(written_, 1);
    encode_utf8(segment_.code_of(item), rewritten_.data() + written_);
    written_ += utf8_size(segment_.code_of(item));
  }
  if (needs_verdicts) add_verdict(end);
  copied_ = end;
  if (size != end - begin) offsets_.add(begin, end - begin, size);
  return true;
}

// Whether normalising changed how the word rule sees the first or the last character of the original's
// [begin, end).
template <class Storage>
bool BasicFoldedText<Storage>::changes_word_kind(std::size_t begin, std::size_t end) const {
  const auto kind_of = [words = boundaries_->words](char32_t code) {
    const bool is_word = is_word_character(code) && (words != Words::ascii || code < 0x80);
    return std::pair(is_word, is_word && words == Words::spaced && is_unspaced(code));
  };
  const auto differs = [&](std::size_t at, std::uint32_t item) {
    return kind_of(decode_non_ascii(original_, at).code) != kind_of(segment_.code_of(item));
  };
  return differs(begin, segment_.items().front()) ||
         differs(character_start(original_, end - 1), segment_.items().back());
}

// Records the word rule's verdict for the position that has been written up to, which is `original` in the
// caller's text.
template <class Storage>
void BasicFoldedText<Storage>::add_verdict(std::size_t original) {
  if (!verdicts_.empty() && verdicts_.back().position == written_) return;
  verdicts_.push_back({written_ & simd::low_bits(62), boundaries_->can_begin(original_, original),
                       boundaries_->can_end(original_, original)});
}

// Appends the unchanged bytes before `end`, and makes room for `spare` more.
template <class Storage>
void BasicFoldedText<Storage>::copy_until(std::size_t end, std::size_t spare) {
  grow_to(rewritten_, written_ + (end - copied_) + spare);
  written_ += text_.copy(rewritten_.data() + written_, end - copied_, copied_);
}

// `marks` has a bit for each unchanged mark in the block of the original that begins at `base`.
template <class Storage>
void BasicFoldedText<Storage>::join_marks(std::size_t base, std::uint64_t marks) {
  if (base == 0) marks &= ~std::uint64_t{1};
  if (marks == 0) return;
  const int first = std::countr_zero(marks);
  join(written_ + (base + first - copied_), marks >> first);
}

// Joins `position + i` for each bit `i`.
template <class Storage>
void BasicFoldedText<Storage>::join(std::size_t position, std::uint64_t bits) {
  const std::size_t last = (position + std::bit_width(bits) - 1) / 64;
  while (joined_.size() <= last) joined_.push_back(0);
  joined_.data()[position / 64] |= bits << position % 64;
  if (last > position / 64) joined_.data()[last] |= bits >> (64 - position % 64);
}

template class BasicFoldedText<HeapStorage>;
template class BasicFoldedText<InlineStorage<false>>;
template class BasicFoldedText<InlineStorage<true>>;

PatternList fold(PatternList patterns, FoldRule rule) {
  if (rule == FoldRule()) return patterns;
  if (rule.spacing != Spacing::exact) rule.spacing = Spacing::any_length;
  PatternList folded;
  folded.reserve(patterns.size(), patterns.bytes());
  FoldedText pattern;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    pattern.assign(patterns[id], rule);
    folded.add(pattern.text());
  }
  return folded;
}

std::string fold(std::string_view text, const FoldRule& rule) {
  FoldedText folded;
  folded.assign(text, rule);
  return std::string(folded.text());
}

}  // namespace dowse::detail
