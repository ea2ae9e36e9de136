// Cuts text into words: runs of letters, digits and marks, compared under NFKD with case folded. In scripts
// without spaces each character, with its marks, is a word.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tools/overlap/letters.hpp"
#include "tools/overlap/vocabulary.hpp"
#include "tools/overlap/words.hpp"

namespace dowse::overlap {

/// One for each thread.
class alignas(64) Tokenizer {
 public:
  explicit Tokenizer(Vocabulary& vocabulary) : vocabulary_(&vocabulary) {}

  /// Appends the words of `text`, which is under 4 GB, to `words`.
  Census split(std::string_view text, Words& words);

 private:
  /// A spelling of up to 12 bytes, padded with zeros, and its number.
  struct Recent {
    std::uint64_t head = 0;
    std::uint32_t tail = 0;
    Word word = gap;
  };

  static Recent short_key(std::string_view text, Range token);
  Recent& place_of(const Recent& key);
  void add_tokens(std::string_view text, std::span<const std::uint32_t> edges, Words& words);
  void add_any_token(std::string_view text, Range token, Words& words);
  void finish_word(Range bytes, Words& words);
  Word number(const Recent& key, std::size_t size);

  Vocabulary* vocabulary_;
  std::vector<Recent> recent_;  // Spares most words the shared vocabulary's lock.
  std::vector<Recent> keys_;
  Letters letters_;
  std::vector<Letter> word_;
  std::string spelling_;
  Census census_;
};

}  // namespace dowse::overlap
