// Tells the mates of paired reads by their IDs, in two files or side by side in one.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tools/seq/input/batch.hpp"

namespace dowse::seq {

/// Finds the pairs of an interleaved file. Two neighbours are a pair if their IDs are those of mates, and are
/// more alike than either is to its other neighbour:
///
///   a/1 a/2 b/2       r r s s       SRR7.1.1 SRR7.1.2 SRR7.2.1      SRR7.1 SRR7.2 SRR7.3      r r r
///   -------           --- ---       -----------------               no pair                   no pair
class Interleaving {
 public:
  /// Whether the record `name` is the mate of the batch's last one, as far as can be told yet. If it shows
  /// that the last two are no pair after all, it parts them.
  bool add(Batch& batch, std::string_view name, bool is_fastq);

 private:
  enum class Likeness : std::uint8_t { none, same_stem, same_id, marked_mates };
  static Likeness likeness(std::string_view a, std::string_view b);

  Likeness last_ = Likeness::none;  // of the batch's last record and the one before
};

/// Throws `os::FileError`, which names the first record that has no mate of the same name at the same place.
/// Names may differ in an ending such as /1 and /2.
void check_in_step(const Batch& first, const std::string& first_file, const Batch& second,
                   const std::string& second_file);

}  // namespace dowse::seq
