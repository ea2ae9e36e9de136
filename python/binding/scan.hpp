// Searches of `CodeUnits`, with offsets in units. Nothing here touches Python, so it runs without the GIL.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <dowse/dowse.hpp>

#include "code_units.hpp"
#include "replacements.hpp"

namespace dowse::python {

/// What a search needs to know of the patterns.
struct Patterns {
  Finder finder;
  /// Each pattern's length in units, and the greatest of those. Folding maps one character to one, so a match
  /// is as long as its pattern, unless the finder `rewrites`.
  std::vector<std::uint32_t> lengths;
  std::size_t longest = 0;

  /// Set for a single pattern that needs neither case folding nor whole words. Such a pattern is searched for
  /// in a `str`'s own code units, without conversion to UTF-8.
  std::string single_bytes;
  std::size_t single_width = 0;

  [[nodiscard]] Mode mode() const;
  /// Whether the finder normalises or ignores spacing.
  [[nodiscard]] bool rewrites() const;
};

/// Iterates over the matches of one text. The text and the patterns must outlive it.
class Scan {
 public:
  static std::unique_ptr<Scan> start(const Patterns& patterns, CodeUnits text, std::size_t from);
  virtual ~Scan() = default;

  /// Returns the next matches, or none at the end. The matches are valid until the next call.
  virtual std::span<const Match> next() = 0;

  /// Takes all remaining matches, and returns their number.
  virtual std::size_t count();
};

/// As `dowse::find`. Python stores a `str` as narrowly as it can, so a wider pattern cannot occur.
std::size_t find(CodeUnits text, CodeUnits pattern, std::size_t from);

/// These five do what the functions of `Finder` do.
std::optional<Match> find(const Patterns& patterns, CodeUnits text, std::size_t from);
std::optional<Match> rfind(const Patterns& patterns, CodeUnits text, std::size_t from);
std::optional<Match> match_at(const Patterns& patterns, CodeUnits text, std::size_t at);
std::optional<Match> match_whole(const Patterns& patterns, CodeUnits text);
std::vector<std::size_t> which(const Patterns& patterns, CodeUnits text);

/// As `replace_all`, in units of `width`.
std::string replace(const Patterns& patterns, CodeUnits text, const Replacements<CodeUnits>& replacements,
                    std::size_t width);

}  // namespace dowse::python
