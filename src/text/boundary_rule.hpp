// The boundary rule, which says where a match may begin and end. Under `whole_words`, no word character may
// lie just outside a match. When case is folded or the text is normalised, a match may not cut a character
// either. `BoundaryRule` judges this from the bytes that the engines search, and `NormalizedEdges` adds what
// a normalised text no longer shows.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <dowse/options.hpp>

#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::detail {

inline constexpr auto ascii_words = [] {
  std::array<bool, 256> words{};
  for (int c = 0; c < 128; ++c)
    words[c] = c == '_' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  return words;
}();

constexpr bool is_ascii_word(char byte) {
  return ascii_words[static_cast<unsigned char>(byte)];
}

/// Whether the byte at `index` is part of a word character. An invalid byte is not.
inline bool is_word_byte(std::string_view text, std::size_t index, Words words) {
  if (static_cast<unsigned char>(text[index]) < 0x80 || words == Words::ascii)
    return is_ascii_word(text[index]);
  const Character character = decode_utf8(text, character_start(text, index));
  return character.size != 0 && is_word_character(character.code);
}

/// Whether the character that begins at `at` is a mark that belongs to the one before it.
inline bool is_attached_mark(std::string_view text, std::size_t at) {
  return at > 0 && at < text.size() && !is_control(text[at - 1]) &&
         (normal_form(decode_utf8(text, at).code).flags & NormalForm::mark) != 0;
}

/// Whether `at` lies before or after a letter of a script without spaces, with the letter's marks.
[[gnu::noinline]] inline bool is_beside_unspaced_letter(std::string_view text, std::size_t at) {
  if (at < text.size() && (character_start(text, at) != at || is_attached_mark(text, at))) return false;
  const auto unspaced = [&](std::size_t index) {
    const char32_t code = decode_utf8(text, character_start(text, index)).code;
    return is_unspaced(code) && is_word_character(code);
  };
  return (at > 0 && unspaced(at - 1)) || (at < text.size() && unspaced(at));
}

/// Under `Words::host`, the kinds of pattern that have different boundaries.
enum class Host : std::uint8_t { name, ipv4, ipv6 };

inline Host host_kind(std::string_view pattern) {
  const auto has_only = [&](std::string_view bytes) {
    return pattern.find_first_not_of(bytes) == pattern.npos;
  };
  if (!pattern.empty() && has_only("0123456789.")) return Host::ipv4;
  // No IPv6 address is longer, and the limit bounds how many can begin at one position.
  constexpr std::size_t longest_ipv6 = 45;
  if (pattern.size() > longest_ipv6) return Host::name;
  return has_only("0123456789abcdefABCDEF.:") && std::ranges::count(pattern, ':') >= 2 ? Host::ipv6
                                                                                       : Host::name;
}

/// Whether the byte at `index` is part of a host's label: a word character or a hyphen. `index` may lie
/// outside the text, or have wrapped round below 0.
inline bool is_label_byte(std::string_view text, std::size_t index) {
  return index < text.size() && (text[index] == '-' || is_word_byte(text, index, Words::unicode));
}

/// Whether `text` ends with a colon that follows another, or a whole group of an IPv6 address. The colon of
/// "src:" or "interface:" does not.
inline bool ends_with_ipv6_group(std::string_view text) {
  constexpr std::size_t longest_group = 4;
  if (!text.ends_with(':') || text.ends_with("::")) return text.ends_with(':');
  text = text.substr(text.size() - std::min(text.size(), longest_group + 2));
  const std::size_t before = text.substr(0, text.size() - 1).find_last_not_of("0123456789abcdefABCDEF");
  const std::size_t digits = text.size() - 2 - before;
  return digits > 0 && digits <= longest_group &&
         (before == text.npos || !(is_ascii_word(text[before]) || text[before] & 0x80));
}

/// A name begins with a label or, as ".example" does, with a dot. An address has no parent, so no label and
/// dot may come before it.
[[gnu::noinline]] inline bool host_can_begin(std::string_view text, std::size_t at, Host kind) {
  if (kind == Host::name) return !is_label_byte(text, at - 1) || text.substr(at).starts_with('.');
  if (kind == Host::ipv6 && ends_with_ipv6_group(text.substr(0, at))) return false;
  return !is_label_byte(text, at - (text.substr(0, at).ends_with('.') ? 2 : 1));
}

/// A host goes on if a label follows, directly or after a dot. An IPv6 address also goes on after a colon.
[[gnu::noinline]] inline bool host_can_end(std::string_view text, std::size_t at, Host kind) {
  const std::string_view rest = text.substr(at);
  if (kind == Host::ipv6 && rest.starts_with(':'))
    return !rest.starts_with("::") && !is_label_byte(text, at + 1);
  return !is_label_byte(text, at + (rest.starts_with('.') ? 1 : 0));
}

/// The rule for a match's two boundaries.
struct BoundaryRule {
  /// The most bytes on either side of an edge that the rule looks at; twice as many for a host.
  static constexpr std::size_t context = longest_character;

  bool whole_words = false;
  Words words = Words::unicode;   ///< Without `whole_words`, this keeps its default.
  bool whole_characters = false;  ///< An edge may not cut a valid character.
  /// Whether the text is normalised. `NormalizedEdges` then adds to the functions here.
  bool whole_letters = false;
  Host host = Host::name;

  friend bool operator==(const BoundaryRule&, const BoundaryRule&) = default;

  [[nodiscard]] bool whole_hosts() const { return words == Words::host; }
  [[nodiscard]] bool any() const { return whole_words || whole_characters; }

  /// Whether no match begins after an ASCII word character, which the engines can test cheaply.
  [[nodiscard]] bool never_after_ascii_word() const {
    return whole_words && (words == Words::unicode || words == Words::ascii);
  }

  [[nodiscard, gnu::always_inline]] bool can_begin(std::string_view text, std::size_t at) const {
    if (cuts(text, at)) return false;
    if (whole_hosts()) [[unlikely]]
      return host_can_begin(text, at, host);
    return !whole_words || at == 0 || !is_word_byte(text, at - 1, words) || parts_words(text, at);
  }
  [[nodiscard, gnu::always_inline]] bool can_end(std::string_view text, std::size_t at) const {
    if (cuts(text, at)) return false;
    if (!whole_words || at == text.size()) return true;
    if (is_word_byte(text, at, words)) return parts_words(text, at);
    return !whole_hosts() || host_can_end(text, at, host);
  }
  [[nodiscard]] bool allow(std::string_view text, std::size_t begin, std::size_t end) const {
    return can_begin(text, begin) && can_end(text, end);
  }

 private:
  [[nodiscard, gnu::always_inline]] bool parts_words(std::string_view text, std::size_t at) const {
    return words == Words::spaced && is_beside_unspaced_letter(text, at);
  }
  [[nodiscard]] bool cuts(std::string_view text, std::size_t at) const {
    return whole_characters && at < text.size() && character_start(text, at) != at;
  }
};

// A normalised text alone does not show where a match may begin and end. The normaliser records that in
// `NormalizedEdges`.

/// The word rule's result at one position, judged on the caller's characters. "Acme™" becomes "AcmeTM", and a
/// word still ends after "Acme".
struct WordVerdict {
  std::size_t position : 62;
  bool can_begin : 1;
  bool can_end : 1;
};

class NormalizedEdges {
 public:
  /// The edges of a text that is not normalised, which add nothing to the rule.
  NormalizedEdges() = default;
  /// `joined` is null, or has a bit for each position, the text's end included. `verdicts` are in order.
  NormalizedEdges(const std::uint64_t* joined, std::span<const WordVerdict> verdicts)
      : joined_(joined), verdicts_(verdicts) {}

  /// No match begins or ends at a joined position: before a letter's marks, or between the characters that
  /// one of the caller's became, such as the "f" and "i" of a ligature.
  [[nodiscard]] bool has_joined() const { return joined_ != nullptr; }
  [[nodiscard]] bool is_joined(std::size_t position) const {
    return has_joined() && (joined_[position / 64] >> position % 64 & 1) != 0;
  }

  /// Whether the normalised characters could mislead the word rule: anywhere, or in [from, to).
  [[nodiscard]] bool has_verdicts() const { return !verdicts_.empty(); }
  [[nodiscard]] bool has_verdict_in(std::size_t from, std::size_t to) const {
    return has_verdicts() && first_verdict_in(from, to) != nullptr;
  }

  /// As in `BoundaryRule`, but these functions also heed the joined positions and the verdicts.
  [[nodiscard, gnu::always_inline]] bool can_begin(const BoundaryRule& rule, std::string_view text,
                                                   std::size_t at) const {
    if (is_joined(at)) return false;
    const WordVerdict* verdict = has_verdicts() ? first_verdict_in(at, at + 1) : nullptr;
    return verdict != nullptr ? verdict->can_begin : !rule.any() || rule.can_begin(text, at);
  }
  [[nodiscard, gnu::always_inline]] bool can_end(const BoundaryRule& rule, std::string_view text,
                                                 std::size_t at) const {
    if (is_joined(at)) return false;
    const WordVerdict* verdict = has_verdicts() ? first_verdict_in(at, at + 1) : nullptr;
    return verdict != nullptr ? verdict->can_end : !rule.any() || rule.can_end(text, at);
  }
  [[nodiscard]] bool allow(const BoundaryRule& rule, std::string_view text, std::size_t begin,
                           std::size_t end) const {
    return can_begin(rule, text, begin) && can_end(rule, text, end);
  }

 private:
  [[nodiscard, gnu::noinline]] const WordVerdict* first_verdict_in(std::size_t from, std::size_t to) const {
    const auto first =
        std::partition_point(verdicts_.begin(), verdicts_.end(),
                             [from](const WordVerdict& verdict) { return verdict.position < from; });
    return first != verdicts_.end() && first->position < to ? &*first : nullptr;
  }

  const std::uint64_t* joined_ = nullptr;
  std::span<const WordVerdict> verdicts_;
};

}  // namespace dowse::detail
