// What the writers of the Unicode tables share.
#pragma once

#include <utf8proc.h>

#include <algorithm>
#include <cstdint>
#include <ostream>
#include <string>
#include <type_traits>
#include <vector>

#include "simd/bytes.hpp"
#include "text/utf8.hpp"

namespace dowse::generate {

inline constexpr std::int32_t page_size = 64;
inline constexpr std::int32_t code_points = 0x110000;

/// A variation selector is a mark to Unicode, but only chooses how the character before it is drawn, as an
/// emoji or not. It is no part of that character, or of a word.
inline bool is_combining_mark(std::int32_t code) {
  const bool is_variation_selector =
      (code >= 0xFE00 && code <= 0xFE0F) || (code >= 0xE0100 && code <= 0xE01EF);
  return *utf8proc_category_string(code) == 'M' && !is_variation_selector;
}

// utf8proc has the full folding. Where that gives several letters, the simple folding is the lower case,
// except for the dotted capital I, which has none, and three small letters that Unicode 15.1 gave one.
inline std::int32_t simple_fold(std::int32_t code) {
  if (code == 0x1FD3) return 0x390;   // iota with dialytika and oxia
  if (code == 0x1FE3) return 0x3B0;   // upsilon with dialytika and oxia
  if (code == 0xFB05) return 0xFB06;  // the ligature of long s and t
  std::int32_t full[4];
  int boundary_class = 0;
  if (utf8proc_decompose_char(code, full, 4, UTF8PROC_CASEFOLD, &boundary_class) == 1) return full[0];
  return code == 0x130 ? code : utf8proc_tolower(code);
}

inline void add_lead(simd::LeadSet& set, char32_t code) {
  char bytes[detail::longest_character] = {};
  detail::encode_utf8(code, bytes);
  set.by_lead[bytes[0] & 63] |= static_cast<std::uint8_t>(1U << (bytes[1] >> 3 & 7));
}

// A table in two levels, in which equal pages are stored once. Page 0 is the blank one.
template <class Page>
struct Paged {
  std::vector<Page> pages;
  std::vector<std::size_t> numbers;

  void append(const Page& page) {
    const auto found = std::find(pages.begin(), pages.end(), page);
    numbers.push_back(found - pages.begin());
    if (found == pages.end()) pages.push_back(page);
  }
  void drop_blank_tail() {
    while (numbers.back() == 0) numbers.pop_back();
  }
};

template <class Values>
void write(std::ostream& out, const char* declaration, const Values& values, const char* suffix = "") {
  constexpr std::size_t line_width = 110;
  out << '\n' << declaration << " = {\n";
  std::string line = " ";
  for (const auto& value : values) {
    std::string item = " ";
    if constexpr (std::is_same_v<decltype(value), const std::string&>) {
      item += value;
    } else {
      item += std::to_string(value);
    }
    item.append(suffix).push_back(',');
    if (line.size() + item.size() > line_width) {
      out << line << '\n';
      line = " ";
    }
    line += item;
  }
  out << line << "\n};\n";
}

void write_normal_form_tables(std::ostream& out);

}  // namespace dowse::generate
