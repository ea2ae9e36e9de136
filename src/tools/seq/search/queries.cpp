#include "tools/seq/search/queries.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "cli/format.hpp"
#include "cli/numbers.hpp"
#include "containers/string_set.hpp"
#include "tools/seq/input/parser.hpp"
#include "tools/seq/search/packed_text.hpp"

namespace dowse::seq {

Queries::Queries(const Motifs& motifs, Molecule molecule, const Rules& rules, const OnRepeat& on_repeat)
    : motifs_(motifs),
      alphabet_(molecule, rules),
      rules_(rules),
      strands_(rules.both_strands && molecule != Molecule::protein ? 2 : 1) {
  for (std::size_t i = 0; i < motifs.size(); ++i) {
    if (const std::string fault = alphabet_.fault_of(motifs[i].letters); !fault.empty())
      throw std::invalid_argument(cli::format("the motif {} {}", in_quotes(motifs[i].name), fault));
    has_codes_ = has_codes_ || alphabet_.has_codes(motifs[i].letters);
  }
  if (rules.kmer_length == 0) {
    list_motifs();
  } else {
    starts_.push_back(0);
    for (std::size_t i = 0; i < motifs.size(); ++i)
      starts_.push_back(starts_.back() + static_cast<std::uint32_t>(motifs[i].letters.size()));
    packed_ = rules.kmer_length <= PackedText::window && molecule != Molecule::protein &&
              rules.mismatches == 0 && rules.codes != Codes::degenerate && !rules.case_sensitive &&
              !rules.match_unknown;
    if (!packed_) list_kmers(on_repeat);
  }
  per_strand_ = packed_ ? starts_.back() : static_cast<std::uint32_t>(order_.size());
}

void Queries::list_kmers(const OnRepeat& on_repeat) {
  if (starts_.back() > max_listed_kmers) {
    throw std::length_error(
        cli::format("--kmers takes {} letters of motifs at most, unless they are bases, K is at most 32, and "
                    "there is no -d, -m, --case-sensitive or --match-unknown",
                    cli::grouped(max_listed_kmers)));
  }
  const bool bases_only = alphabet_.molecule() != Molecule::protein && rules_.codes != Codes::degenerate;
  StringSet seen;
  for (std::size_t i = 0; i < motifs_.size(); ++i) {
    const std::string_view letters = motifs_[i].letters;
    std::string key = on_repeat ? "" : std::to_string(motifs_.name_number(i));
    key.resize(key.size() + longest());
    for (std::uint32_t at = 0; at + longest() <= letters.size(); ++at) {
      const std::string_view kmer = letters.substr(at, longest());
      if (bases_only && !alphabet_.are_bases(kmer)) continue;
      alphabet_.normalize(kmer, &key[key.size() - longest()]);
      if (const Query query = seen.add(key); query == order_.size()) {
        order_.push_back(starts_[i] + at);
      } else if (on_repeat) {
        on_repeat(query, i);
      }
    }
  }
}

void Queries::list_motifs() {
  order_.resize(motifs_.size());
  std::iota(order_.begin(), order_.end(), 0);
  const auto shorter = [&](std::uint32_t a, std::uint32_t b) {
    return motifs_[a].letters.size() < motifs_[b].letters.size();
  };
  if (!std::is_sorted(order_.begin(), order_.end(), shorter)) {
    std::stable_sort(order_.begin(), order_.end(), shorter);
  }
  one_length_ = !shorter(order_.front(), order_.back());
}

void Queries::spell(Query query, std::string& letters) const {
  const std::string_view given = motif(query).letters;
  letters.resize(given.size());
  alphabet_.spell(given, on_minus_strand(query), letters.data());
}

}  // namespace dowse::seq
