// Turns a text that arrives in chunks into a series of edits. Each match, and the text before it, lies within
// one of the pieces that the stream searches, so the editor keeps no bytes of its own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include <dowse/replace.hpp>

#include "engine/search/streams.hpp"

namespace dowse::detail {

/// The replacement for each pattern, once the replacements have been checked against their finder.
class Substitutes {
 public:
  /// Throws `std::invalid_argument` if the finder's matches overlap, or the two lists differ in length.
  Substitutes(const Finder& finder, Replacements replacements);

  [[nodiscard]] std::string_view operator[](std::size_t pattern) const {
    return (*replacements_.list_)[replacements_.for_all_ ? 0 : pattern];
  }

 private:
  Replacements replacements_;
};

/// Picks the matches of one text that are replaced. Under `Duplicates::all` several matches may share a span,
/// and only the first of those is replaced.
class FirstOfDuplicates {
 public:
  /// Call this with the `begin` of each match, in order.
  bool accepts(std::uint64_t begin) { return std::exchange(last_begin_, begin) != begin; }

 private:
  std::uint64_t last_begin_ = npos;
};

/// An editor passes every byte of the text, once and in order, to an object of type `Edits`. That object has
/// the functions `keep(bytes)`, where the bytes may be empty, and `change(match, replacement)`. After an
/// exception, the editor needs a `restart`.
class Editor {
 public:
  Editor(const Finder& finder, const Replacements& replacements)
      : substitutes_(finder, replacements), stream_{Plan::shared(finder)} {}

  /// Adds `chunk` to the text. If that is its `end`, the editor is then ready for a new text.
  template <class Edits>
  void feed(std::string_view chunk, bool end, Edits& edits) {
    const auto edit = [&](std::string_view text, std::uint64_t offset, std::span<Match> matches,
                          std::size_t settled) {
      std::size_t done = done_ - offset;
      for (const Match& match : matches) {
        if (!first_.accepts(offset + match.begin)) continue;
        edits.keep({text.data() + done, text.data() + match.begin});
        edits.change({text.data() + match.begin, text.data() + match.end}, substitutes_[match.pattern]);
        done = match.end;
      }
      const std::size_t kept_to = std::clamp(settled, done, text.size());
      edits.keep(text.substr(done, kept_to - done));
      done_ = offset + kept_to;
      return true;
    };
    feed_in_order(stream_, settled_, chunk, end, std::ref(edit));
    if (end) restart();
  }

  /// Drops the text so far.
  void restart() {
    stream_ = {std::move(stream_.plan)};
    settled_ = done_ = 0;
    first_ = {};
  }

 private:
  Substitutes substitutes_;
  StreamState stream_;
  std::uint64_t settled_ = 0;
  std::uint64_t done_ = 0;  // the text before this offset has been passed on
  FirstOfDuplicates first_;
};

}  // namespace dowse::detail
