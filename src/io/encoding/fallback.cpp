#include "io/encoding/fallback.hpp"

#include <algorithm>

#include "io/input.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

constexpr std::size_t check_read_size = std::size_t{128} << 10;
constexpr std::size_t max_lookahead = std::size_t{1} << 20;

// A file from its origin once more, without moving its descriptor.
class Rereading final : public Source {
 public:
  // With `shortens_holes`, a hole of a sparse file gives a few NUL bytes in place of all.
  Rereading(const os::File& file, bool shortens_holes)
      : file_(file), hole_(shortens_holes ? file.hole_from(0) : std::nullopt) {}

  std::size_t read(std::span<char> into) override {
    while (hole_ && offset_ > hole_->begin) {
      offset_ = std::max(offset_, hole_->end);
      hole_ = file_.hole_from(offset_);
    }
    const std::size_t count = file_.read_at(file_.origin() + offset_, into);
    offset_ += count;
    return count;
  }

 private:
  const os::File& file_;
  std::optional<os::Hole> hole_;
  std::uint64_t offset_ = 0;
};

// Reads to the end, or to the first bytes that are not UTF-8. `copy` gets all that was read.
bool reads_as_utf8(Source& source, SpillBuffer* copy) {
  Utf8Check check;
  Buffer block;
  block.resize(check_read_size);
  while (check.possible()) {
    const std::string_view bytes = block.view().substr(0, source.read({block.data(), block.size()}));
    if (bytes.empty()) break;
    check.feed(bytes);
    if (copy != nullptr) copy->append(bytes);
  }
  return check.is_utf8();
}

}  // namespace

// A damaged file is judged by the text before the damage, which is reported when it is read in earnest.
bool is_utf8_throughout(const os::File& file, bool compressed) {
  Rereading bytes(file, !compressed);
  try {
    Input again(bytes, file.name(), {.decompress = compressed, .decode = false});
    SourceOf text(again);
    return reads_as_utf8(text, nullptr);
  } catch (const os::FileError&) {
    return true;
  }
}

CheckedSource::CheckedSource(Source& source) : source_(source), is_utf8_(reads_as_utf8(source, &held_)) {}

std::size_t CheckedSource::read(std::span<char> into) {
  if (given_ == held_.end()) return is_utf8_ ? 0 : source_.read(into);
  const std::uint64_t end =
      std::min<std::uint64_t>(held_.end(), given_ + std::min(into.size(), max_lookahead));
  const std::size_t count = held_.read(given_, end).copy(into.data(), into.size());
  given_ = end;
  return count;
}

std::size_t LegacyLines::read(std::span<char> into) {
  const std::size_t count = bytes_.read(into);
  std::string_view rest(into.data(), count);
  for (std::size_t end = 0; (end = rest.find('\n')) != std::string_view::npos; rest.remove_prefix(end + 1)) {
    line_.feed(rest.substr(0, end));
    end_line();
  }
  line_.feed(rest);
  if (count == 0) end_line();
  return count;
}

void LegacyLines::end_line() {
  if (line_.is_wide_utf8()) {
    throw os::FileError(name_, "it has lines in two encodings: line " + std::to_string(line_number_) +
                                   " is UTF-8, and others are not; convert it to one");
  }
  line_ = {};
  ++line_number_;
}

std::size_t LateTranscoder::read(std::span<char> into) {
  if (!decided_) {
    if (bytes_.pending().empty() && !bytes_.fill(check_read_size)) return 0;
    const std::size_t ascii = detail::ascii_prefix(bytes_.pending().substr(0, into.size()));
    if (ascii > 0) return bytes_.read(into.first(ascii));
    decide();
  }
  return transcoder_ ? transcoder_->read(into) : bytes_.read(into);
}

void LateTranscoder::decide() {
  Utf8Check check;
  bool has_line = false;
  bool ended = false;
  for (std::size_t checked = 0; !ended; ended = !bytes_.fill(check_read_size)) {
    const std::string_view more = bytes_.pending().substr(checked, max_lookahead - checked);
    check.feed(more);
    checked += more.size();
    has_line = has_line || more.find('\n') != std::string_view::npos;
    if (!check.possible() || checked == max_lookahead || (has_line && !ready_())) break;
  }
  decided_ = true;
  if (!(ended ? check.is_utf8() : check.possible()))
    transcoder_.emplace(bytes_, encoding_, false, "", 0, watch_);
}

}  // namespace dowse::io
