#include "io/parallel/file_cutter.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace dowse::io {
namespace {

// Read past a block's end in the hope that its last line ends there: a second read costs more than this.
constexpr std::size_t slack = 1024;
// Reads begin a whole number of cache lines before their block, which keeps the kernel's copy aligned.
constexpr std::size_t cache_line = 64;
constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

// A stretch of the text that grows at its end, unless all that will be needed lies `in_place`.
class Stretch {
 public:
  Stretch(const Input& input, std::uint64_t begin, std::string_view in_place, Buffer& buffer)
      : input_(input), begin_(in_place.empty() ? begin : 0), bytes_(in_place), buffer_(buffer) {
    buffer_.clear();
  }

  [[nodiscard]] std::uint64_t end() const { return begin_ + bytes_.size(); }
  [[nodiscard]] bool ends_text() const { return ends_text_; }

  void extend_to(std::uint64_t offset) {
    if (ends_text_ || offset <= end()) return;
    const std::size_t wanted = offset - end();
    buffer_.reserve(buffer_.size() + wanted);
    const std::size_t count = input_.read_at(end(), {buffer_.data() + buffer_.size(), wanted});
    buffer_.resize(buffer_.size() + count);
    bytes_ = buffer_.view();
    ends_text_ = count < wanted;
  }

  // As much of [from, to) as has been read.
  [[nodiscard]] std::string_view view(std::uint64_t from, std::uint64_t to) const {
    return bytes_.substr(std::min(from, end()) - begin_, to - from);
  }

  // The first line start in [from, last], reading on as needed. The text's end counts as one.
  std::optional<std::uint64_t> line_start(std::uint64_t from, std::uint64_t last, char line_end) {
    constexpr std::size_t longest_step = std::size_t{1} << 20;
    std::size_t step = slack;
    for (std::uint64_t at = from - 1;; step = std::min(4 * step, longest_step)) {
      const std::size_t found = view(at, last).find(line_end);
      if (found != std::string_view::npos) return at + found + 1;
      if (end() >= last) return std::nullopt;
      if (ends_text_) return end();
      at = std::max(at, end());
      extend_to(at + step);
    }
  }

 private:
  const Input& input_;
  std::uint64_t begin_;
  std::string_view bytes_;
  Buffer& buffer_;
  bool ends_text_ = false;
};

}  // namespace

FileCutter::FileCutter(const Input& input, const ChunkOptions& options, Buffer& scratch)
    : input_(input),
      options_(options),
      begin_(std::max(options.begin, input.text_begin())),
      end_(options.end) {
  if (options.cut != Cut::anywhere) {
    begin_ = next_line_start(begin_, scratch);
    end_ = next_line_start(end_, scratch);
  }
  // No file is longer than this, and sums of offsets and sizes stay far from overflow.
  constexpr std::uint64_t max_offset = std::numeric_limits<std::int64_t>::max();
  begin_ = std::min(begin_, max_offset);
  end_ = std::clamp(end_, begin_, max_offset);
  if (options.skips_holes && options.cut != Cut::lines) hole_ = input.file().hole_from(begin_);
}

std::uint64_t FileCutter::past_hole(std::uint64_t block) {
  // A block's chunk may reach to the end of the next block, and its window beyond.
  const std::uint64_t reach = 2 * options_.size + options_.margin_after;
  while (hole_ && hole_->end < block + reach) hole_ = input_.file().hole_from(hole_->end);
  if (!hole_ || block <= hole_->begin + options_.margin_before) return block;
  return block + ((hole_->end - reach - block) / options_.size + 1) * options_.size;
}

std::uint64_t FileCutter::next_line_start(std::uint64_t offset, Buffer& scratch) const {
  if (offset <= input_.text_begin() || offset == unlimited) return offset;
  scratch.resize(options_.size);
  for (std::uint64_t at = offset - 1;; at += scratch.size()) {
    // No line ends in a hole, unless NUL does that.
    const auto hole = options_.line_end != '\0' ? input_.file().hole_from(at) : std::nullopt;
    if (hole && hole->begin == at) at = hole->end;
    const std::size_t count = input_.read_at(at, {scratch.data(), scratch.size()});
    const std::size_t found = scratch.view().substr(0, count).find(options_.line_end);
    if (found != std::string_view::npos) return at + found + 1;
    if (count < scratch.size()) return std::max(offset, at + count);
  }
}

bool FileCutter::read(std::uint64_t block, std::string_view in_place, Buffer& buffer, Chunk& chunk) const {
  const std::uint64_t block_end = std::min(block + options_.size, end_);
  const bool by_lines = options_.cut != Cut::anywhere;
  const auto back = [this](std::uint64_t from, std::uint64_t count) {
    return from - std::min(count, from - input_.text_begin());
  };
  chunk = {.text = {}, .offset = block, .window = {}};
  if (block >= end_) return true;
  chunk.in_place = options_.cut != Cut::lines &&
                   block_end + options_.size + options_.margin_after + slack < in_place.size();
  if (chunk.in_place) input_.note_consumed(block_end);
  Stretch stretch(input_, back(block, (options_.margin_before / cache_line + 1) * cache_line),
                  chunk.in_place ? in_place : "", buffer);
  stretch.extend_to(block_end + (by_lines ? slack : options_.margin_after));

  std::uint64_t begin = block;
  std::uint64_t end = block_end;
  if (by_lines && block > begin_) {
    const auto start = stretch.line_start(block, block + options_.size, options_.line_end);
    chunk.continued = !start && options_.cut == Cut::short_lines;
    begin = start.value_or(chunk.continued ? block : block_end);
  }
  if (begin >= block_end) {
    end = begin;  // No line starts here: the chunk before has it all.
  } else if (by_lines && block_end < end_) {
    const std::uint64_t last = block_end + (options_.cut == Cut::lines ? max_whole_line : options_.size);
    const auto start = stretch.line_start(block_end, last, options_.line_end);
    if (!start && options_.cut == Cut::lines) refuse_long_line(input_);
    chunk.continues = !start;
    end = start.value_or(block_end);
  }

  const std::size_t before = !by_lines || chunk.continued ? options_.margin_before : 0;
  const std::size_t after = !by_lines || chunk.continues ? options_.margin_after : 0;
  stretch.extend_to(end + after);
  end = std::min(end, stretch.end());
  begin = std::min(begin, end);
  chunk.offset = begin;
  chunk.text = stretch.view(begin, end);
  if (begin < end) chunk.window = stretch.view(back(begin, before), end + after);
  return end >= end_ || (stretch.ends_text() && end == stretch.end());
}

}  // namespace dowse::io
