#include "text/unicode.hpp"

#include <iterator>

namespace dowse::detail {

#include "text/unicode_tables.inc"

char32_t simple_fold(char32_t code) {
  if (code / page_size >= std::size(fold_pages)) return code;
  return code + fold_distances[fold_pages[code / page_size] * page_size + code % page_size];
}

bool is_word_character(char32_t code) {
  if (code / page_size >= std::size(word_pages)) return false;
  return (word_masks[word_pages[code / page_size]] >> (code % page_size) & 1) != 0;
}

namespace normal_form_tables {
#include "text/normal_form_tables.inc"
}  // namespace normal_form_tables

char32_t compose(char32_t first, char32_t second) {
  // Each entry of the sorted table holds two characters and their composition, in 21 bits each.
  using normal_form_tables::compositions;
  constexpr int bits = 21;
  const std::uint64_t pair = std::uint64_t{first} << bits | second;
  const std::uint64_t* entry = compositions;
  for (std::size_t size = std::size(compositions); size > 1; size -= size / 2)
    entry += entry[size / 2] >> bits <= pair ? size / 2 : 0;
  return *entry >> bits == pair ? *entry & ((1U << bits) - 1) : 0;
}

}  // namespace dowse::detail
