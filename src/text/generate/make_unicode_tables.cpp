// Writes text/unicode_tables.inc, tools/explain/input/glyph_classes.inc and text/normal_form_tables.inc, to
// the files named by its arguments; the target `unicode_tables` runs it. The results are committed, so that
// the library and the static site do not need utf8proc, and behave the same wherever they are built.
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <fstream>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "simd/fold.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::generate {
namespace {

// The first part of this file is shared by the writers of all three files.

constexpr std::int32_t page_size = 64;
constexpr std::int32_t code_points = 0x110000;

/// A variation selector is a mark to Unicode, but only chooses how the character before it is drawn, as an
/// emoji or not. So a selector is no part of that character, or of a word.
bool is_combining_mark(std::int32_t code) {
  const bool is_variation_selector =
      (code >= 0xFE00 && code <= 0xFE0F) || (code >= 0xE0100 && code <= 0xE01EF);
  return *utf8proc_category_string(code) == 'M' && !is_variation_selector;
}

// utf8proc has the full folding. Where that gives several letters, the simple folding is the lower case,
// except for the dotted capital I, which has none, and three small letters that Unicode 15.1 gave one.
std::int32_t simple_fold(std::int32_t code) {
  if (code == 0x1FD3) return 0x390;   // iota with dialytika and oxia
  if (code == 0x1FE3) return 0x3B0;   // upsilon with dialytika and oxia
  if (code == 0xFB05) return 0xFB06;  // the ligature of long s and t
  std::int32_t full[4];
  int boundary_class = 0;
  if (utf8proc_decompose_char(code, full, 4, UTF8PROC_CASEFOLD, &boundary_class) == 1) return full[0];
  return code == 0x130 ? code : utf8proc_tolower(code);
}

// The entries of a `simd::LeadSet`.
using Leads = std::array<int, sizeof(simd::LeadSet::by_lead)>;

// An array that holds each distinct run of items once. A table in two levels is a pool of pages, and a list
// of where each page lies in that pool.
template <class Item>
struct Pool {
  std::vector<Item> items;
  std::map<std::vector<Item>, std::size_t> offsets;

  // Adds `run` unless the pool has it, and returns its offset.
  std::size_t store(const std::vector<Item>& run) {
    const auto [entry, added] = offsets.emplace(run, items.size());
    if (added) items.insert(items.end(), run.begin(), run.end());
    return entry->second;
  }
};

// The initialiser of a struct or an array.
template <class Numbers>
std::string braced(const Numbers& numbers) {
  std::string text;
  for (const auto number : numbers) text += (text.empty() ? '{' : ',') + std::to_string(number);
  return text + '}';
}

template <class Values>
void write(std::ostream& out, const char* declaration, const Values& values, const char* suffix = "") {
  constexpr std::size_t line_width = 110;
  out << '\n' << declaration << " = {\n";
  std::string line = " ";
  for (const auto& value : values) {
    const std::string item = (std::ostringstream() << ' ' << value << suffix << ',').str();
    if (line.size() + item.size() > line_width && line != " ") out << std::exchange(line, " ") << '\n';
    line += item;
  }
  out << line << "\n};\n";
}

// The second part writes the tables for normalisation, which text/unicode.hpp declares.

namespace hangul = detail::hangul;
using detail::NormalForm;
using Codes = std::vector<std::int32_t>;

Codes decomposed(std::int32_t code, bool compatible) {
  if (hangul::is_syllable(code)) return {code};
  Codes parts(32);
  int boundary_class = 0;
  const auto options =
      static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | (compatible ? UTF8PROC_COMPAT : 0));
  parts.resize(utf8proc_decompose_char(code, parts.data(), 32, options, &boundary_class));
  return parts;
}

Codes composed(Codes parts) {
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE);
  parts.resize(utf8proc_normalize_utf32(parts.data(), static_cast<utf8proc_ssize_t>(parts.size()), options));
  return parts;
}

// Every pair that composes, Hangul aside. utf8proc has no list of them, so all that could are tried.
std::map<std::pair<std::int32_t, std::int32_t>, std::int32_t> find_compositions() {
  std::set<std::int32_t> parts;
  std::set<std::int32_t> seconds;
  for (std::int32_t code = 0; code < code_points; ++code) {
    const Codes codes = decomposed(code, false);
    if (codes.size() < 2) continue;
    parts.insert({code, codes[0]});
    seconds.insert(codes.begin() + 1, codes.end());
  }
  std::map<std::pair<std::int32_t, std::int32_t>, std::int32_t> compositions;
  for (const std::int32_t first : parts) {
    for (const std::int32_t second : seconds) {
      if (const Codes one = composed({first, second}); one.size() == 1)
        compositions[{first, second}] = one[0];
    }
  }
  return compositions;
}

// The flags of a character's `NormalForm`. `seconds` has the characters that compose with the one before
// them.
std::size_t flags_of(std::int32_t code, const std::set<std::int32_t>& seconds) {
  // A few vowel signs compose although Unicode calls them letters.
  const auto is_mark = [&](std::int32_t part) { return is_combining_mark(part) || seconds.contains(part); };
  const auto combines_back = [&](std::int32_t part) {
    return seconds.contains(part) || hangul::compose(hangul::first_leading, part) != 0 ||
           hangul::compose(hangul::first_syllable, part) != 0;
  };
  const Codes canonical = decomposed(code, false);
  const Codes compatible = decomposed(code, true);
  const auto any = [&](auto test) { return std::any_of(compatible.begin(), compatible.end(), test); };
  Codes folded = canonical;
  for (std::int32_t& part : folded) part = simple_fold(part);
  const std::int32_t by_kernel = simd::folded_by_kernel(code) ? simple_fold(code) : code;
  std::size_t flags = 0;
  const auto set = [&](NormalForm::Flag flag, bool holds) { flags |= holds ? flag : 0; };
  set(NormalForm::changes_canonical, composed(canonical) != Codes{code} || combines_back(canonical[0]));
  set(NormalForm::changes_compatible, composed(compatible) != Codes{code} || combines_back(compatible[0]));
  set(NormalForm::changes_without_accents,
      any([](char32_t part) { return detail::is_accent(part) || detail::without_stroke(part) != part; }));
  set(NormalForm::changes_with_ascii_case, any([](std::int32_t part) { return part >= 'A' && part <= 'Z'; }));
  set(NormalForm::changes_with_unicode_case, composed(folded) != Codes{by_kernel});
  set(NormalForm::mark, is_mark(canonical[0]));
  set(NormalForm::mark_if_compatible, is_mark(compatible[0]));
  set(NormalForm::combines_back, combines_back(canonical[0]) || combines_back(compatible[0]));
  return code < 0x80 ? 0 : flags;
}

// The initialiser of a character's `NormalForm`. Its decompositions are added to the pool.
std::string form_of(std::int32_t code, std::size_t flags, Pool<std::int32_t>& decompositions) {
  const Codes canonical = decomposed(code, false);
  const Codes compatible = decomposed(code, true);
  const auto size = [code](const Codes& parts) { return parts == Codes{code} ? 0 : parts.size(); };
  const auto offset = [&](const Codes& parts) { return size(parts) == 0 ? 0 : decompositions.store(parts); };
  const auto combining_class = static_cast<std::size_t>(utf8proc_get_property(code)->combining_class);
  return braced(std::array{flags, combining_class, size(canonical), size(compatible), offset(canonical),
                           offset(compatible)});
}

void write_normal_form_tables(std::ostream& out) {
  namespace tables = detail::normal_form_tables;
  static_assert(tables::page_size == page_size);
  std::vector<std::uint64_t> compositions;
  std::set<std::int32_t> seconds;
  for (const auto& [pair, result] : find_compositions()) {
    compositions.push_back(std::uint64_t(pair.first) << 42 | std::uint64_t(pair.second) << 21 | result);
    seconds.insert(pair.second);
  }

  Pool<std::int32_t> decompositions;
  Pool<std::string> forms;
  Pool<std::size_t> indices;
  std::vector<std::size_t> pages;
  std::array<Leads, 8> leads{};
  for (std::int32_t first = 0; first < static_cast<std::int32_t>(tables::end); first += page_size) {
    std::vector<std::size_t> page;
    for (std::int32_t code = first; code < first + page_size; ++code) {
      std::size_t flags = flags_of(code, seconds);
      page.push_back(forms.store({form_of(code, flags, decompositions)}));
      for (; flags != 0; flags &= flags - 1) detail::add_lead(leads[std::countr_zero(flags)], code);
    }
    pages.push_back(indices.store(page));
  }
  std::array<std::string, leads.size()> lead_sets;
  std::ranges::transform(leads, lead_sets.begin(), braced<Leads>);

  write(out, "constinit const std::uint16_t pages[]", pages);
  write(out, "constinit const std::uint16_t indices[]", indices.items);
  write(out, "constinit const NormalForm forms[]", forms.items);
  write(out, "constinit const simd::LeadSet leads[]", lead_sets);
  write(out, "constinit const char32_t decompositions[]", decompositions.items);
  write(out, "constexpr std::uint64_t compositions[]", compositions, "U");
}

bool is_word(std::int32_t code) {
  const char* category = utf8proc_category_string(code);
  const utf8proc_category_t exact = utf8proc_category(code);
  return category[0] == 'L' || is_combining_mark(code) || exact == UTF8PROC_CATEGORY_ND ||
         exact == UTF8PROC_CATEGORY_NL || exact == UTF8PROC_CATEGORY_PC;
}

void write_search_tables(std::ostream& out) {
  Pool<std::int32_t> fold_distances;
  Pool<std::uint64_t> word_masks;
  // In both tables, page 0 is blank.
  fold_distances.store(Codes(page_size));
  word_masks.store({0});
  std::vector<std::size_t> fold_pages;
  std::vector<std::size_t> word_pages;
  Leads others{};
  for (std::int32_t first = 0; first < code_points; first += page_size) {
    std::vector<std::int32_t> distances;
    std::uint64_t mask = 0;
    for (std::int32_t code = first; code < first + page_size; ++code) {
      distances.push_back(simple_fold(code) - code);
      mask |= std::uint64_t{is_word(code)} << (code - first);
      if (distances.back() != 0 && !simd::folded_by_kernel(code)) detail::add_lead(others, code);
    }
    fold_pages.push_back(fold_distances.store(distances) / page_size);
    word_pages.push_back(word_masks.store({mask}));
  }
  while (fold_pages.back() == 0) fold_pages.pop_back();
  while (word_pages.back() == 0) word_pages.pop_back();

  out << "\nconstexpr char32_t page_size = " << page_size << ";\n";
  write(out, "constexpr std::uint8_t fold_pages[]", fold_pages);
  write(out, "constexpr std::int32_t fold_distances[]", fold_distances.items);
  write(out, "constexpr std::uint16_t word_pages[]", word_pages);
  write(out, "constexpr std::uint64_t word_masks[]", word_masks.items, "U");
  write(out, "constinit const simd::LeadSet other_cased", others);
}

// Writes the ranges of characters that dowse-explain draws alike. An entry is a range's first code point,
// followed by three bits that say how to draw its characters.
void write_glyph_classes(std::ostream& out) {
  std::vector<std::uint32_t> ranges;
  for (std::int32_t code = 0; code < code_points; ++code) {
    const char category = *utf8proc_category_string(code);
    const auto direction = utf8proc_get_property(code)->bidi_class;
    const bool right_to_left = direction == UTF8PROC_BIDI_CLASS_R || direction == UTF8PROC_BIDI_CLASS_AL ||
                               direction == UTF8PROC_BIDI_CLASS_AN;
    const std::uint32_t kind =
        category == 'C' || category == 'Z' ? 1 : (category == 'M' ? 2 : 0) + (right_to_left ? 4 : 0);
    if (ranges.empty() || (ranges.back() & 7) != kind) ranges.push_back(code << 3 | kind);
  }
  out << "\nconstexpr std::uint32_t glyph_class_bits = 3;\nconstexpr std::uint32_t glyph_invisible = 1;\n"
         "constexpr std::uint32_t glyph_combining = 2;\nconstexpr std::uint32_t glyph_right_to_left = 4;\n";
  write(out, "constexpr std::uint32_t glyph_ranges[]", ranges);
}

// A failure throws, and so ends the build.
void write_file(const char* path, void (*write_tables)(std::ostream&)) {
  std::ofstream out(path);
  out.exceptions(std::ios::failbit | std::ios::badbit);
  out << "// Written by make_unicode_tables.cpp from the properties of Unicode " << utf8proc_unicode_version()
      << ". Do not edit.\n";
  write_tables(out);
  out.close();
}

}  // namespace
}  // namespace dowse::generate

int main(int argc, char** argv) {
  using namespace dowse::generate;
  if (argc != 4) return 2;
  write_file(argv[1], write_search_tables);
  write_file(argv[2], write_glyph_classes);
  write_file(argv[3], write_normal_form_tables);
}
