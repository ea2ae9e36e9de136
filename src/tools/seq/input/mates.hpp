// Tells the mates of paired reads by their IDs, in two files or side by side in one. The IDs of mates are
// equal, or differ only in an ending: a sign and one digit, as in a/1 and a/2.
#pragma once

#include <algorithm>
#include <utility>

#include "cli/format.hpp"
#include "os/error.hpp"
#include "tools/seq/input/parser.hpp"
#include "tools/seq/input/record_batch.hpp"

namespace dowse::seq {

/// The sign of the ending of `id`, or 0 if it has no ending.
inline char ending_sign(std::string_view id) {
  const char sign = id.size() < 3 ? '\0' : id[id.size() - 2];
  const bool is_separator = sign == '/' || sign == '.' || sign == '_' || sign == ':';
  return is_separator && id.back() >= '1' && id.back() <= '4' ? sign : '\0';
}

/// Whether `id` has an ending, and `other` begins as `id` does up to the ending's digit.
inline bool shares_stem(std::string_view id, std::string_view other) {
  return ending_sign(id) != 0 && other.starts_with(id.substr(0, id.size() - 1));
}

inline bool are_mates(std::string_view a, std::string_view b) {
  if (a == b) return ending_sign(a) != '/';
  if (a.size() != b.size() || ending_sign(b) == 0 || !shares_stem(a, b)) return false;
  // After any sign but a slash, a digit may as well number the pairs, so only 1 with 2 will do.
  return ending_sign(a) == '/' || (a.back() == '1' && b.back() == '2');
}

/// Finds the pairs of an interleaved file. Two neighbours are a pair if their IDs are those of mates, and are
/// more alike than either is to its other neighbour:
///
///   a/1 a/2 b/2       r r s s       SRR7.1.1 SRR7.1.2 SRR7.2.1      SRR7.1 SRR7.2 SRR7.3      r r r
///   -------           --- ---       -----------------               no pair                   no pair
class Interleaving {
 public:
  /// Whether the record `id` is the mate of the batch's last record, as far as can be told yet. If `id` shows
  /// that the batch's last two records are no pair after all, they are parted.
  bool add(RecordBatch& batch, std::string_view id, bool is_fastq) {
    const std::string_view previous = batch.name_of(batch.segments.back());
    const Likeness before = std::exchange(last_, likeness(previous, id));
    if (last_ >= before) batch.segments.back().follows_mate = false;
    if (last_ <= before || !are_mates(previous, id)) return false;
    // In FASTA, .1 and .2 number a gene's transcripts, unless they follow the number of an SRA spot.
    return last_ != Likeness::same_stem || is_fastq || std::ranges::count(id, '.') > 1;
  }

 private:
  enum class Likeness : std::uint8_t { none, same_stem, same_id, marked_mates };

  static Likeness likeness(std::string_view a, std::string_view b) {
    if (ending_sign(a) == '/')
      return a.back() == '1' && are_mates(a, b) ? Likeness::marked_mates : Likeness::none;
    // Most neighbours differ in their last character, which is quicker to test than the whole ID.
    if (!a.empty() && b.ends_with(a.back()) && a == b) return Likeness::same_id;
    return shares_stem(a, b) || shares_stem(b, a) ? Likeness::same_stem : Likeness::none;
  }

  Likeness last_ = Likeness::none;  // of the batch's last record and the one before it
};

/// Throws `os::FileError` unless each record of `first` has its mate at the same place in `second`. The error
/// names the first record that has none.
inline void check_in_step(const RecordBatch& first, const std::string& first_file, const RecordBatch& second,
                          const std::string& second_file) {
  const std::size_t pairs = std::min(first.segments.size(), second.segments.size());
  for (std::size_t i = 0; i < pairs; ++i) {
    const std::string_view own = first.name_of(first.segments[i]);
    const std::string_view mate = second.name_of(second.segments[i]);
    if (are_mates(own, mate)) continue;
    throw os::FileError(second_file, cli::format("the mates are out of step: record {} is {}, but {} in {}",
                                                 cli::grouped(first.segments[i].record), in_quotes(mate),
                                                 in_quotes(own), first_file));
  }
  if (first.segments.size() == second.segments.size()) return;
  const bool first_longer = first.segments.size() > pairs;
  const RecordBatch& longer = first_longer ? first : second;
  const Segment& unpaired = longer.segments[pairs];
  throw os::FileError(
      first_longer ? second_file : first_file,
      cli::format("the mates are out of step: it ends before the mate of record {}, {}, of {}",
                  cli::grouped(unpaired.record), in_quotes(longer.name_of(unpaired)),
                  first_longer ? first_file : second_file));
}

}  // namespace dowse::seq
