// Cuts a file into batches of whole records, for results that depend on all of a record.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <string>

#include "io/input.hpp"
#include "tools/seq/input/batch.hpp"
#include "tools/seq/input/mates.hpp"
#include "tools/seq/input/molecule_sample.hpp"

namespace dowse::seq {

class RecordReader {
 public:
  static constexpr std::size_t max_record_letters = 3'000'000'000;
  /// A batch of more bytes than this holds a chromosome, or the like.
  static constexpr std::size_t large_batch = std::size_t{8} << 20;

  RecordReader(io::Input& input, const ReaderOptions& options);

  /// Fills `batch` with about a block of records, or with `count` if that is not 0 and there are so many;
  /// false at the end. It calls `before_large` each time that a large batch is to grow. Throws
  /// `os::FileError` once all records before the fault have been given.
  bool next(Batch& batch, std::size_t count, const std::function<void()>& before_large);

  /// Throws the fault that cut the last batch short, if one did.
  void check() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr std::size_t max_batch_letters = 4'000'000'000;  // Its positions have 32 bits.

  void fill(Batch& batch, std::size_t count, const std::function<void()>& before_large);
  void read_block(Batch& batch);
  void open_record(Batch& batch);
  void close_record(Batch& batch);
  void copy_bytes(Batch& batch, std::uint64_t end);
  void cut_bytes(Batch& batch);

  io::Input& input_;
  ReaderOptions options_;
  Parser parser_;
  MoleculeSample sample_;
  Interleaving interleaving_;
  Buffer block_;
  bool ended_ = false;
  bool finished_ = false;
  std::exception_ptr failure_;

  bool in_record_ = false;  // Between batches, one is open whose header has been read, and nothing more.
  Segment segment_;
  std::string header_;  // the part of that header which lies before `block_`
  // Offsets in the file.
  std::uint64_t block_offset_ = 0;
  std::uint64_t batch_offset_ = 0;
  std::uint64_t open_offset_ = 0;
};

}  // namespace dowse::seq
