// Signatures: patterns of bytes in which some hex digits are wildcards. As in YARA, each has an *atom*, the
// run of whole bytes that is likely to be rarest. One finder searches for all atoms, and a signature is
// compared with the text only where its atom occurs.
//
//   signature   00 00 ?? e8 5b 9? 00        atom   e8 5b, at offset 3
//
// YARA cuts an atom to four bytes. Ours is the whole run, since a longer pattern makes the finder quicker.
//
// At worst, each signature is compared once at each position. In practice that would happen in the padding of
// an image, so a run of one byte is passed over, unless some signature matches such a run.
#pragma once

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/search/search.hpp"

namespace dowse::grep {

/// The limit bounds the cost of one comparison.
inline constexpr std::size_t longest_signature = 256;

struct Signature {
  static constexpr char whole_byte = '\xFF';

  /// A byte of the text matches if the bits that its mask selects equal those in `bytes`.
  std::string bytes{};
  std::string masks{};
  std::vector<std::uint8_t>
      compared{};  ///< The offsets whose masks are not empty, so that gaps cost nothing.
  detail::Rule rule{};
  std::uint32_t id = 0;  ///< The `Match::pattern` of its occurrences.
  std::size_t atom_offset = 0;

  [[nodiscard]] bool has_wildcards() const { return masks.find_first_not_of(whole_byte) != npos; }

  [[nodiscard]] bool begins(std::string_view text) const {
    const auto agrees = [&](std::size_t at) { return ((text[at] ^ bytes[at]) & masks[at]) == 0; };
    return text.size() >= bytes.size() && std::ranges::all_of(compared, agrees);
  }
};

/// Threads share the signatures, and each has a cursor of its own for the atoms.
class Signatures {
 public:
  /// Each signature has a whole byte. `engine` is as for `Plan::make_finder`.
  Signatures(std::vector<Signature> list, const detail::Plan::OtherEngine& engine)
      : list_(std::move(list)), atoms_(make_atom_finder(list_, engine)) {
    for (const Signature& signature : list_) {
      longest_ = std::max(longest_, signature.bytes.size());
      furthest_atom_ = std::max(furthest_atom_, signature.atom_offset);
    }
    for (std::size_t byte = 0; byte < matches_run_.size(); ++byte) {
      const std::string run(longest_, static_cast<char>(byte));
      matches_run_[byte] =
          std::ranges::any_of(list_, [&](const Signature& each) { return each.begins(run); });
    }
  }

  [[nodiscard]] const Finder& atoms() const { return atoms_; }
  [[nodiscard]] bool matches_run_of(char byte) const {
    return matches_run_[static_cast<unsigned char>(byte)];
  }
  /// The most bytes, from a match's begin, that decide it.
  [[nodiscard]] std::size_t max_lookahead() const { return longest_ + 2 * detail::BoundaryRule::context; }

  /// Adds to `found`, in any order, the occurrences that begin in [from, to). Gives up, and returns false,
  /// once `found` has more than `most`. `cursor` is one of `atoms()`.
  bool find(detail::Cursor& cursor, std::string_view text, std::size_t from, std::size_t to, std::size_t most,
            std::vector<Match>& found) const {
    const std::size_t limit = std::min(text.size(), to + furthest_atom_);
    for (std::size_t at = from, end = from; at < limit; at = end += padding_step) {
      while (end < limit && !is_padding(text, end)) end += padding_step;
      if (end == at) continue;
      cursor.reset(text, at, std::min(end, limit));
      for (auto atoms = cursor.next(); !atoms.empty(); atoms = cursor.next()) {
        for (const Match& atom : atoms) {
          const Signature& signature = list_[atom.pattern];
          const std::size_t begin = atom.begin - signature.atom_offset;  // This may wrap round, past `to`.
          const std::size_t stop = begin + signature.bytes.size();
          if (begin >= from && begin < to && signature.begins(text.substr(begin)) &&
              signature.rule.boundaries.allow(text, begin, stop))
            found.push_back({begin, stop, signature.id});
          if (found.size() > most) return false;
        }
      }
    }
    return true;
  }

 private:
  static constexpr char case_bit = 'a' - 'A';
  /// Padding is passed over in steps of this size. Smaller steps find shorter runs, and cost more elsewhere.
  static constexpr std::size_t padding_step = 256;

  /// An estimate of how rare a run of bytes is. A byte counts only once, since texts repeat bytes often. 00
  /// and FF, which fill disks and flash memory, count less, and the length breaks ties.
  static std::pair<std::size_t, std::size_t> rarity(std::string_view run) {
    std::bitset<256> has;
    for (const char byte : run) has.set(static_cast<unsigned char>(byte));
    return {4 * has.count() - (has[0x00] ? 3 : 0) - (has[0xFF] ? 2 : 0), run.size()};
  }

  /// Chooses each signature's atom, and then lets its letters match in either case if its rule says so.
  static Finder make_atom_finder(std::vector<Signature>& list, const detail::Plan::OtherEngine& engine) {
    detail::PatternList atoms;
    Options options{.mode = Mode::overlapping, .duplicates = Duplicates::all};
    for (auto& [bytes, masks, compared, rule, id, atom_offset] : list) {
      std::string_view atom;
      for (std::size_t begin = 0, end = 0; (begin = masks.find(Signature::whole_byte, end)) != npos;) {
        end = masks.find_first_not_of(Signature::whole_byte, begin);
        const std::string_view run = std::string_view(bytes).substr(begin, end - begin);
        if (rarity(run) > rarity(atom)) atom = run;
      }
      atoms.add(atom);
      atom_offset = atom.data() - bytes.data();
      if (rule.ignore_case == Case::sensitive) continue;
      options.ignore_case = Case::ascii;
      for (std::size_t at = 0; at < bytes.size(); ++at) {
        const int lower = bytes[at] | case_bit;
        if (masks[at] == Signature::whole_byte && lower >= 'a' && lower <= 'z') masks[at] = ~case_bit;
      }
    }
    return detail::Plan::make_finder(std::move(atoms), options, {}, engine);
  }

  /// Whether the step from `at` on is so deep in a run of one byte that a signature around any of its
  /// positions would lie in the run, and none matches there.
  [[nodiscard]] bool is_padding(std::string_view text, std::size_t at) const {
    const std::string_view reach =
        text.substr(0, at + padding_step + longest_).substr(at - std::min(at, longest_));
    return !matches_run_of(text[at]) && reach.starts_with(reach.substr(1));
  }

  std::vector<Signature> list_;
  Finder atoms_;
  std::size_t longest_ = 0;
  std::size_t furthest_atom_ = 0;
  std::bitset<256> matches_run_;
};

}  // namespace dowse::grep
