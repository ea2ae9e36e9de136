// A record is known to be whole only when the next begins, or the file ends. So a batch ends just after the
// header of the record that opens the next batch.
#include "tools/seq/input/record_reader.hpp"

#include <algorithm>

#include "cli/format.hpp"
#include "cli/numbers.hpp"
#include "tools/seq/input/reader.hpp"

namespace dowse::seq {

RecordReader::RecordReader(io::Input& input, const ReaderOptions& options)
    : input_(input), options_(options), parser_(input.name(), options.naming), sample_(input.file().live()) {
  block_.reserve(options.block);
}

bool RecordReader::next(Batch& batch, std::size_t count, const std::function<void()>& before_large) {
  batch.clear();
  try {
    if (!finished_) fill(batch, count, before_large);
  } catch (const os::FileError&) {
    failure_ = std::current_exception();
    finished_ = true;
    // A fault in a header leaves the record before it whole.
    if (in_record_ && parser_.record_offset() != open_offset_) close_record(batch);
    cut_bytes(batch);
  }
  if (batch.segments.empty()) check();
  batch.molecule = sample_.molecule();
  batch.may_have_gaps = parser_.has_gaps();
  return !batch.segments.empty();
}

void RecordReader::fill(Batch& batch, std::size_t count, const std::function<void()>& before_large) {
  batch.bytes.append(header_);
  if (in_record_) open_record(batch);
  for (bool has_read = false;;) {
    const Parser::Event event = sample_.parse(parser_, batch.letters);
    if (event == Parser::Event::begin) {
      if (in_record_) close_record(batch);
      segment_.follows_mate =
          in_record_ && options_.finds_pairs && interleaving_.add(batch, parser_.name(), parser_.is_fastq());
      const bool full =
          count != 0 ? batch.segments.size() == count
                     : has_read && !batch.segments.empty() && !sample_.wants_more(batch.letters.size());
      in_record_ = true;
      open_offset_ = parser_.record_offset();
      if (full && !segment_.follows_mate) return cut_bytes(batch);
      open_record(batch);
    } else if (event == Parser::Event::need_input) {
      if (ended_) break;
      if (batch.letters.size() + batch.bytes.size() > large_batch) before_large();
      read_block(batch);
      has_read = true;
    }
  }
  finished_ = true;
  if (in_record_) close_record(batch);
  batch.byte_bounds.push_back(batch.bytes.size());
}

void RecordReader::read_block(Batch& batch) {
  if (batch.letters.size() - segment_.begin > max_record_letters ||
      batch.letters.size() > max_batch_letters) {
    throw os::FileError(
        input_.name(),
        cli::format("the record {} is longer than {} letters, the limit with --records, --counts, "
                    "--best and -R",
                    in_quotes(parser_.name()), cli::grouped(max_record_letters)));
  }
  copy_bytes(batch, block_offset_ + block_.size());
  block_offset_ += block_.size();
  block_.clear();
  block_.resize(input_.read({block_.data(), options_.block}));
  ended_ = block_.size() == 0;
  parser_.feed(block_.view());
}

void RecordReader::open_record(Batch& batch) {
  ++segment_.record;
  segment_.begin = size_of(batch.letters);
  segment_.name_begin = size_of(batch.names);
  batch.names.append(parser_.name());
  segment_.name_end = size_of(batch.names);
  if (options_.keep_bytes) batch.byte_bounds.push_back(open_offset_ - batch_offset_);
}

void RecordReader::close_record(Batch& batch) {
  segment_.limit = size_of(batch.letters);
  if (options_.circular) {
    const std::size_t size =
        std::min<std::size_t>(segment_.limit - segment_.begin, options_.longest_motif - 1);
    batch.letters.reserve(batch.letters.size() + size);  // so that the view stays valid
    batch.letters.append(batch.letters.view().substr(segment_.begin, size));
  }
  segment_.end = size_of(batch.letters);
  batch.segments.push_back(segment_);
}

// Makes the batch's bytes reach the offset `end`, which lies in the block or before it.
void RecordReader::copy_bytes(Batch& batch, std::uint64_t end) {
  const std::uint64_t copied = batch_offset_ + batch.bytes.size();
  if (options_.keep_bytes && copied < end)
    batch.bytes.append(block_.view().substr(copied - block_offset_, end - copied));
}

// Ends the batch's bytes before the parser's latest record.
void RecordReader::cut_bytes(Batch& batch) {
  if (!options_.keep_bytes) return;
  const std::uint64_t end = parser_.record_offset();
  copy_bytes(batch, end);
  header_ = batch.bytes.view().substr(end - batch_offset_);
  batch.byte_bounds.push_back(end - batch_offset_);
  batch_offset_ = end;
}

}  // namespace dowse::seq
