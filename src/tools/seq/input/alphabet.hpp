// What letters mean: which molecule they spell, which pair with which, and what the IUPAC codes stand for.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "simd/ascii_set.hpp"
#include "tools/seq/settings.hpp"

namespace dowse::seq {

/// The IUPAC codes for bases, and inosine, in both cases.
inline constexpr std::string_view nucleotide_codes = "ACGTUNRYSWKMBDHVIacgtunryswkmbdhvi";

/// The letters of one molecule, under the rules of one search. All letters are ASCII.
class Alphabet {
 public:
  Alphabet(Molecule molecule, const Rules& rules);

  [[nodiscard]] Molecule molecule() const { return molecule_; }

  /// Copies `letters` to `out` in normal form, in which letters that the rules do not tell apart are equal.
  void normalize(std::string_view letters, char* out) const;

  /// Writes the other strand of `letters` to `out`, keeping their case.
  void reverse_complement(std::string_view letters, char* out) const;

  /// Writes what the text must match, in normal form, for `motif` to lie on that strand.
  void spell(std::string_view motif, bool minus_strand, char* out) const;

  /// Whether `motif` has a letter that stands for several.
  [[nodiscard]] bool has_codes(std::string_view motif) const {
    return (kinds_in(motif) & (code | unknown)) != 0;
  }

  /// Why `motif` is ambiguous in this molecule, or would match nothing that was meant; else empty.
  [[nodiscard]] std::string fault_of(std::string_view motif) const;

  /// The letters of the text that a motif's `letter` matches. This and the rest take normal forms.
  [[nodiscard]] const simd::AsciiSet& matched_by(char letter) const { return sets_[letter]; }
  /// How many bases or residues `letter` stands for, of `size()`. With 1 it matches only itself.
  [[nodiscard]] unsigned breadth(char letter) const { return breadths_[letter]; }
  /// The four bases, in lower case; none for protein.
  [[nodiscard]] std::string_view bases() const {
    return molecule_ == Molecule::protein                 ? ""
           : molecule_ == Molecule::rna && !folds_uracil_ ? "acgu"
                                                          : "acgt";
  }
  /// Whether `letters` are all among the four bases, in either case.
  [[nodiscard]] bool are_bases(std::string_view letters) const {
    return std::all_of(letters.begin(), letters.end(), [this](char letter) { return is_base_[letter]; });
  }
  [[nodiscard]] unsigned size() const { return molecule_ == Molecule::protein ? 20 : 4; }

 private:
  static constexpr std::size_t ascii = 128;

  // What a motif's letter is: a gap; a base or a residue; N, or X in protein; another code; or none of these.
  enum Kind : std::uint8_t { gap = 0, plain = 1, unknown = 2, code = 4, foreign = 8 };

  void add_base_codes(char (*cased)(char));
  void add_residue_codes(char (*cased)(char));
  [[nodiscard]] unsigned kinds_in(std::string_view motif) const {
    unsigned kinds = 0;
    for (const char letter : motif) kinds |= kinds_[letter];
    return kinds;
  }
  [[nodiscard]] char unknown_letter() const { return molecule_ == Molecule::protein ? 'x' : 'n'; }

  Molecule molecule_;
  Rules rules_;
  bool folds_uracil_;
  std::array<Kind, ascii> kinds_{};
  std::array<bool, ascii> is_base_{};
  std::array<char, ascii> complements_{};
  std::array<simd::AsciiSet, ascii> sets_{};
  std::array<unsigned char, ascii> breadths_{};
};

}  // namespace dowse::seq
