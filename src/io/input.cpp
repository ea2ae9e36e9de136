#include "io/input.hpp"

#include <limits>

#include "io/encoding.hpp"

namespace dowse::io {

namespace {

// What GNU grep reads at least before it calls a file text.
constexpr std::size_t head_size = std::size_t{32} << 10;

// Nearly all files of a source tree are smaller. They take one read, and are searched where it put them.
constexpr std::size_t one_read_size = std::size_t{120} << 10;

// A pipe holds 64 KB unless asked for more. With more, the writer and we are woken less often.
constexpr std::size_t default_pipe_size = std::size_t{64} << 10;
constexpr int busy_pipe_size = 1 << 20;

// A download that a server compresses again is common. Each further layer would multiply what a small file
// can expand to.
constexpr int max_compression_layers = 2;

// Reads until `judge(head, ended)` has an answer.
template <class Judge>
auto sniff(Lookahead& bytes, Judge judge) {
  for (bool ended = false;; ended = !bytes.fill(head_size)) {
    if (const auto answer = judge(bytes.pending(), ended)) return *answer;
  }
}

}  // namespace

Input::Input(os::File file, const InputOptions& options) : file_(std::move(file)), consumed_(file_.origin()) {
  stages_.emplace_front([this](std::span<char> into) { return read_file(into); });
  if (file_.size() >= head_size && file_.size() < one_read_size) text().fill(file_.size() + 1);
  detect_format(options);
}

Input::Input(Source& source, std::string name, const InputOptions& options)
    : file_(os::File::placeholder(std::move(name))) {
  stages_.emplace_front([&source](std::span<char> into) { return source.read(into); });
  detect_format(options);
}

std::size_t Input::read_file(std::span<char> into) {
  if (before_waiting_ && !file_.ready()) before_waiting_();
  const std::size_t count = file_.read(into);
  consumed_.fetch_add(count, std::memory_order_relaxed);
  if (!pipe_is_widened_ && count >= default_pipe_size / 2 && file_.status().type == os::FileType::fifo) {
    os::widen_pipe(file_.fd(), busy_pipe_size);
    pipe_is_widened_ = true;
  }
  return count;
}

void Input::detect_format(const InputOptions& options) {
  if (options.decompress) decompress(options);
  update_head();
  if (!options.decode && !options.archives && !options.finds_container) return;
  if (!options.decompress)
    format_.left_compressed = sniff_compression(head_, head_.empty()).value_or(Compression::none);
  if (format_.left_compressed != Compression::none) return;
  // UTF-16 has NUL bytes, but with a mark it is known to be text.
  if ((options.archives || options.finds_container) && sniff(text(), find_byte_order_mark).bytes.empty()) {
    peek(options.archives && !file_.live() ? head_size : 1);
    const std::uint64_t consumed_before = consumed();
    format_.container = find_container(*this, options.archives);
    if (seekable_) consumed_ = consumed_before;  // A look at the file's end is no progress.
    if (options.archives && format_.container) format_.packing = format_.container->packing;
  }
  // A strict decoder would blame the encoding for an archive's header, before the caller can name the cause.
  const bool stays_bytes = format_.packing != Packing::none || (options.strict && format_.is_packed());
  if (options.decode && !stays_bytes) decode(options);
  update_head();
}

void Input::update_head() {
  peek(1);
  seekable_ = std::next(stages_.begin()) == stages_.end() && !file_.live() && file_.size() > 0;
}

std::string_view Input::peek(std::size_t size) {
  while (text().pending().size() < size && text().fill(head_size)) continue;
  return head_ = text().pending();
}

void Input::decompress(const InputOptions& options) {
  format_.left_compressed = sniff(text(), sniff_compression);
  for (int layer = 0; layer < max_compression_layers && format_.left_compressed != Compression::none;
       ++layer) {
    const std::shared_ptr<Source> decompressor = make_decompressor(text(), format_.left_compressed, name());
    stages_.emplace_front([decompressor, on_decompressed = options.on_decompressed](std::span<char> into) {
      const std::size_t count = decompressor->read(into);
      if (on_decompressed) on_decompressed(count);
      return count;
    });
    format_.is_decompressed = true;
    format_.left_compressed = sniff(text(), sniff_compression);
  }
}

void Input::decode(const InputOptions& options) {
  const ByteOrderMark mark = sniff(text(), find_byte_order_mark);
  text().take(mark.bytes.size());
  format_.bom = mark.bytes;
  const std::string encoding = mark.bytes.empty() ? options.named_encoding() : std::string(mark.encoding);
  if (encoding.empty() || names_utf8(encoding)) {
    text_begin_ = mark.bytes.size();
    return;
  }
  const bool by_line = mark.bytes.empty() && options.encoding.empty();
  const Decoding rule = by_line ? Decoding::fallback : options.strict ? Decoding::exact : Decoding::lenient;
  if (!by_line) format_.encoding = encoding;
  const std::shared_ptr<Source> decoder = make_decoder(text(), encoding, rule, name(), mark.bytes.size());
  stages_.emplace_front([decoder](std::span<char> into) { return decoder->read(into); });
}

std::size_t Input::read(std::span<char> into) {
  if (into.empty()) return 0;
  const bool from_head = !text().pending().empty();
  std::size_t count = text().read(into);
  if (from_head && seekable_ && count < into.size()) count += text().read(into.subspan(count));
  return count;
}

Buffer Input::read_all(const std::function<void(std::uint64_t)>& check) {
  constexpr std::size_t max_unchecked = std::size_t{1} << 20;
  if (seekable_ && file_.size() > file_.origin()) check(file_.size() - file_.origin());
  Buffer text;
  // One byte to spare lets a read see the end without the buffer growing.
  text.reserve((seekable_ ? file_.size() : head_.size()) + 1);
  for (;;) {
    text.reserve(text.size() + 1);
    const std::size_t count =
        read({text.data() + text.size(), std::min(max_unchecked, text.capacity() - text.size())});
    if (count == 0) return text;
    text.resize(text.size() + count);
    check(text.size());
  }
}

std::size_t Input::read_at(std::uint64_t offset, std::span<char> into) const {
  const std::uint64_t last_offset = std::numeric_limits<std::int64_t>::max() - into.size() - file_.origin();
  if (offset > last_offset) return 0;
  const std::size_t count = file_.read_at(file_.origin() + offset, into);
  if (count > 0) note_consumed(offset + count);
  return count;
}

}  // namespace dowse::io
