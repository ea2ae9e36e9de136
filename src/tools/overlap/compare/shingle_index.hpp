// Finds every shingle (k successive words, in Broder's term) that more than one document holds.
//
// This is Rabin-Karp for all documents at once. Unlike MinHash or winnowing, it samples nothing: every
// shingle is hashed, and those with equal hashes are compared word by word, so the result is exact.
//
//   A: owls hunt mice at night      k = 3     "hunt mice at"   held by {A, B}
//   B: cats hunt mice at night                "mice at night"  held by {A, B}
//
// The documents that have a shingle are its holders, which a search engine would call its posting list. The
// two shingles above begin at successive words and have the same holders, so they are one `ShingleRun` of A,
// and one of B. Scoring works on runs, and so a long shared text costs it no more than a short one.
#pragma once

#include <span>

#include "tools/overlap/words/collection.hpp"

namespace dowse::overlap {

/// Traits say which documents are compared: two that are both `present`, and between them have both other
/// traits. For example, templates have the first trait and essays the second, and then only a template and an
/// essay make a pair.
using Traits = std::uint8_t;
inline constexpr Traits present = 1;
inline constexpr Traits first_trait = 2;
inline constexpr Traits second_trait = 4;
inline constexpr Traits all_traits = present | first_trait | second_trait;

using ShingleId = std::uint32_t;
/// The number of a set of documents. Equal sets have one number.
using DocumentSetId = std::uint32_t;

/// The members of an ascending set from `first` on.
inline std::span<const DocumentId> members_from(std::span<const DocumentId> members, DocumentId first) {
  return {std::lower_bound(members.begin(), members.end(), first), members.end()};
}

/// Many lists of numbers, stored end to end.
class FlatLists {
 public:
  FlatLists() { bounds_.push_back(0); }

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(bounds_.size() - 1); }
  std::span<const std::uint32_t> operator[](std::uint32_t list) const {
    return {items_.data() + bounds_[list], items_.data() + bounds_[list + 1]};
  }

  void push_back(std::span<const std::uint32_t> list) {
    items_.append_in_bulk(list);
    bounds_.push_back(static_cast<std::uint32_t>(items_.size()));
  }

 private:
  Array<std::uint32_t> items_;
  Array<std::uint32_t> bounds_;
};

/// Shingles that begin at successive words of a document and are held by the same documents. A licence header
/// is one run, and so is a word repeated a million times.
struct ShingleRun {
  Range starts;
  DocumentSetId holder_set;
  std::uint32_t first_shingle;  ///< The index of its first shingle in `SharedShingles::shingles`.
};

/// A document's shared shingles, in order.
struct SharedShingles {
  std::vector<ShingleRun> runs;
  std::vector<ShingleId> shingles;
};

/// Building takes O(words * shingle length) time at worst, and O(words) where little is shared.
class ShingleIndex {
 public:
  /// `traits` has an entry for each document. A shingle is kept if its holders include all the traits.
  ShingleIndex(const Collection& collection, std::uint32_t shingle_length, std::vector<Traits> traits,
               unsigned threads);

  [[nodiscard]] std::uint32_t shingle_length() const { return shingle_length_; }
  [[nodiscard]] std::size_t shingle_count() const { return shingles_.size(); }
  [[nodiscard]] bool compares(DocumentId a, DocumentId b) const {
    return a != b && (traits_[a] | traits_[b]) == all_traits;
  }

  [[nodiscard]] const SharedShingles& of(DocumentId document) const { return shared_[document]; }
  /// The documents of a set, in ascending order.
  [[nodiscard]] std::span<const DocumentId> members(DocumentSetId holder_set) const {
    return holder_sets_[holder_set];
  }
  /// Where a shingle begins in all documents, in ascending order.
  [[nodiscard]] std::span<const Position> positions(ShingleId shingle) const {
    return positions_.view().subspan(shingles_[shingle].begin, shingles_[shingle].size());
  }

  /// The words that `run` covers.
  [[nodiscard]] Range words_of(const ShingleRun& run) const {
    return {run.starts.begin, run.starts.end - 1 + shingle_length_};
  }

 private:
  Array<DocumentSetId> find_shingles(const Collection& collection, unsigned threads);

  std::uint32_t shingle_length_;
  std::vector<Traits> traits_;
  Array<Position> positions_;
  Array<Range> shingles_;  // For each shingle, its range in `positions_`.
  FlatLists holder_sets_;
  std::vector<SharedShingles> shared_;
};

}  // namespace dowse::overlap
