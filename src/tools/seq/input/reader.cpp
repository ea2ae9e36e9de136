#include "tools/seq/input/reader.hpp"

#include <algorithm>

namespace dowse::seq {

Reader::Reader(io::Input& input, const ReaderOptions& options)
    : input_(input), options_(options), parser_(input.name(), options.naming), sample_(input.file().live()) {
  block_.reserve(options.block);
}

bool Reader::next(Batch& batch) {
  batch.clear();
  if (in_record_) {
    open_segment(batch);
    batch.letters.append(carried_);
  }
  try {
    while (!ended_ && !worth_searching(batch)) read_block(batch);
  } catch (const os::FileError&) {
    failure_ = std::current_exception();
    ended_ = true;
    if (in_record_) close_record(batch, false);
  }
  if (in_record_) suspend_record(batch);
  if (batch.segments.empty() && failure_) std::rethrow_exception(failure_);
  batch.molecule = sample_.molecule();
  batch.may_have_gaps = parser_.has_gaps();
  return !batch.segments.empty();
}

void Reader::read_block(Batch& batch) {
  const std::size_t size = input_.read({block_.data(), options_.block});
  ended_ = size == 0;
  parser_.feed({block_.data(), size});
  for (auto event = sample_.parse(parser_, batch.letters); event != Parser::Event::need_input;
       event = sample_.parse(parser_, batch.letters)) {
    if (event == Parser::Event::end) {
      close_record(batch, options_.circular);
    } else {
      in_record_ = true;
      ++segment_.record;
      segment_.position = 0;
      open_segment(batch);
    }
  }
}

void Reader::open_segment(Batch& batch) {
  segment_.begin = size_of(batch.letters);
  segment_.name_begin = size_of(batch.names);
  batch.names.append(parser_.name());
  segment_.name_end = size_of(batch.names);
}

void Reader::close_record(Batch& batch, bool wrap) {
  const std::string_view letters = open_letters(batch);
  in_record_ = false;
  if (letters.empty()) return batch.names.resize(segment_.name_begin);
  segment_.limit = size_of(batch.letters);
  if (wrap) {
    if (segment_.position == 0) head_ = letters.substr(0, options_.longest_motif - 1);
    batch.letters.append(head_);
  }
  segment_.end = size_of(batch.letters);
  batch.segments.push_back(segment_);
}

// Leaves to the next batch the positions at which the longest motif does not fit yet.
void Reader::suspend_record(Batch& batch) {
  const std::string_view letters = open_letters(batch);
  const std::size_t settled = letters.size() - std::min(letters.size(), options_.longest_motif - 1);
  carried_ = letters.substr(settled);
  if (settled == 0) return;
  if (segment_.position == 0) head_ = letters.substr(0, options_.longest_motif - 1);
  segment_.limit = segment_.begin + static_cast<std::uint32_t>(settled);
  segment_.end = size_of(batch.letters);
  batch.segments.push_back(segment_);
  segment_.position += settled;
}

std::string_view Reader::open_letters(const Batch& batch) const {
  return in_record_ ? batch.letters.view().substr(segment_.begin) : std::string_view();
}

// A batch has at least as many new letters as repeated ones, or ends a record, so the whole is linear.
bool Reader::worth_searching(const Batch& batch) const {
  const std::size_t open = open_letters(batch).size();
  return !sample_.wants_more(batch.letters.size()) &&
         (!batch.segments.empty() || open >= 2 * options_.longest_motif);
}

}  // namespace dowse::seq
