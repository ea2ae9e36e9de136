#include "tools/seq/input/alphabet.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "cli/format.hpp"
#include "tools/seq/input/letter_kernels.hpp"
#include "tools/seq/input/parser.hpp"

namespace dowse::seq {
namespace {

// A code's position here is the set of its bases: 1 for A, 2 for C, 4 for G and 8 for T.
constexpr std::string_view base_codes = " acmgrsvtwyhkdbn";
// The code that pairs with each of those.
constexpr std::string_view paired_codes = " tgkcysbawrdmhvn";
// Each code for residues, then what else it matches.
constexpr std::array<std::string_view, 4> residue_codes = {"bdn", "zeq", "jil", "xabcdefghijklmnopqrstuvwyz"};

// Without -d, a motif of Ns alone finds Ns, and an N among bases is any base. The second is spelled with this
// sign, which no text has, and which has two cases as a letter does.
constexpr char wildcard = '{';

// The parser lets through letters, and signs that have this bit set already.
constexpr char lower_case_bit = 0x20;

constexpr char lower(char letter) {
  return static_cast<char>(letter | lower_case_bit);
}

constexpr char upper(char letter) {
  return static_cast<char>(letter & ~lower_case_bit);
}

}  // namespace

Alphabet::Alphabet(Molecule molecule, const Rules& rules)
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

    // A genome's k-mers have codes where it is not known, and those would match any read.
    if (rules.codes == Codes::literal || (rules.codes == Codes::automatic && rules.kmer_length != 0))
      continue;
    molecule == Molecule::protein ? add_residue_codes(cased) : add_base_codes(cased);
    const char letter = cased(unknown_letter());
    kinds_[letter] = unknown;
    if (rules.codes == Codes::degenerate) continue;
    sets_[cased(wildcard)] = std::exchange(sets_[letter], {});
    breadths_[cased(wildcard)] = std::exchange(breadths_[letter], 1);
    sets_[letter].add(letter);
  }
  kinds_['-'] = gap;
}

void Alphabet::add_base_codes(char (*cased)(char)) {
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

void Alphabet::add_residue_codes(char (*cased)(char)) {
  for (const std::string_view residues : residue_codes) {
    const char letter = cased(residues[0]);
    for (const char residue : residues) sets_[letter].add(cased(residue));
    breadths_[letter] = static_cast<unsigned char>(std::min<std::size_t>(residues.size() - 1, size()));
    kinds_[letter] = code;
  }
}

void Alphabet::normalize(std::string_view letters, char* out) const {
  // Without tables or branches, so that the compiler makes vector code of it.
  const char fold = rules_.case_sensitive ? 0 : lower_case_bit;
  const char uracil = folds_uracil_ ? 'u' : 0;
  for (const char letter : letters) {
    static_assert('u' - 1 == 't');
    *out++ = static_cast<char>((letter | fold) - (lower(letter) == uracil ? 1 : 0));
  }
}

void Alphabet::reverse_complement(std::string_view letters, char* out) const {
  std::transform(letters.rbegin(), letters.rend(), out, [this](char letter) { return complements_[letter]; });
}

void Alphabet::spell(std::string_view motif, bool minus_strand, char* out) const {
  if (minus_strand) reverse_complement(motif, out);
  normalize(minus_strand ? std::string_view(out, motif.size()) : motif, out);
  if (rules_.codes == Codes::automatic) {
    for (const auto cased : {lower, upper}) {
      const char letter = cased(unknown_letter());
      if (kinds_[letter] == unknown && std::memchr(out, letter, motif.size()) != nullptr &&
          (kinds_in(motif) & plain) != 0)
        std::replace(out, out + motif.size(), letter, cased(wildcard));
    }
  } else if (rules_.codes == Codes::literal && minus_strand) {
    // The other strand of DNA has no U, and that of RNA no T.
    const char absent = molecule_ == Molecule::dna ? 'u' : 't';
    constexpr char in_no_text = '#';
    for (std::size_t i = 0; i < motif.size(); ++i) {
      if (lower(motif[i]) == absent) out[motif.size() - 1 - i] = in_no_text;
    }
  }
}

std::string Alphabet::fault_of(std::string_view motif) const {
  if (rules_.codes == Codes::automatic && rules_.kmer_length != 0) {
    if (molecule_ == Molecule::protein || motif.find_first_not_of("Nn") == std::string_view::npos) return {};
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
  return "has only IUPAC codes; give -d to read them as codes, or --no-degenerate to find these very letters";
}

}  // namespace dowse::seq
