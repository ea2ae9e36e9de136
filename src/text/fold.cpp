#include "text/fold.hpp"

#include <bit>
#include <span>

#include "simd/fold.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::detail {

template <class Storage>
void BasicFoldedText<Storage>::assign(std::string_view text, Case ignore_case) {
  offsets_.clear();
  grow_to(bytes_, text.size() + simd::block);
  text_ = {bytes_.data(), text.size()};
  if (ignore_case == Case::sensitive) {
    text.copy(bytes_.data(), text.size());
  } else if (ignore_case == Case::ascii) {
    simd::fold_ascii(text, bytes_.data());
  } else {
    fold_unicode(text);
  }
}

template <class Storage>
void BasicFoldedText<Storage>::fold_unicode(std::string_view text) {
  grow_to(others_, text.size() / simd::block + 1);
  const std::size_t hits = simd::fold_utf8(text, bytes_.data(), other_cased, others_.data());
  // From here on only the copy is read, so a text that changes meanwhile, as a mapped file may, does no harm.
  for (const simd::Hit hit : std::span(others_.data(), hits)) {
    for (std::uint64_t mask = hit.mask; mask != 0; mask &= mask - 1)
      fold_other(hit.base + std::countr_zero(mask));
  }
  if (!offsets_.same_offsets()) splice_resized();
}

template <class Storage>
void BasicFoldedText<Storage>::fold_other(std::size_t at) {
  const Character character = decode_utf8(text_, at);
  if (character.size == 0) return;
  const char32_t folded = simple_fold(character.code);
  if (utf8_size(folded) == character.size) {
    encode_utf8(folded, bytes_.data() + at);
    return;
  }
  offsets_.add(at, character.size, utf8_size(folded));
}

template <class Storage>
void BasicFoldedText<Storage>::splice_resized() {
  const std::size_t size = offsets_.to_folded(text_.size());
  grow_to(spliced_, size);
  char* const out = spliced_.data();
  typename OffsetMap<Storage>::Resized previous{};
  for (const auto& next : offsets_) {
    text_.copy(out + previous.folded.end, next.original.begin - previous.original.end, previous.original.end);
    encode_utf8(simple_fold(decode_utf8(text_, next.original.begin).code), out + next.folded.begin);
    previous = next;
  }
  text_.copy(out + previous.folded.end, text_.size() - previous.original.end, previous.original.end);
  text_ = {out, size};
}

template class BasicFoldedText<HeapStorage>;
template class BasicFoldedText<InlineStorage>;

PatternList fold(PatternList patterns, Case ignore_case) {
  if (ignore_case == Case::sensitive) return patterns;
  PatternList folded;
  folded.reserve(patterns.size(), patterns.bytes());
  FoldedText pattern;
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    pattern.assign(patterns[id], ignore_case);
    folded.add(pattern.text());
  }
  return folded;
}

std::string fold(std::string_view pattern, Case ignore_case) {
  if (ignore_case == Case::sensitive) return std::string(pattern);
  FoldedText folded;
  folded.assign(pattern, ignore_case);
  return std::string(folded.text());
}

}  // namespace dowse::detail
