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
#include <array>
#include <bitset>
#include <cmath>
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
  detail::Rule rule{};
  std::uint32_t id = 0;  ///< The `Match::pattern` of its occurrences.
  std::size_t atom_offset = 0;

  [[nodiscard]] bool has_wildcards() const { return masks.find_first_not_of(whole_byte) != npos; }

  [[nodiscard]] bool begins(std::string_view text) const {
    if (text.size() < bytes.size()) return false;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
      if (((text[at] ^ bytes[at]) & masks[at]) != 0) return false;
    }
    return true;
  }
};

/// Threads share the signatures, and each has a cursor of its own for the atoms.
class Signatures {
 public:
  /// Each signature has a whole byte. `engine` is as for `Plan::make_finder`.
  Signatures(std::vector<Signature> list, const detail::Plan::OtherEngine& engine)
      : list_(std::move(list)), atoms_(make_atom_finder(list_, engine)) {
    for (Signature& signature : list_) {
      longest_ = std::max(longest_, signature.bytes.size());
      for (std::size_t at = 0; signature.rule.ignore_case != Case::sensitive && at < signature.bytes.size();
           ++at) {
        const int lower = signature.bytes[at] | case_bit;
        if (signature.masks[at] == Signature::whole_byte && lower >= 'a' && lower <= 'z')
          signature.masks[at] = ~case_bit;
      }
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
  /// once it has added more than `most`. `cursor` is one of `atoms()`.
  bool find(detail::Cursor& cursor, std::string_view text, std::size_t from, std::size_t to, std::size_t most,
            std::vector<Match>& found) const {
    const std::vector<std::uint32_t>& next_equal = detail::Plan::of(atoms_).next_equal();
    const std::size_t before = found.size();
    const std::size_t limit = std::min(text.size(), to + longest_);
    cursor.reset(text, from, limit);
    for (auto batch = cursor.next(); !batch.empty(); batch = cursor.next()) {
      for (const Match& atom : batch) {
        if (is_in_padding(text, atom.begin)) {
          const std::string_view reach = text.substr(0, limit + longest_);
          cursor.reset(
              text, std::min(reach.find_first_not_of(text[atom.begin], atom.begin), reach.size()) - longest_,
              limit);
          break;
        }
        std::size_t index = atom.pattern;
        do {
          const Signature& signature = list_[index];
          const std::size_t begin = atom.begin - signature.atom_offset;  // This may wrap round, past `to`.
          const std::size_t end = begin + signature.bytes.size();
          if (begin >= from && begin < to && signature.begins(text.substr(begin)) &&
              signature.rule.boundaries.allow(text, begin, end))
            found.push_back({begin, end, signature.id});
          index = next_equal.empty() ? 0 : next_equal[index];
        } while (index != 0);
        if (found.size() - before > most) return false;
      }
    }
    return true;
  }

 private:
  static constexpr char case_bit = 'a' - 'A';

  /// The bits of information in each byte. The signatures are the only sample of the texts that there is, and
  /// 00 and FF, which fill disks and flash memory, count as common in any case.
  static std::array<float, 256> rarities(const std::vector<Signature>& list) {
    std::array<float, 256> counts{};
    counts.fill(1);
    float total = counts.size();
    for (const Signature& signature : list) {
      for (std::size_t at = 0; at < signature.bytes.size(); ++at) {
        if (signature.masks[at] != Signature::whole_byte) continue;
        ++counts[static_cast<unsigned char>(signature.bytes[at])];
        ++total;
      }
    }
    counts[0x00] = counts[0xFF] = total;
    for (float& count : counts) count = std::log2(2 * total / count);
    return counts;
  }

  /// Chooses the atoms. A byte counts only once in a run, since texts repeat bytes often; of equally rare
  /// runs the longest is taken.
  static Finder make_atom_finder(std::vector<Signature>& list, const detail::Plan::OtherEngine& engine) {
    const std::array<float, 256> rarity = rarities(list);
    detail::PatternList atoms;
    Options options{.mode = Mode::overlapping};
    for (Signature& signature : list) {
      const std::string_view masks = signature.masks;
      std::pair<float, std::size_t> best{};  // The atom's rarity and length.
      for (std::size_t begin = 0, end = 0; (begin = masks.find(Signature::whole_byte, end)) != npos;) {
        std::bitset<256> seen;
        float sum = 0;
        for (end = begin; end < masks.size() && masks[end] == Signature::whole_byte; ++end) {
          const auto byte = static_cast<unsigned char>(signature.bytes[end]);
          sum += seen[byte] ? 0 : rarity[byte];
          seen.set(byte);
        }
        if (std::pair(sum, end - begin) <= best) continue;
        best = {sum, end - begin};
        signature.atom_offset = begin;
      }
      atoms.add(std::string_view(signature.bytes).substr(signature.atom_offset, best.second));
      options.ignore_case = std::max(options.ignore_case, signature.rule.ignore_case);
    }
    return detail::Plan::make_finder(std::move(atoms), options, {}, engine);
  }

  /// Whether `at` is so deep in a run of one byte that any signature around it would lie in the run, and none
  /// can.
  [[nodiscard]] bool is_in_padding(std::string_view text, std::size_t at) const {
    return at >= longest_ && at + longest_ < text.size() && text[at] == text[at + longest_] &&
           !matches_run_of(text[at]) &&
           text.substr(at - longest_, 2 * longest_) == text.substr(at - longest_ + 1, 2 * longest_);
  }

  std::vector<Signature> list_;
  Finder atoms_;
  std::size_t longest_ = 0;
  std::bitset<256> matches_run_;
};

}  // namespace dowse::grep
