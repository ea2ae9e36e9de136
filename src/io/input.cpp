#include "io/input.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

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

// Reads until `judge(head, ended)` has an answer.
template <class Judge>
auto sniff(Lookahead& bytes, Judge judge) {
  for (bool ended = false;; ended = !bytes.fill(head_size)) {
    if (const auto answer = judge(bytes.pending(), ended)) return *answer;
  }
}

}  // namespace

// The first stage of an input: the file's bytes as they are stored.
class FileSource final : public Source {
 public:
  FileSource(os::File& file, std::atomic<std::uint64_t>& consumed) : file_(file), consumed_(consumed) {}

  std::size_t read(std::span<char> into) override {
    if (before_waiting && !file_.ready()) before_waiting();
    const std::size_t count = file_.read(into);
    consumed_.fetch_add(count, std::memory_order_relaxed);
    if (!widened_ && count >= default_pipe_size / 2 && file_.status().type == os::FileType::fifo) {
      os::widen_pipe(file_.fd(), busy_pipe_size);
      widened_ = true;
    }
    return count;
  }

  std::function<void()> before_waiting;

 private:
  os::File& file_;
  std::atomic<std::uint64_t>& consumed_;
  bool widened_ = false;
};

struct Input::Stages {
  Stages(os::File& from, std::atomic<std::uint64_t>& consumed, Source* other = nullptr)
      : file(from, consumed), stored(other != nullptr ? *other : file) {}

  FileSource file;
  Lookahead stored;
  // One compression that is undone.
  struct Layer final : Source {
    Layer(Lookahead& from, Compression compression, const std::string& name, const InputOptions& options)
        : decompressor(make_decompressor(from, compression, name)),
          on_decompressed(options.on_decompressed) {}

    std::size_t read(std::span<char> into) override {
      const std::size_t count = decompressor->read(into);
      if (on_decompressed) on_decompressed(count);
      return count;
    }

    std::unique_ptr<Source> decompressor;
    std::function<void(std::size_t)> on_decompressed;
    Lookahead content{*this};
  };
  // A download that a server compresses again is common. Each further layer would multiply what a small file
  // can expand to.
  std::array<std::optional<Layer>, 2> layers;
  std::optional<TextDecoder> decoder;
  std::optional<Lookahead> decoded;
  Lookahead* text = &stored;
  std::string_view head;

  [[nodiscard]] bool plain() const { return text == &stored; }
};

Input::Input(os::File file, const InputOptions& options)
    : file_(std::move(file)), consumed_(file_.origin()), stages_(std::make_unique<Stages>(file_, consumed_)) {
  if (file_.size() >= head_size && file_.size() < one_read_size) stages_->stored.fill(file_.size() + 1);
  detect_format(options);
}

Input::Input(Source& source, std::string name, const InputOptions& options)
    : file_(os::File::placeholder(std::move(name))),
      stages_(std::make_unique<Stages>(file_, consumed_, &source)) {
  detect_format(options);
}

void Input::detect_format(const InputOptions& options) {
  Stages& stages = *stages_;
  if (options.decompress) {
    decompress(options);
  } else {
    const bool ended = stages.stored.pending().empty() && !stages.stored.fill(head_size);
    format_.compression = sniff_compression(stages.stored.pending(), ended).value_or(Compression::none);
    format_.left_compressed = format_.compression;
  }

  update_head();
  if (format_.left_compressed != Compression::none || !(options.decode || options.archives)) return;
  // UTF-16 has NUL bytes, but with a mark it is known to be text.
  if ((options.archives || options.finds_container) &&
      sniff(*stages.text, find_byte_order_mark).bytes.empty()) {
    peek(options.archives && !file_.live() ? head_size : 1);
    const std::uint64_t consumed_before = consumed();
    format_.container = find_container(*this, options.archives);
    if (seekable_) consumed_ = consumed_before;  // A look at the file's end is no progress.
    if (options.archives && format_.container) format_.packing = format_.container->packing;
  }
  if (options.decode && format_.packing == Packing::none) decode(options);
  update_head();
}

void Input::update_head() {
  peek(1);
  seekable_ = stages_->plain() && !file_.live() && file_.size() > 0;
}

std::string_view Input::peek(std::size_t size) {
  while (stages_->text->pending().size() < size && stages_->text->fill(head_size)) continue;
  return stages_->head = stages_->text->pending();
}

void Input::decompress(const InputOptions& options) {
  Stages& stages = *stages_;
  format_.left_compressed = format_.compression = sniff(stages.stored, sniff_compression);
  for (std::optional<Stages::Layer>& layer : stages.layers) {
    if (format_.left_compressed == Compression::none) return;
    stages.text = &layer.emplace(*stages.text, format_.left_compressed, name(), options).content;
    format_.is_decompressed = true;
    format_.left_compressed = sniff(*stages.text, sniff_compression);
  }
}

void Input::decode(const InputOptions& options) {
  Stages& stages = *stages_;
  const ByteOrderMark mark = sniff(*stages.text, find_byte_order_mark);
  stages.text->take(mark.bytes.size());
  format_.bom = mark.bytes;
  const std::string encoding = mark.bytes.empty() ? options.named_encoding() : std::string(mark.encoding);
  if (encoding.empty() || names_utf8(encoding)) {
    text_begin_ = mark.bytes.size();
    return;
  }
  using Rule = TextDecoder::Rule;
  const bool by_line = mark.bytes.empty() && options.encoding.empty();
  const Rule rule = by_line ? Rule::fallback : options.strict ? Rule::exact : Rule::lenient;
  if (!by_line) format_.encoding = encoding;
  stages.decoder.emplace(*stages.text, encoding, rule, name(), mark.bytes.size());
  stages.text = &stages.decoded.emplace(*stages.decoder);
}

Input::~Input() = default;

std::string_view Input::head() const noexcept {
  return stages_->head;
}

std::size_t Input::read(std::span<char> into) {
  if (into.empty()) return 0;
  const bool from_head = !stages_->text->pending().empty();
  std::size_t count = stages_->text->read(into);
  if (from_head && seekable_ && count < into.size()) count += stages_->text->read(into.subspan(count));
  return count;
}

Buffer Input::read_all(std::size_t limit) {
  const auto check = [&](std::uint64_t size) {
    if (size > limit)
      throw os::FileError(name(), "larger than the limit of " + std::to_string(limit) + " bytes");
  };
  if (seekable_ && file_.size() > file_.origin()) check(file_.size() - file_.origin());
  Buffer text;
  // One byte to spare lets a read see the end without the buffer growing.
  text.reserve(seekable_ ? file_.size() + 1 : head_size);
  for (;;) {
    text.reserve(text.size() + 1);
    const std::size_t count = read({text.data() + text.size(), text.capacity() - text.size()});
    if (count == 0) return text;
    text.resize(text.size() + count);
    check(text.size());
  }
}

void Input::before_waiting(std::function<void()> hook) {
  stages_->file.before_waiting = std::move(hook);
}

std::size_t Input::read_at(std::uint64_t offset, std::span<char> into) const {
  const std::uint64_t last_offset = std::numeric_limits<std::int64_t>::max() - into.size() - file_.origin();
  if (offset > last_offset) return 0;
  const std::size_t count = file_.read_at(file_.origin() + offset, into);
  if (count > 0) note_consumed(offset + count);
  return count;
}

void Input::leave_at(std::uint64_t offset) {
  if (seekable_) os::seek(file_.fd(), file_.origin() + offset);
}

}  // namespace dowse::io
