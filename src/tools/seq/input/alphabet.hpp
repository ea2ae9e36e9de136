// What letters mean: which molecule they spell, which pair with which, and what the IUPAC codes stand for.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "cli/format.hpp"
#include "simd/lines.hpp"
#include "tools/seq/input/parser.hpp"
#include "tools/seq/settings.hpp"

namespace dowse::seq {

/// The letters of one molecule, under the rules of one search. All letters are ASCII.
class Alphabet {
 public:
  /// Fills the tables, which are indexed by letter.
  Alphabet(Molecule molecule, const Rules& rules)
      : molecule_(molecule),
        rules_(rules),
        folds_uracil_(molecule != Molecule::protein && rules.codes != Codes::literal) {
    for (std::size_t c = 0; c < ascii; ++c) {
      complements_[c] = static_cast<char>(c);
      sets_[c].add(static_cast<char>(c));
      breadths_[c] = 1;
      kinds_[c] = plain;
    }
    for (const auto cased : {lower, upper}) {
      for (std::size_t base_set = 1; base_set < base_codes.size(); ++base_set) {
        complements_[cased(base_codes[base_set])] = cased(paired_codes[base_set]);
      }
      complements_[cased('u')] = cased('a');
      if (molecule == Molecule::rna) complements_[cased('a')] = cased('u');

      for (const char base : bases()) is_base_[cased(base)] = true;
      if (folds_uracil_) is_base_[cased('u')] = true;
      if (rules.match_unknown && molecule != Molecule::protein) {
        for (const char letter : std::string_view("acgturyswkmbdhv")) sets_[cased(letter)].add(cased('n'));
      }

      // A genome has codes where its sequence is not known, and k-mers with those codes would match any read.
      if (rules.codes == Codes::literal || (rules.codes == Codes::automatic && rules.kmer_length != 0))
        continue;
      molecule == Molecule::protein ? add_residue_codes(cased) : add_base_codes(cased);
      const char letter = cased(unknown_letter());
      kinds_[letter] = unknown;
      if (rules.codes == Codes::degenerate) continue;
      // The wildcard takes over the meaning of N, and N itself matches only N.
      sets_[cased(wildcard)] = std::exchange(sets_[letter], {});
      breadths_[cased(wildcard)] = std::exchange(breadths_[letter], 1);
      sets_[letter].add(letter);
    }
    kinds_['-'] = gap;
  }

  [[nodiscard]] Molecule molecule() const { return molecule_; }

  /// Copies `letters` to `out` in normal form, in which letters that the rules do not tell apart are equal.
  void normalize(std::string_view letters, char* out) const {
    // The loop has no tables or branches, so that the compiler makes vector code of it.
    const char fold = rules_.case_sensitive ? 0 : lower_case_bit;
    const char uracil = folds_uracil_ ? 'u' : 0;
    for (const char letter : letters) {
      static_assert('u' - 1 == 't');
      *out++ = static_cast<char>((letter | fold) - (lower(letter) == uracil ? 1 : 0));
    }
  }

  /// Writes the other strand of `letters` to `out`, keeping their case, and returns its end.
  char* reverse_complement(std::string_view letters, char* out) const {
    return std::transform(letters.rbegin(), letters.rend(), out,
                          [this](char letter) { return complements_[letter]; });
  }

  /// Writes what the text must match, in normal form, for `motif` to lie on that strand.
  void spell(std::string_view motif, bool minus_strand, char* out) const {
    if (minus_strand) reverse_complement(motif, out);
    normalize(minus_strand ? std::string_view(out, motif.size()) : motif, out);
    if (rules_.codes == Codes::automatic) {
      // An N, or in protein an X, is a wildcard only in a motif that also has plain letters.
      for (const auto cased : {lower, upper}) {
        const char letter = cased(unknown_letter());
        if (kinds_[letter] == unknown && std::memchr(out, letter, motif.size()) != nullptr &&
            (kinds_in(motif) & plain) != 0)
          std::replace(out, out + motif.size(), letter, cased(wildcard));
      }
    } else if (rules_.codes == Codes::literal && minus_strand) {
      // The other strand of DNA has no U, and that of RNA no T, so such a letter must mismatch there.
      const char absent = molecule_ == Molecule::dna ? 'u' : 't';
      constexpr char in_no_text = '#';
      for (std::size_t i = 0; i < motif.size(); ++i) {
        if (lower(motif[i]) == absent) out[motif.size() - 1 - i] = in_no_text;
      }
    }
  }

  /// Whether `motif` has a letter that stands for several.
  [[nodiscard]] bool has_codes(std::string_view motif) const {
    return (kinds_in(motif) & (code | unknown)) != 0;
  }

  /// Why `motif` is ambiguous in this molecule, or would match nothing that was meant. The result is empty if
  /// the motif is sound.
  [[nodiscard]] std::string fault_of(std::string_view motif) const {
    if (rules_.codes == Codes::automatic && rules_.kmer_length != 0) {
      if (molecule_ == Molecule::protein || motif.find_first_not_of("Nn") == std::string_view::npos)
        return {};
      std::size_t run = 0;
      for (const char letter : motif) {
        run = is_base_[letter] ? run + 1 : 0;
        if (run == rules_.kmer_length) return {};
      }
      return cli::format(
          "has no {} bases in a row; -d reads the IUPAC codes of its k-mers, and --no-degenerate "
          "leaves it out",
          rules_.kmer_length);
    }
    const unsigned kinds = kinds_in(motif);
    if ((kinds & foreign) != 0) {
      return cli::format(
          "has {}, which is no IUPAC code for a base; a peptide needs -t protein, and --no-degenerate takes "
          "every letter as it stands",
          describe_byte(
              *std::ranges::find_if(motif, [this](char letter) { return kinds_[letter] == foreign; })));
    }
    if (rules_.codes != Codes::automatic || (kinds & code) == 0 || (kinds & plain) != 0) return {};
    return "has only IUPAC codes; give -d to read them as codes, or --no-degenerate to find these very "
           "letters";
  }

  /// The letters of the text that a motif's `letter` matches. `letter` is in normal form.
  [[nodiscard]] const simd::AsciiSet& matched_by(char letter) const { return sets_[letter]; }
  /// How many letters of `spelling` fail to match the text at `text`. Both are in normal form.
  [[nodiscard]] std::uint32_t count_mismatches(std::string_view spelling, const char* text) const {
    std::uint32_t count = 0;
    for (const char letter : spelling) count += sets_[letter].has(*text++) ? 0 : 1;
    return count;
  }
  /// How many bases or residues `letter` stands for, of `size()`. A letter of breadth 1 matches only itself.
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
  /// The number of bases or residues.
  [[nodiscard]] unsigned size() const { return molecule_ == Molecule::protein ? 20 : 4; }

 private:
  static constexpr std::size_t ascii = 128;

  // What a motif's letter is: a gap; a base or a residue; N, or X in protein; another code; or none of these.
  enum Kind : std::uint8_t { gap = 0, plain = 1, unknown = 2, code = 4, foreign = 8 };

  // A code's position here is the set of its bases: 1 for A, 2 for C, 4 for G and 8 for T.
  static constexpr std::string_view base_codes = " acmgrsvtwyhkdbn";
  // The code that pairs with each of `base_codes`.
  static constexpr std::string_view paired_codes = " tgkcysbawrdmhvn";
  // Each code for residues, then what else it matches.
  static constexpr std::array<std::string_view, 4> residue_codes = {"bdn", "zeq", "jil",
                                                                    "xabcdefghijklmnopqrstuvwyz"};

  // Without -d, a motif of Ns alone finds Ns, and an N among bases is any base. That N is spelled with this
  // sign, which no text has, and which has two cases as a letter does.
  static constexpr char wildcard = '{';

  // The parser lets through letters, and signs that have this bit set already.
  static constexpr char lower_case_bit = 0x20;

  static constexpr char lower(char letter) { return static_cast<char>(letter | lower_case_bit); }

  static constexpr char upper(char letter) { return static_cast<char>(letter & ~lower_case_bit); }

  void add_base_codes(char (*cased)(char)) {
    for (const char letter : std::string_view("efjlopqxz")) kinds_[cased(letter)] = foreign;
    kinds_['*'] = foreign;
    for (unsigned base_set = 1; base_set < base_codes.size(); ++base_set) {
      const char letter = cased(base_codes[base_set]);
      for (unsigned some = base_set; some != 0; some = (some - 1) & base_set)
        sets_[letter].add(cased(base_codes[some]));
      breadths_[letter] = static_cast<unsigned char>(std::popcount(base_set));
      if (breadths_[letter] > 1) kinds_[letter] = code;
    }
    // Inosine pairs with every base.
    sets_[cased('i')] = sets_[cased('n')];
    sets_[cased('i')].add(cased('i'));
    breadths_[cased('i')] = breadths_[cased('n')];
    kinds_[cased('i')] = code;
  }

  void add_residue_codes(char (*cased)(char)) {
    for (const std::string_view residues : residue_codes) {
      const char letter = cased(residues[0]);
      for (const char residue : residues) sets_[letter].add(cased(residue));
      breadths_[letter] = static_cast<unsigned char>(std::min<std::size_t>(residues.size() - 1, size()));
      kinds_[letter] = code;
    }
  }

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
