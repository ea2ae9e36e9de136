// Cuts a file's records into batches that can be searched on their own. Many short records share a batch.
// A long one is spread over several, each of which repeats the last letters of the one before.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>

#include "containers/buffer.hpp"
#include "io/input.hpp"
#include "tools/seq/input/batch.hpp"
#include "tools/seq/input/molecule_sample.hpp"

namespace dowse::seq {

class Reader {
 public:
  Reader(io::Input& input, const ReaderOptions& options);

  /// Fills `batch`; false at the end. Throws `os::FileError` once all letters before the fault have been
  /// given.
  bool next(Batch& batch);

 private:
  void read_block(Batch& batch);
  void open_segment(Batch& batch);
  void close_record(Batch& batch, bool wrap);
  void suspend_record(Batch& batch);
  [[nodiscard]] std::string_view open_letters(const Batch& batch) const;
  [[nodiscard]] bool worth_searching(const Batch& batch) const;

  io::Input& input_;
  ReaderOptions options_;
  Parser parser_;
  MoleculeSample sample_;
  Buffer block_;
  bool ended_ = false;
  std::exception_ptr failure_;

  bool in_record_ = false;
  Segment segment_;      // the open record's
  std::string carried_;  // its letters from `segment_.position` on, between two batches
  std::string head_;     // its first letters, to close the circle with
};

}  // namespace dowse::seq
