// Writes text/unicode_tables.inc, tools/explain/input/glyph_classes.inc and text/normal_form_tables.inc, to
// the files named by its arguments; the target `unicode_tables` runs it. The results are committed, so that
// the library and the static site do not need utf8proc, and behave the same wherever they are built.
#include <utf8proc.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "simd/fold.hpp"
#include "text/generate/tables.hpp"

namespace {

using namespace dowse::generate;

bool is_word(std::int32_t code) {
  const char* category = utf8proc_category_string(code);
  const utf8proc_category_t exact = utf8proc_category(code);
  return category[0] == 'L' || is_combining_mark(code) || exact == UTF8PROC_CATEGORY_ND ||
         exact == UTF8PROC_CATEGORY_NL || exact == UTF8PROC_CATEGORY_PC;
}

void write_search_tables(std::ostream& out) {
  Paged<std::vector<std::int32_t>> folds{{std::vector<std::int32_t>(page_size)}, {}};
  Paged<std::uint64_t> words{{0}, {}};
  dowse::simd::LeadSet others{};
  for (std::int32_t first = 0; first < code_points; first += page_size) {
    std::vector<std::int32_t> distances;
    std::uint64_t mask = 0;
    for (std::int32_t code = first; code < first + page_size; ++code) {
      distances.push_back(simple_fold(code) - code);
      mask |= std::uint64_t{is_word(code)} << (code - first);
      if (distances.back() != 0 && !dowse::simd::folded_by_kernel(code)) add_lead(others, code);
    }
    folds.append(distances);
    words.append(mask);
  }
  folds.drop_blank_tail();
  words.drop_blank_tail();
  std::vector<std::int32_t> distances;
  for (const auto& page : folds.pages) distances.insert(distances.end(), page.begin(), page.end());

  out << "\nconstexpr char32_t page_size = " << page_size << ";\n";
  write(out, "constexpr std::uint8_t fold_pages[]", folds.numbers);
  write(out, "constexpr std::int32_t fold_distances[]", distances);
  write(out, "constexpr std::uint16_t word_pages[]", words.numbers);
  write(out, "constexpr std::uint64_t word_masks[]", words.pages, "U");
  write(out, "constinit const simd::LeadSet other_cased", others.by_lead);
}

// Each range is its first code point, followed by three bits that say how to draw its characters.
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

bool write_file(const char* path, void (*write_tables)(std::ostream&)) {
  std::ofstream out(path);
  out << "// Written by make_unicode_tables.cpp from the properties of Unicode " << utf8proc_unicode_version()
      << ". Do not edit.\n";
  write_tables(out);
  out.close();
  if (!out) std::cerr << path << ": cannot be written\n";
  return out.good();
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  return write_file(argv[1], write_search_tables) && write_file(argv[2], write_glyph_classes) &&
                 write_file(argv[3], write_normal_form_tables)
             ? 0
             : 1;
}
