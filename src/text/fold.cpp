#include "text/fold.hpp"

#include <algorithm>
#include <bit>

#include "simd/fold.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::detail {

void FoldedText::assign(std::string_view text, Case ignore_case) {
  resized_.clear();
  size_ = text.size();
  if (bytes_.size() < size_ + simd::block) bytes_.resize(size_ + simd::block);
  if (ignore_case == Case::sensitive) {
    text.copy(bytes_.data(), size_);
  } else if (ignore_case == Case::ascii) {
    simd::fold_ascii(text, bytes_.data());
  } else {
    if (others_.size() <= size_ / simd::block) others_.resize(size_ / simd::block + 1);
    const std::size_t hits = simd::fold_utf8(text, bytes_.data(), other_cased, others_.data());
    for (std::size_t i = 0; i < hits; ++i) {
      for (std::uint64_t mask = others_[i].mask; mask != 0; mask &= mask - 1) {
        fold_other(text, others_[i].base + std::countr_zero(mask));
      }
    }
    if (!resized_.empty()) splice_resized(text);
  }
}

void FoldedText::fold_other(std::string_view text, std::size_t at) {
  const Character character = decode_utf8(text, at);
  if (character.size == 0) return;
  const char32_t folded = simple_fold(character.code);
  if (utf8_size(folded) == character.size) {
    encode_utf8(folded, bytes_.data() + at);
  } else {
    const std::size_t begin =
        resized_.empty() ? at : resized_.back().folded.end + at - resized_.back().original.end;
    resized_.push_back({{at, at + character.size}, {begin, begin + utf8_size(folded)}});
  }
}

void FoldedText::splice_resized(std::string_view text) {
  size_ = to_folded(text.size());
  if (spare_.size() < size_) spare_.resize(size_);
  Resized previous{};
  for (const Resized& next : resized_) {
    bytes_.copy(spare_.data() + previous.folded.end, next.original.begin - previous.original.end,
                previous.original.end);
    encode_utf8(simple_fold(decode_utf8(text, next.original.begin).code), spare_.data() + next.folded.begin);
    previous = next;
  }
  bytes_.copy(spare_.data() + previous.folded.end, text.size() - previous.original.end,
              previous.original.end);
  bytes_.swap(spare_);
}

std::size_t FoldedText::translate(std::size_t offset, Extent Resized::*from, Extent Resized::*to) const {
  const auto after = std::partition_point(resized_.begin(), resized_.end(), [&](const Resized& resized) {
    return (resized.*from).begin < offset;
  });
  if (after == resized_.begin()) return offset;
  const Resized& last = after[-1];
  return (last.*to).end + (offset - std::min(offset, (last.*from).end));
}

std::size_t FoldedText::to_folded(std::size_t original) const {
  return translate(original, &Resized::original, &Resized::folded);
}

std::size_t FoldedText::to_original(std::size_t folded) const {
  return translate(folded, &Resized::folded, &Resized::original);
}

std::string fold(std::string_view pattern, Case ignore_case) {
  FoldedText folded;
  folded.assign(pattern, ignore_case);
  return std::string(folded.text());
}

}  // namespace dowse::detail
