// First the text is cut at ASCII separators, 64 bytes at a time. Most of the resulting tokens are one short
// ASCII word, which is folded and looked up in two registers; the rest go letter by letter.
#include "tools/overlap/words/tokenizer.hpp"

#include <bit>
#include <cstring>
#include <utility>

#include "simd/bytes.hpp"
#include "text/utf8.hpp"
#include "tools/overlap/lists.hpp"

namespace dowse::overlap {
namespace {

using simd::block;
using simd::load;
using Kind = Letter::Kind;

constexpr std::size_t short_size = 12;
// 2^15 entries take 512 KB, which stays in the second-level cache, and hold the common words.
constexpr unsigned cache_bits = 15;
// All the tokens in this many bytes are found before any is looked up, so that the branches of one loop do
// not upset the prediction of the other's.
constexpr std::size_t pass_size = 16 * block;
// A part of a long word ends after this many letters; later, if that would cut a letter from its marks.
constexpr std::size_t part_letters = 1024;
constexpr char32_t soft_hyphen = 0xAD;
constexpr char32_t hair_space = 0x200A;

constexpr std::uint64_t each_byte(std::uint8_t value) {
  return 0x0101010101010101 * std::uint64_t{value};
}

// Sets the top bit of each byte, all below 0x80, that lies from `first` to `last`.
constexpr std::uint64_t between(std::uint64_t bytes, std::uint8_t first, std::uint8_t last) {
  return (bytes + each_byte(0x80 - first)) & ~(bytes + each_byte(0x7F - last));
}

// Bit `i` says whether byte `i` is a letter, a digit or not ASCII.
std::uint64_t token_bits(const char* at) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < block; i += 8) {
    const auto bytes = load<std::uint64_t>(at + i);
    const std::uint64_t low = bytes & each_byte(0x7F);
    const std::uint64_t tops = bytes | between(low, '0', '9') | between(low | each_byte(0x20), 'a', 'z');
    bits |= (tops & each_byte(0x80)) * 0x0002040810204081 >> 56 << i;
  }
  return bits;
}

std::uint64_t token_bits(std::string_view text, std::size_t at) {
  if (at + block <= text.size()) return token_bits(text.data() + at);
  std::array<char, block> padded{};
  text.copy(padded.data(), block, at);
  return token_bits(padded.data());
}

// The `short_size` bytes at the index `short_size - n` are a mask for n bytes: n of 0xFF, then zeros.
constexpr auto prefix_masks = [] {
  std::array<std::uint8_t, 2 * short_size> masks{};
  std::fill_n(masks.begin(), short_size, 0xFF);
  return masks;
}();

// Marks may be typed in any order. This sorts them into Unicode's canonical order.
void order_marks(std::vector<Letter>& word) {
  const auto is_starter = [](const Letter& letter) { return letter.combining_class == 0; };
  for (auto first = word.begin(); first != word.end();) {
    first = std::find_if_not(first, word.end(), is_starter);
    const auto last = std::find_if(first, word.end(), is_starter);
    if (last - first > 1) std::ranges::stable_sort(first, last, {}, &Letter::combining_class);
    first = last;
  }
}

// Whether `code` is one of the mathematical styles of Latin letters, other than the italic of formulas.
constexpr bool is_styled_letter(char32_t code) {
  return (code >= 0x1D400 && code <= 0x1D433) || (code >= 0x1D468 && code <= 0x1D6A3);
}

// Whether `code` is a full-width Latin letter or a Roman numeral. Honest words are all of these, or have
// none.
constexpr bool is_letter_variant(char32_t code) {
  return (code >= 0xFF21 && code <= 0xFF5A) || (code >= 0x2160 && code <= 0x217F);
}

// Whether `code` is in one of the scripts from Hebrew to Ethiopic, or Tifinagh, other than Thai and Lao.
// These scripts have letters and digits that pass for `o` or `l`, and are not written between two Latin
// letters.
constexpr bool is_in_distant_script(char32_t code) {
  return (code >= 0x5D0 && code <= 0xDFF) || (code >= 0x1000 && code <= 0x10FF) ||
         (code >= 0x1200 && code <= 0x137F) || (code >= 0x2D30 && code <= 0x2D7F);
}

}  // namespace

inline Word Tokenizer::number(const CachedWord& key, std::size_t size) {
  CachedWord& cached = cache_[mix(key.head + std::uint64_t{key.tail} * 0x2545F491) >> (64 - cache_bits)];
  if (cached.head != key.head || cached.tail != key.tail) [[unlikely]] {
    cached = key;
    cached.word = vocabulary_->number({reinterpret_cast<const char*>(&key), size});
  }
  return cached.word;
}

// The spelling of a token that is one short ASCII word; otherwise an empty one.
inline Tokenizer::CachedWord Tokenizer::short_key(std::string_view text, Range token) {
  if (token.size() > short_size || token.begin + short_size > text.size()) return {};
  const char* bytes = text.data() + token.begin;
  const std::uint8_t* mask = &prefix_masks[short_size - token.size()];
  constexpr std::uint64_t lower = each_byte(0x20);  // Digits have this bit already.
  const std::uint64_t head = (load<std::uint64_t>(bytes) | lower) & load<std::uint64_t>(mask);
  const auto tail =
      static_cast<std::uint32_t>((load<std::uint32_t>(bytes + 8) | lower) & load<std::uint32_t>(mask + 8));
  return ((head | tail) & each_byte(0x80)) == 0 ? CachedWord{head, tail} : CachedWord{};
}

WordCounts Tokenizer::split(std::string_view text, Words& words, std::uint64_t max_words, Spacing spacing) {
  spacing_ = spacing;
  cache_.resize(std::size_t{1} << cache_bits);
  counts_ = {};
  signs_ = {};
  word_scripts_ = 0;
  word_.clear();
  earlier_parts_.clear();
  const Position first = words.size();
  std::array<std::uint32_t, pass_size + 1> edges;  // A token's begin, its end, the next one's begin...
  std::size_t count = 0;
  std::uint64_t inside = 0;
  for (std::size_t at = 0; at <= text.size() && words.size() - first <= max_words;) {
    for (const std::size_t end = std::min(at + pass_size, text.size() + 1); at < end; at += block) {
      const std::uint64_t bits = token_bits(text, at);
      for (std::uint64_t changes = bits ^ (bits << 1 | inside); changes != 0; changes &= changes - 1) {
        edges[count++] = static_cast<std::uint32_t>(at + std::countr_zero(changes));
      }
      inside = bits >> (block - 1);
    }
    for (std::size_t i = 0; i + 1 < count; i += 2) {
      const Range token{edges[i], edges[i + 1]};
      if (const CachedWord key = short_key(text, token); key.head != 0) [[likely]] {
        words.push_back(number(key, token.size()), token);
      } else {
        add_any_token(text, token, words);
      }
    }
    if (inside != 0) edges[0] = edges[count - 1];
    count = inside;
  }
  counts_.words = words.size() - first;
  return counts_;
}

// The general path, for a token that is long or not ASCII. Such a token may hold several words, or none.
void Tokenizer::add_any_token(std::string_view text, Range token, Words& words) {
  constexpr detail::Character invalid{U' ', 1};
  Range bytes;
  for (std::uint32_t at = token.begin; at < token.end;) {
    const detail::Character decoded = detail::decode_utf8(text, at);
    const detail::Character character = decoded.size != 0 ? decoded : invalid;
    const auto next = static_cast<std::uint32_t>(at + character.size);
    std::span<const Letter> letters = letters_.of(character.code);
    if (is_in_distant_script(character.code) && !letters.empty() && letters[0].kind != Kind::separator) {
      const auto is_small = [text](std::size_t i) {
        return i < text.size() && text[i] >= 'a' && text[i] <= 'z';
      };
      signs_.distant_letters += is_small(std::size_t{at} - 1) && is_small(next) ? 1 : 0;
    }
    if (character.code == hair_space) [[unlikely]] {
      const bool before_letter = next < text.size() && is_ascii_letter(text[next]);
      signs_.hair_spaces += !word_.empty() && word_.back().script != 0 && before_letter ? 1 : 0;
      if (spacing_ == Spacing::join) letters = {};
    }
    if (letters.empty()) [[unlikely]] {
      note_invisible(text, character.code, next);
      if (is_filler(character.code) || (spacing_ == Spacing::split && character.code != soft_hyphen))
        finish_word(bytes, words);
    }
    for (const Letter letter : letters) {
      const bool joins = !word_.empty() && (letter.kind == Kind::mark ||
                                            (letter.kind == Kind::spaced && word_kind_ == Kind::spaced));
      if (!joins) {
        finish_word(bytes, words);
        if (letter.kind == Kind::separator || letter.kind == Kind::mark) continue;
        bytes.begin = at;
        word_kind_ = letter.kind;
      } else if (word_.size() >= (letter.combining_class == 0 ? part_letters : 2 * part_letters)) {
        earlier_parts_.append(1, '#').append(std::to_string(take_letters()));
      }
      word_.push_back(letter);
      word_scripts_ |= letter.script;
      if (character.size > 2) {
        styled_letters_ += is_styled_letter(character.code) ? 1 : 0;
        letter_variants_ += is_letter_variant(character.code) ? 1 : 0;
      }
      bytes.end = next;
    }
    at = next;
  }
  finish_word(bytes, words);
}

// Counts an invisible character as a sign of disguise. `next` is the offset of the following character. Only
// Latin, Greek and Cyrillic words count: Persian and the scripts of India spell with joiners, and Thai
// separates its words with zero-width spaces.
void Tokenizer::note_invisible(std::string_view text, char32_t code, std::uint32_t next) {
  constexpr char32_t right_to_left_override = 0x202E;
  const std::span<const Letter> following =
      letters_.of(next < text.size() ? detail::decode_utf8(text, next).code : U' ');
  if (code == right_to_left_override && !following.empty() && following[0].script == script::latin)
    signs_.reversed = true;
  if (word_.empty() || (word_scripts_ & script::unrelated) != 0) return;
  // Typesetters allow a break inside a long word, but never after its first letter.
  if (code == soft_hyphen && word_.size() > 1) return;
  const bool inside = !following.empty() && following[0].kind == Letter::Kind::spaced &&
                      following[0].script != script::unrelated;
  // Marks of direction surround Latin words in Hebrew and Arabic, and a variation selector makes a digit an
  // emoji.
  const bool has_a_use = code == 0x200E || code == 0x200F || (code >= 0x202A && code <= 0x202E) ||
                         (code >= 0x2066 && code <= 0x2069) || code == 0xFE0F;
  if (inside || is_filler(code)) {
    ++signs_.invisible;
  } else if (!has_a_use) {
    ++signs_.trailing;
  }
}

Word Tokenizer::number_of(std::string_view spelling) {
  Words words;
  add_any_token(spelling, {0, static_cast<std::uint32_t>(spelling.size())}, words);
  return words.size() == 1 ? words.data()[0] : gap;
}

// Numbers the letters of `word_`, and empties it.
inline Word Tokenizer::take_letters() {
  order_marks(word_);
  spelling_.resize(std::max(spelling_.size(), word_.size() * detail::longest_character + short_size));
  char* const spelling = spelling_.data();
  std::memset(spelling, 0, short_size);
  std::size_t size = 0;
  for (const Letter letter : word_) {
    detail::encode_utf8(letter.code, spelling + size);
    size += detail::utf8_size(letter.code);
  }
  word_.clear();
  return size <= short_size ? number({load<std::uint64_t>(spelling), load<std::uint32_t>(spelling + 8)}, size)
                            : vocabulary_->number({spelling, size});
}

// Appends the word in `word_`, if there is one, and counts its signs of disguise.
void Tokenizer::finish_word(Range bytes, Words& words) {
  if (word_.empty()) return;
  counts_.ideographs += word_kind_ == Kind::ideograph ? 1 : 0;
  counts_.syllables += word_kind_ == Kind::syllable ? 1 : 0;
  if (const Scripts scripts = std::exchange(word_scripts_, 0);
      scripts > script::latin && scripts < script::unrelated)
    ++(std::has_single_bit(scripts) ? signs_.foreign_words : signs_.mixed_words);
  if (styled_letters_ + letter_variants_ > 0) [[unlikely]] {
    constexpr std::size_t min_letters = 3;
    const auto letters = static_cast<std::size_t>(std::ranges::count(word_, script::latin, &Letter::script));
    if (letters >= min_letters && (styled_letters_ > 0 || letter_variants_ < letters)) ++signs_.styled_words;
    styled_letters_ = letter_variants_ = 0;
  }
  Word word = take_letters();
  if (!earlier_parts_.empty()) {
    word = vocabulary_->number(earlier_parts_.append(1, '#').append(std::to_string(word)));
    earlier_parts_.clear();
  }
  words.push_back(word, bytes);
}

}  // namespace dowse::overlap
