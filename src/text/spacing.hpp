// `Options::ignore_spacing`. A *run* is a longest sequence of white space and invisible characters. Before a
// text is folded, its runs are *collapsed*, as a browser collapses white space: a run with any white space
// becomes one space, and a run without becomes nothing.
//
//   text        f r U+200B e e CR LF ␣ ␣ g i f t
//   collapsed   f r        e e ␣         g i f t
//
// A run of more than `longest_run` bytes becomes a tab, which no collapsed pattern holds. That bounds a
// match's length, and so a stream's memory. The bound is thousands of times what ordinary text needs, so a
// search counts the visible characters that it must read, with `skip_forward` and `skip_back`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "simd/spacing.hpp"
#include "text/utf8.hpp"

namespace dowse::detail {

inline constexpr std::size_t longest_run = 4096;

enum class Spacing : std::uint8_t {
  exact,         ///< Runs stay as they are.
  ignored,       ///< Runs are collapsed.
  within_lines,  ///< Likewise, but a line feed is no white space. So no match crosses a line's end.
  any_length,    ///< As `ignored`, but no run is too long. This is for patterns.
};

/// Unicode's White_Space and Default_Ignorable_Code_Point, and all other characters.
enum class Look : std::uint8_t { visible, white, invisible };

/// The part of `look_at` for a byte beyond ASCII.
Look non_ascii_look_at(std::string_view text, std::size_t at);

/// How the character that begins at `at` looks. An invalid byte is visible. So is an invisible character
/// directly after one, or else stray bytes could join into a character.
inline Look look_at(std::string_view text, std::size_t at, Spacing spacing = Spacing::ignored) {
  const char byte = text[at];
  if ((byte & 0x80) != 0) return non_ascii_look_at(text, at);
  if (byte == '\n' && spacing == Spacing::within_lines) return Look::visible;
  return byte == ' ' || (byte >= '\t' && byte <= '\r') ? Look::white : Look::visible;
}

struct Run {
  std::size_t begin;
  bool has_white;
  bool is_long;  ///< If the run is too long, only enough of it has been read to show that.
};

/// The run that ends at `at`, which may be empty.
Run run_before(std::string_view text, std::size_t at, Spacing spacing = Spacing::ignored);

/// Where the run that ends at `at` begins, if that run becomes nothing; otherwise `at`.
inline std::size_t before_invisible(std::string_view text, std::size_t at,
                                    Spacing spacing = Spacing::ignored) {
  const Run run = run_before(text, at, spacing);
  return run.has_white || run.is_long ? at : run.begin;
}

/// Where the invisible characters that begin at `at` end, unless they are too many; otherwise `at`.
std::size_t after_invisible(std::string_view text, std::size_t at);

/// Each function passes `count` visible characters, and returns where it stops. If those are more than 32,
/// `skip_forward` may pass further ones. Each stops sooner at the text's edge, or once it has read enough of
/// a run to show that it is too long.
std::size_t skip_forward(std::string_view text, std::size_t at, std::size_t count, Spacing spacing);
std::size_t skip_back(std::string_view text, std::size_t at, std::size_t count, Spacing spacing);

/// Writes `text` to `out` with its runs collapsed, and returns the size of that. `out` has a block to
/// spare. `blocks` and `hits` have `text.size() / simd::block + 1` items, and `hits` is scratch space.
std::size_t collapse(std::string_view text, Spacing spacing, char* out, std::span<simd::SpacingBlock> blocks,
                     simd::Hit* hits);

}  // namespace dowse::detail
