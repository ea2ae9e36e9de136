// Cuts a file's records into batches that can be searched on their own, and judges which molecule they hold.
//
// Many short records share a batch. A long record is spread over several, each of which repeats the last
// letters of the one before, so that memory is bounded however long a chromosome is.
//
// Where a result depends on all of a record, as with --records, records are kept whole instead. A record is
// known to be whole only when the next one begins, or the file ends. So such a batch ends just after the
// header of the record that opens the next batch.
#pragma once

#include <exception>
#include <functional>

#include "io/input.hpp"
#include "tools/seq/input/mates.hpp"

namespace dowse::seq {

/// Judges from a file's first letters whether it holds DNA, RNA or protein. Gaps, N and X say nothing about
/// that, so they do not count, however many of them come first.
class MoleculeSample {
 public:
  void add(std::string_view letters, bool record_ends) {
    for (std::size_t at = 0; at < letters.size() && !is_complete(); ++at) {
      const char letter = static_cast<char>(letters[at] | 0x20);
      if (letter == 'n' || letter == 'x' || letter == '?' || is_gap(letter)) continue;
      ++letters_;
      thymines_ += letter == 't' ? 1 : 0;
      uracils_ += letter == 'u' ? 1 : 0;
      residues_ += std::string_view("efijlopqz*").find(letter) != std::string_view::npos ? 1 : 0;
    }
    if (record_ends && std::exchange(letters_before_record_, letters_) != letters_) ++records_;
  }

  /// A, C and G alone, as in a poly-A tail, could be any of the three molecules, so a sample that has only
  /// those goes on, up to a hundred times the usual size.
  [[nodiscard]] bool is_complete() const {
    return has_usual_size() &&
           (thymines_ + uracils_ + residues_ > 0 || letters_ >= max_letters || records_ >= max_records);
  }

  /// Whether a batch of this many letters should grow, so that it is judged by the whole sample. A batch of
  /// nothing but gaps and Ns need not grow, since it matches the same in any molecule. The results for a pipe
  /// wait only for a sample of the usual size.
  [[nodiscard]] bool wants_more(std::size_t batch_letters, bool from_pipe) const {
    return letters_ > 0 && batch_letters < max_letters && !(from_pipe ? has_usual_size() : is_complete());
  }

  [[nodiscard]] Molecule molecule() const {
    if (letters_ == 0) return Molecule::unknown;
    // `EFIJLOPQZ*` are a third of most proteins. The threshold is 2%, so that a stray one does not cost a
    // genome its second strand.
    if (residues_ * 50 > letters_) return Molecule::protein;
    return uracils_ > thymines_ ? Molecule::rna : Molecule::dna;
  }

 private:
  static constexpr std::size_t max_letters = std::size_t{1} << 20;
  static constexpr std::size_t max_records = 10'000;

  [[nodiscard]] bool has_usual_size() const { return letters_ >= 10'000 || records_ >= 100; }

  std::size_t letters_ = 0;
  std::size_t thymines_ = 0;
  std::size_t uracils_ = 0;
  std::size_t residues_ = 0;  // the letters that are no code for a base
  std::size_t records_ = 0;
  std::size_t letters_before_record_ = 0;
};

struct ReaderOptions {
  std::size_t longest_motif = 1;
  /// Whether a record's first letters follow its last, once more at most.
  bool circular = false;
  /// The bytes that are read at a time. A chunk of this size and its letters stay in a core's cache.
  std::size_t chunk_size = std::size_t{256} << 10;
  Parser::Naming naming = Parser::Naming::first_word;
  bool whole_records = false;
  /// Whether to fill `RecordBatch::bytes`, and `Segment::follows_mate`. Both need `whole_records`.
  bool keeps_bytes = false;
  bool finds_pairs = false;
};

class Reader {
 public:
  /// A batch of more bytes than this holds a whole chromosome, or the like.
  static constexpr std::size_t large_batch = std::size_t{8} << 20;

  Reader(io::Input& input, const ReaderOptions& options)
      : input_(input), options_(options), parser_(input.name(), options.naming) {
    chunk_.reserve(options.chunk_size);
  }

  /// Fills `batch` with about a chunk of the file, and returns false at the end. With whole records, a
  /// `count` other than 0 asks for that many, and `before_large` is called each time that a large batch is to
  /// grow. Throws `os::FileError` once all that comes before the fault has been given.
  bool next(RecordBatch& batch, std::size_t count, const std::function<void()>& before_large) {
    batch.clear();
    try {
      if (!finished_) fill(batch, count, before_large);
    } catch (const os::FileError&) {
      failure_ = std::current_exception();
      finished_ = true;
      // A record with a fault is not whole, but a fault in the next header leaves it whole.
      if (in_record_ && (!options_.whole_records || parser_.record_offset() != open_offset_))
        close_record(batch, options_.whole_records && options_.circular);
      cut_bytes(batch);
    }
    if (batch.segments.empty()) throw_if_failed();
    batch.molecule = sample_.molecule();
    batch.may_have_gaps = parser_.has_gaps();
    return !batch.segments.empty();
  }

  /// Throws the fault that cut the last batch short, if one did.
  void throw_if_failed() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  // Offsets in a batch have 32 bits, and a batch may hold a second record as the mate of the first.
  static constexpr std::size_t max_record_letters = 3'000'000'000;
  static constexpr std::size_t max_batch_letters = 4'000'000'000;

  void fill(RecordBatch& batch, std::size_t count, const std::function<void()>& before_large) {
    batch.bytes.append(carried_bytes_);
    if (in_record_) open_segment(batch);
    batch.letters.append(carried_letters_);
    bool has_read = false;
    const auto is_full = [&] {
      if (count != 0) return batch.segments.size() == count;
      // A batch ends a record, or has at least as many new letters as repeated ones, so the whole is linear.
      return has_read && !sample_.wants_more(batch.letters.size(), input_.file().live()) &&
             (!batch.segments.empty() ||
              (in_record_ && open_letters(batch).size() >= 2 * options_.longest_motif));
    };
    for (;;) {
      const std::size_t before = batch.letters.size();
      const Parser::Event event = parser_.next(batch.letters);
      if (!sample_.is_complete())
        sample_.add(batch.letters.view().substr(before), event == Parser::Event::end);
      if (event == Parser::Event::begin) {
        begin_record(batch);
        if (options_.whole_records && !batch.segments.empty() && !segment_.follows_mate && is_full())
          return cut_bytes(batch);
        open_segment(batch);
      } else if (event == Parser::Event::end) {
        if (!options_.whole_records) close_record(batch, options_.circular);
      } else if (ended_) {
        break;
      } else if (!options_.whole_records && is_full()) {
        return split_record(batch);
      } else {
        if (options_.whole_records && batch.letters.size() + batch.bytes.size() > large_batch) before_large();
        read_chunk(batch);
        has_read = true;
      }
    }
    finished_ = true;
    if (in_record_) close_record(batch, options_.circular);
    batch.byte_bounds.push_back(batch.bytes.size());
  }

  void read_chunk(RecordBatch& batch) {
    if ((in_record_ && open_letters(batch).size() > max_record_letters) ||
        batch.letters.size() > max_batch_letters) {
      throw os::FileError(
          input_.name(),
          cli::format(
              "the record {} is longer than {} letters, the limit with --records, --counts, --best and -R",
              in_quotes(parser_.name()), cli::grouped(max_record_letters)));
    }
    copy_bytes(batch, chunk_offset_ + chunk_.size());
    chunk_offset_ += chunk_.size();
    chunk_.clear();
    chunk_.resize(input_.read({chunk_.data(), options_.chunk_size}));
    ended_ = chunk_.size() == 0;
    parser_.feed(chunk_.view());
  }

  // Takes note of the header that the parser has just read. The record may belong to the next batch.
  void begin_record(RecordBatch& batch) {
    if (in_record_) {
      close_record(batch, options_.circular);
      segment_.follows_mate =
          options_.finds_pairs && interleaving_.add(batch, parser_.name(), parser_.is_fastq());
    }
    in_record_ = true;
    open_offset_ = parser_.record_offset();
    ++segment_.record;
    segment_.position = 0;
  }

  void open_segment(RecordBatch& batch) {
    segment_.begin = size_of(batch.letters);
    segment_.name_begin = size_of(batch.names);
    batch.names.append(parser_.name());
    segment_.name_end = size_of(batch.names);
    if (options_.keeps_bytes) batch.byte_bounds.push_back(open_offset_ - batch_offset_);
  }

  [[nodiscard]] std::string_view open_letters(const RecordBatch& batch) const {
    return batch.letters.view().substr(segment_.begin);
  }

  void close_record(RecordBatch& batch, bool circular) {
    in_record_ = false;
    if (!options_.whole_records && open_letters(batch).empty())
      return batch.names.resize(segment_.name_begin);
    segment_.limit = size_of(batch.letters);
    if (circular) {
      if (segment_.position == 0) first_letters_ = open_letters(batch).substr(0, options_.longest_motif - 1);
      batch.letters.append(first_letters_);
    }
    segment_.end = size_of(batch.letters);
    batch.segments.push_back(segment_);
  }

  // Leaves to the next batch the open record's positions at which the longest motif does not fit yet.
  void split_record(RecordBatch& batch) {
    const std::string_view letters = in_record_ ? open_letters(batch) : "";
    const std::size_t positions = letters.size() - std::min(letters.size(), options_.longest_motif - 1);
    carried_letters_ = letters.substr(positions);
    if (positions == 0) return;
    if (segment_.position == 0) first_letters_ = letters.substr(0, options_.longest_motif - 1);
    segment_.limit = segment_.begin + static_cast<std::uint32_t>(positions);
    segment_.end = size_of(batch.letters);
    batch.segments.push_back(segment_);
    segment_.position += positions;
  }

  // Makes the batch's bytes reach the file's offset `end`, which lies in the chunk or before it.
  void copy_bytes(RecordBatch& batch, std::uint64_t end) {
    const std::uint64_t copied = batch_offset_ + batch.bytes.size();
    if (options_.keeps_bytes && copied < end)
      batch.bytes.append(chunk_.view().substr(copied - chunk_offset_, end - copied));
  }

  // Ends the batch's bytes before the parser's latest record.
  void cut_bytes(RecordBatch& batch) {
    if (!options_.keeps_bytes) return;
    const std::uint64_t end = parser_.record_offset();
    copy_bytes(batch, end);
    carried_bytes_ = batch.bytes.view().substr(end - batch_offset_);
    batch.byte_bounds.push_back(end - batch_offset_);
    batch_offset_ = end;
  }

  io::Input& input_;
  ReaderOptions options_;
  Parser parser_;
  MoleculeSample sample_;
  Interleaving interleaving_;
  Buffer chunk_;
  bool ended_ = false;     // The parser has been fed the end of the file.
  bool finished_ = false;  // There is no further batch.
  std::exception_ptr failure_;

  // The open record is the one whose header has been read, and which is not yet closed.
  bool in_record_ = false;
  Segment segment_;
  std::string first_letters_;    // to close the circle with
  std::string carried_letters_;  // between two batches, its letters from `segment_.position` on
  std::string carried_bytes_;    // between two batches, the part of its header that lies before the chunk

  // The chunk, the batch's bytes and the open record begin at these offsets in the file.
  std::uint64_t chunk_offset_ = 0;
  std::uint64_t batch_offset_ = 0;
  std::uint64_t open_offset_ = 0;
};

}  // namespace dowse::seq
