// Searches of `Units`, with offsets in units. Nothing here touches Python, so it runs without the GIL.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <dowse/dowse.hpp>

#include "transcript.hpp"
#include "units.hpp"

namespace dowse::python {

/// What a search needs to know of the patterns.
struct Patterns {
  Finder finder;
  /// In units. Folding maps one character to one, so a match is as long as its pattern.
  std::vector<std::uint32_t> lengths;
  std::size_t longest = 0;

  /// A lone pattern that needs neither folding nor the word rule is looked for in a `str` as that is stored.
  std::string lone_bytes;
  std::size_t lone_width = 0;

  [[nodiscard]] Mode mode() const;
};

/// The matches of one text, which must outlive it, as must the patterns.
class Scan {
 public:
  static std::unique_ptr<Scan> start(const Patterns& patterns, Units text, std::size_t from);
  virtual ~Scan() = default;

  /// The next matches, or none at the end. They are valid until the next call.
  virtual std::span<const Match> next() = 0;

  /// Takes all remaining matches, and returns their number.
  virtual std::size_t count();
};

/// As `dowse::find`. Python stores a `str` as narrowly as it can, so a wider pattern cannot occur.
std::size_t find(Units text, Units pattern, std::size_t from);

/// As `Finder::find`.
std::optional<Match> find(const Patterns& patterns, Units text, std::size_t from);

/// As `replace_all`, in units of `width`. There is one replacement, or one for each pattern.
std::string replace(const Patterns& patterns, Units text, std::span<const Units> replacements,
                    std::size_t width);

/// As `Stream`. It starts afresh if a call throws.
class UnitStream {
 public:
  UnitStream(const Patterns& patterns, bool of_str);

  /// Without a chunk, it ends the text.
  std::vector<Match> feed(std::optional<Units> chunk);

 private:
  const Patterns& patterns_;
  Stream stream_;
  std::optional<Transcript> transcript_;
};

}  // namespace dowse::python
