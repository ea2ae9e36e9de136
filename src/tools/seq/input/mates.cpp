#include "tools/seq/input/mates.hpp"

#include <algorithm>
#include <utility>

#include "cli/format.hpp"
#include "cli/numbers.hpp"
#include "os/error.hpp"

namespace dowse::seq {
namespace {

// The sign before the one digit that ends `id`, as in "a/1", or 0 if it has no such ending.
char sign_of(std::string_view id) {
  const char sign = id.size() < 3 ? '\0' : id[id.size() - 2];
  const bool parts = sign == '/' || sign == '.' || sign == '_' || sign == ':';
  return parts && id.back() >= '1' && id.back() <= '4' ? sign : '\0';
}

// Whether `id` has an ending, and `other` begins as it does up to that digit.
inline bool shares_stem(std::string_view id, std::string_view other) {
  return sign_of(id) != 0 && other.starts_with(id.substr(0, id.size() - 1));
}

bool are_mates(std::string_view a, std::string_view b) {
  if (a == b) return sign_of(a) != '/';
  if (a.size() != b.size() || sign_of(b) == 0 || !shares_stem(a, b)) return false;
  // After any sign but a slash, a digit may as well number the pairs, so only 1 with 2 will do.
  return sign_of(a) == '/' || (a.back() == '1' && b.back() == '2');
}

}  // namespace

Interleaving::Likeness Interleaving::likeness(std::string_view a, std::string_view b) {
  if (sign_of(a) == '/') return a.back() == '1' && are_mates(a, b) ? Likeness::marked_mates : Likeness::none;
  // Most neighbours differ in their last character, which is quicker to test than the whole.
  if (!a.empty() && b.ends_with(a.back()) && a == b) return Likeness::same_id;
  return shares_stem(a, b) || shares_stem(b, a) ? Likeness::same_stem : Likeness::none;
}

bool Interleaving::add(Batch& batch, std::string_view name, bool is_fastq) {
  const std::string_view previous = batch.name(batch.segments.back());
  const Likeness before = std::exchange(last_, likeness(previous, name));
  if (last_ >= before) batch.segments.back().follows_mate = false;
  if (last_ <= before || !are_mates(previous, name)) return false;
  // In FASTA, .1 and .2 number a gene's transcripts, unless they follow the number of an SRA spot.
  return last_ != Likeness::same_stem || is_fastq || std::ranges::count(name, '.') > 1;
}

void check_in_step(const Batch& first, const std::string& first_file, const Batch& second,
                   const std::string& second_file) {
  const std::size_t pairs = std::min(first.segments.size(), second.segments.size());
  for (std::size_t i = 0; i < pairs; ++i) {
    const std::string_view own = first.name(first.segments[i]);
    const std::string_view mate = second.name(second.segments[i]);
    if (are_mates(own, mate)) continue;
    throw os::FileError(second_file, cli::format("the mates are out of step: record {} is {}, but {} in {}",
                                                 cli::grouped(first.segments[i].record), in_quotes(mate),
                                                 in_quotes(own), first_file));
  }
  if (first.segments.size() == second.segments.size()) return;
  const bool first_longer = first.segments.size() > pairs;
  const Batch& longer = first_longer ? first : second;
  throw os::FileError(
      first_longer ? second_file : first_file,
      cli::format("the mates are out of step: it ends before the mate of record {}, {}, of {}",
                  cli::grouped(longer.segments[pairs].record), in_quotes(longer.name(longer.segments[pairs])),
                  first_longer ? first_file : second_file));
}

}  // namespace dowse::seq
