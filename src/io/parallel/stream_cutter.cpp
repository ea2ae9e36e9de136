#include "io/parallel/stream_cutter.hpp"

#include <algorithm>
#include <cstring>
#include "os/memory.hpp"

namespace dowse::io {

StreamCutter::StreamCutter(Input& input, const ChunkOptions& options, Buffer& carry)
    : input_(input), options_(options), carry_(carry), offset_(input.text_begin()) {
  carry_.clear();
}

bool StreamCutter::next(Buffer& buffer, Chunk& chunk) {
  const bool by_lines = options_.cut != Cut::anywhere;
  while (!done_ && (offset_ < options_.end || (inside_line_ && in_range_))) {
    buffer.clear();
    buffer.append(carry_.view());
    chunk.continued = inside_line_;
    const std::size_t size = fill(buffer, inside_line_);
    if (size == 0) {
      if (failure_) std::rethrow_exception(failure_);
      break;
    }
    chunk.continues = inside_line_;
    chunk.text = buffer.view().substr(lead_, size);
    chunk.ahead = buffer.view().substr(lead_ + size);
    chunk.last = input_ended_;
    chunk.offset = offset_;
    offset_ += size;

    const std::size_t cut = lead_ + size;
    lead_ = !by_lines || inside_line_ ? std::min(cut, options_.margin_before) : 0;
    carry_.clear();
    carry_.append(buffer.view().substr(cut - lead_));

    clip(chunk);
    if (chunk.text.empty()) continue;
    const std::size_t at = chunk.text.data() - buffer.data();
    const std::size_t before = !by_lines || chunk.continued ? std::min(at, options_.margin_before) : 0;
    const std::size_t after = !by_lines || chunk.continues ? options_.margin_after : 0;
    chunk.window = buffer.view().substr(at - before, before + chunk.text.size() + after);
    return true;
  }
  return false;
}

// Reads until a chunk can be cut off, and returns its size: 0 at the end.
std::size_t StreamCutter::fill(Buffer& buffer, bool& inside_line) {
  inside_line = false;
  for (;;) {
    const std::size_t seen = buffer.size();
    read_more(buffer);
    const std::size_t own = buffer.size() - lead_;
    if (input_ended_) return own;
    if (options_.cut == Cut::anywhere) {
      // Wide margins are copied and searched again with each chunk, so a small one is cut only to avoid a
      // wait.
      if (own > options_.margin_after &&
          (own > 2 * options_.margin_after + options_.margin_before || !input_.file().ready())) {
        return own - options_.margin_after;
      }
    } else if (const std::size_t last = os::find_last_byte(buffer.view().substr(seen), options_.line_end);
               last != std::string_view::npos) {
      return seen + last + 1 - lead_;
    } else if (options_.cut == Cut::lines && own > max_whole_line) {
      refuse_long_line(input_);
    } else if (options_.cut == Cut::short_lines && own > options_.size + options_.margin_after) {
      // At least one byte is held back, so that a line which is said to continue does.
      inside_line = true;
      return own - std::max<std::size_t>(options_.margin_after, 1);
    }
  }
}

// A file is read up to the next multiple of the chunk size, so the cuts do not depend on how it was saved.
void StreamCutter::read_more(Buffer& buffer) {
  const bool live = input_.file().live();
  const std::uint64_t read_so_far = offset_ + buffer.size() - lead_;
  const std::size_t goal = buffer.size() + options_.size - (live ? 0 : read_so_far % options_.size);
  buffer.reserve(goal);
  while (!input_ended_ && buffer.size() < goal) {
    std::size_t count = 0;
    try {
      count = input_.read({buffer.data() + buffer.size(), goal - buffer.size()});
    } catch (const os::FileError&) {
      failure_ = std::current_exception();
    }
    buffer.resize(buffer.size() + count);
    input_ended_ = count == 0;
    if (live) break;
  }
}

// Narrows the chunk to the range of the options.
void StreamCutter::clip(Chunk& chunk) {
  // The first place in the chunk, at or after `offset`, where a range may begin or end.
  const auto edge = [&](std::uint64_t offset) -> std::size_t {
    const std::size_t at = std::clamp(offset, chunk.offset, offset_) - chunk.offset;
    if (options_.cut == Cut::anywhere || at == chunk.text.size() || (at == 0 && !chunk.continued)) return at;
    const std::size_t found = chunk.text.find(options_.line_end, at == 0 ? 0 : at - 1);
    return found == std::string_view::npos ? chunk.text.size() : found + 1;
  };
  const std::size_t begin = in_range_ ? 0 : edge(options_.begin);
  const std::size_t end = std::max(begin, edge(options_.end));
  in_range_ = begin < chunk.text.size();
  done_ = end < chunk.text.size();
  if (begin > 0) chunk.continued = false;
  if (done_) chunk.continues = false;
  chunk.text = chunk.text.substr(begin, end - begin);
  chunk.offset += begin;
}

}  // namespace dowse::io
