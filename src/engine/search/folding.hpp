// The copy of a block of text that the engines search when case is ignored or the text is normalised.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/core/pattern_set.hpp"
#include "text/fold.hpp"
#include "text/normalize.hpp"

namespace dowse::detail {

class Folding {
 public:
  Folding() = default;
  Folding(const Folding&) = delete;
  Folding& operator=(const Folding&) = delete;
  virtual ~Folding() = default;

  /// Takes a block in place of the last one. Returns false if its copy does not fit the storage.
  virtual bool assign(const PatternSet& set, std::string_view block) = 0;

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const NormalizedEdges& edges() const { return edges_; }

  /// As in `OffsetMap`.
  [[nodiscard]] std::size_t to_folded(std::size_t at) const { return same_offsets_ ? at : map_to_folded(at); }
  [[nodiscard]] std::size_t to_original(std::size_t at) const {
    return same_offsets_ ? at : map_to_original(at);
  }

 protected:
  std::string_view text_;
  NormalizedEdges edges_;
  bool same_offsets_ = true;

 private:
  [[nodiscard]] virtual std::size_t map_to_folded(std::size_t at) const = 0;
  [[nodiscard]] virtual std::size_t map_to_original(std::size_t at) const = 0;
};

/// `Copy` is a `BasicFoldedText` or a `BasicNormalizedText`.
template <class Copy>
class FoldingInto final : public Folding {
 public:
  FoldingInto() {}  // a default one would clear the copy's storage wherever this is value-initialised

  bool assign(const PatternSet& set, std::string_view block) override {
    const Options& options = set.options();
    if constexpr (requires { copy_.edges(); }) {
      if (!copy_.assign(block, options.normalize, options.ignore_case, set.boundaries())) return false;
      edges_ = copy_.edges();
    } else {
      copy_.assign(block, options.ignore_case);
    }
    text_ = copy_.text();
    same_offsets_ = copy_.offsets().same_offsets();
    return true;
  }

 private:
  [[nodiscard]] std::size_t map_to_folded(std::size_t at) const override {
    return copy_.offsets().to_folded(at);
  }
  [[nodiscard]] std::size_t map_to_original(std::size_t at) const override {
    return copy_.offsets().to_original(at);
  }

  Copy copy_;
};

}  // namespace dowse::detail
