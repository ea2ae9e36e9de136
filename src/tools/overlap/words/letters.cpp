#include "tools/overlap/words/letters.hpp"

#include <utf8proc.h>

#include <array>

#include "text/unicode.hpp"

namespace dowse::overlap {
namespace {

constexpr LookAlike look_alike_table[] = {
#include "tools/overlap/words/look_alikes.inc"
};

// `letter` has no decomposition, or is a look-alike.
Scripts script_of(char32_t letter) {
  if (letter < 0x80) return script::latin;
  if (letter >= 0x370 && letter <= 0x3FF) return script::greek;
  if (letter >= 0x400 && letter <= 0x52F) return script::cyrillic;
  // The letter may have been folded, and only its capital be a look-alike.
  const auto capital = static_cast<char32_t>(utf8proc_toupper(static_cast<utf8proc_int32_t>(letter)));
  if (find_look_alike(letter) != nullptr || (capital >= 0x80 && find_look_alike(capital) != nullptr))
    return script::rare;
  return letter <= 0x2AF || (letter >= 0x1E00 && letter <= 0x1EFF) ? script::latin : script::unrelated;
}

using Kind = Letter::Kind;

Kind kind_of(char32_t code) {
  const char category = utf8proc_category_string(static_cast<utf8proc_int32_t>(code))[0];
  if (category == 'M') return Kind::mark;
  if (category != 'L' && category != 'N') return Kind::separator;
  const auto in = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (in(0x02B9, 0x02BF)) return Kind::separator;  // Unicode calls these apostrophes and primes letters.
  if (!detail::is_unspaced(code)) return Kind::spaced;
  const bool is_han = in(0x3005, 0x303C) || in(0x3400, 0x9FFF) || in(0xF900, 0xFAFF) || code >= 0x20000;
  return is_han ? Kind::ideograph : Kind::syllable;
}

Letter letter_of(utf8proc_int32_t part) {
  const auto code = static_cast<char32_t>(part);
  Letter letter{code, kind_of(code), static_cast<std::uint8_t>(utf8proc_get_property(part)->combining_class),
                0, 0};
  if (letter.kind == Kind::separator || utf8proc_category_string(part)[0] != 'L') return letter;
  letter.script = script_of(code);
  if (const LookAlike* alike = find_look_alike(code)) {
    for (const Scripts alphabet : {script::latin, script::greek, script::cyrillic}) {
      if (alike->in(alphabet) != 0) letter.looks_like |= alphabet;
    }
  }
  return letter;
}

}  // namespace

const LookAlike* find_look_alike(char32_t letter) {
  const LookAlike* const found = std::ranges::lower_bound(look_alike_table, letter, {}, &LookAlike::code);
  return found != std::end(look_alike_table) && found->code == letter ? found : nullptr;
}

void Letters::learn(char32_t code) {
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE |
                                                      (form_ == Form::folded ? UTF8PROC_CASEFOLD : 0));
  std::array<utf8proc_int32_t, (1U << size_bits) - 1> parts{static_cast<utf8proc_int32_t>(code)};
  std::size_t size = 1;
  // Unicode does not call the marks of an annotation ignorable, but few programs show them.
  if (is_filler(code) || (code >= 0xFFF9 && code <= 0xFFFB)) {
    size = 0;
  } else if (form_ == Form::folded || find_look_alike(code) == nullptr) {
    int boundary_class = 0;
    size = static_cast<std::size_t>(std::clamp<utf8proc_ssize_t>(
        utf8proc_decompose_char(parts[0], parts.data(), parts.size(), options, &boundary_class), 0,
        parts.size()));
  }
  if (code >= known_.size()) known_.resize(code + 1);
  known_[code] = static_cast<std::uint32_t>((letters_.size() + 1) << size_bits | size);
  for (const utf8proc_int32_t part : std::span(parts).first(size)) letters_.push_back(letter_of(part));
}

}  // namespace dowse::overlap
