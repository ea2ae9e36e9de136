// Turns a text that arrives in chunks into a series of edits. A `Stream` gives only offsets, some of them
// into chunks that are gone, so the editor keeps the few bytes from `Stream::settled` on.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include <dowse/replace.hpp>
#include <dowse/stream.hpp>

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

/// An editor passes every byte of the text, once and in order, to an object of type `Edits`. That object has
/// the functions `keep(bytes)`, where the bytes may be empty, and `change(match, replacement)`. After an
/// exception, the editor needs a `restart`.
class Editor {
 public:
  Editor(const Finder& finder, const Replacements& replacements)
      : substitutes_(finder, replacements), stream_(finder) {}

  template <class Edits>
  void feed(std::string_view chunk, Edits& edits) {
    stream_.feed(chunk, [&](const Match& match) { apply(match, chunk, edits); });
    keep_until(std::clamp(stream_.settled(), done_, chunk_offset_ + chunk.size()), chunk, edits);
    hold_rest(chunk);
  }

  /// Ends the text. The editor is then ready for a new one.
  template <class Edits>
  void finish(Edits& edits) {
    stream_.finish([&](const Match& match) { apply(match, {}, edits); });
    keep_until(chunk_offset_, {}, edits);
    forget();
  }

  /// Drops the text so far.
  void restart() {
    forget();
    stream_.finish([](const Match&) {});
  }

 private:
  template <class Edits>
  void apply(const Match& match, std::string_view chunk, Edits& edits) {
    if (std::exchange(last_begin_, match.begin) == match.begin) return;  // an equal pattern came first
    if (done_ >= chunk_offset_) {
      const char* kept = chunk.data() + (done_ - chunk_offset_);
      edits.keep({kept, static_cast<std::size_t>(match.begin - done_)});
      edits.change({kept + (match.begin - done_), static_cast<std::size_t>(match.end - match.begin)},
                   substitutes_[match.pattern]);
    } else {
      keep_until(match.begin, chunk, edits);
      joined_.assign(held_until(match.end)).append(chunk_until(match.end, chunk));
      edits.change(joined_, substitutes_[match.pattern]);
    }
    done_ = match.end;
  }

  template <class Edits>
  void keep_until(std::uint64_t end, std::string_view chunk, Edits& edits) {
    edits.keep(held_until(end));
    edits.keep(chunk_until(end, chunk));
    done_ = end;
  }

  // The bytes [done_, end) have two parts: `held_until` gives the part before the chunk, and `chunk_until`
  // the part in it.
  [[nodiscard]] std::string_view held_until(std::uint64_t end) const {
    if (done_ >= chunk_offset_) return {};
    return std::string_view(held_).substr(held_.size() - (chunk_offset_ - done_), end - done_);
  }
  [[nodiscard]] std::string_view chunk_until(std::uint64_t end, std::string_view chunk) const {
    const std::uint64_t begin = std::max(done_, chunk_offset_);
    return end > begin ? chunk.substr(begin - chunk_offset_, end - begin) : std::string_view();
  }

  void hold_rest(std::string_view chunk) {
    const std::uint64_t end = chunk_offset_ + chunk.size();
    // The held text is moved only once half of it is no longer needed. That keeps the moves linear when
    // chunks are tiny and patterns long.
    const std::size_t needed = held_until(end).size();
    if (needed <= held_.size() / 2) held_.erase(0, held_.size() - needed);
    held_.append(chunk_until(end, chunk));
    chunk_offset_ = end;
  }

  void forget() noexcept {
    held_.clear();
    done_ = chunk_offset_ = 0;
    last_begin_ = npos;
  }

  Substitutes substitutes_;
  Stream stream_;
  std::uint64_t done_ = 0;  // the text before this offset has been passed on
  std::uint64_t chunk_offset_ = 0;
  std::uint64_t last_begin_ = npos;  // of the last match
  std::string held_;                 // text that ends at `chunk_offset_`, and begins by `done_`
  std::string joined_;
};

}  // namespace dowse::detail
