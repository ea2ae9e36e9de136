#include "io/input.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include "io/compression/decompressor.hpp"
#include "io/encoding/fallback.hpp"
#include "io/encoding/guess.hpp"
#include "io/encoding/transcoder.hpp"
#include "io/magic.hpp"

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

// The first stage.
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
  struct Layer {
    Layer(Lookahead& from, Compression compression, const std::string& name)
        : decompressor(from, compression, name), content(decompressor) {}
    Decompressor decompressor;
    Lookahead content;
  };
  // A download that a server compresses again is common. Each further layer would multiply what a small file
  // can expand to.
  std::array<std::optional<Layer>, 2> layers;
  std::optional<SourceOf<Lookahead>> unchecked;
  std::optional<CheckedSource> checker;
  std::optional<Lookahead> checked;
  std::optional<LegacyLines> legacy_lines;
  std::optional<Lookahead> legacy_text;
  std::string encoding;
  std::optional<EncodingWatch> watch;
  std::optional<Transcoder> transcoder;
  std::optional<LateTranscoder> late_transcoder;
  std::optional<Lookahead> transcoded;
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
    decompress();
  } else {
    const bool ended = stages.stored.pending().empty() && !stages.stored.fill(head_size);
    format_.compression = sniff_compression(stages.stored.pending(), ended).value_or(Compression::none);
    format_.left_compressed = format_.compression;
  }

  const bool left_compressed = format_.left_compressed != Compression::none;
  if (options.archives && !left_compressed) {
    format_.packing =
        sniff(*stages.text, [this](std::string_view head, bool ended) -> std::optional<Packing> {
          if (const auto container = sniff_container(head)) return container->packing;
          // A pipe that has only given text is not waited for.
          const bool is_text =
              head.size() >= (file_.live() ? 1 : head_size) && head.find('\0') == std::string_view::npos;
          return ended || is_text || head.size() >= container_head_size ? std::optional(Packing::none)
                                                                        : std::nullopt;
        });
  }
  if (options.decode && !left_compressed && format_.packing == Packing::none) decode(options);

  if (stages.text->pending().empty()) stages.text->fill(head_size);
  stages.head = stages.text->pending();
  seekable_ = stages.plain() && !file_.live() && file_.size() > 0;
}

void Input::decompress() {
  Stages& stages = *stages_;
  format_.left_compressed = format_.compression = sniff(stages.stored, sniff_compression);
  for (std::optional<Stages::Layer>& layer : stages.layers) {
    if (format_.left_compressed == Compression::none) return;
    stages.text = &layer.emplace(*stages.text, format_.left_compressed, name()).content;
    format_.is_decompressed = true;
    format_.left_compressed = sniff(*stages.text, sniff_compression);
  }
}

void Input::decode(const InputOptions& options) {
  Stages& stages = *stages_;
  const Bom bom = sniff(*stages.text, sniff_bom);
  stages.text->take(bom.bytes.size());
  format_.bom = bom.bytes;
  if (bom.encoding == "UTF-8") {
    text_begin_ = bom.bytes.size();
  } else if (!bom.encoding.empty()) {
    format_.encoding = bom.encoding;
  } else {
    // A disc image's signature lies just past the usual head.
    if (const std::string_view head = stages.text->pending();
        head.size() == head_size && stages.plain() && !file_.live() &&
        head.substr(0, 512).find('\0') != std::string_view::npos)
      stages.text->fill(container_head_size - head_size);
    format_.container = sniff_container(stages.text->pending());
    const std::string& named = options.named_encoding();
    if (!named.empty()) {
      format_.encoding = sniff(*stages.text, [&](std::string_view head, bool ended) {
        return ended || settles_byte_order(named, head) ? std::optional(exact_encoding(named, head))
                                                        : std::nullopt;
      });
    }
  }
  if (format_.encoding.empty()) return;
  stages.encoding = format_.encoding;
  stages.watch.emplace(stages.encoding, options.seeks_utf8_lines);
  if (bom.bytes.empty() && options.encoding.empty()) {
    if (!needs_fallback(options)) return format_.encoding.clear();
    if (options.strict && unit_size(stages.encoding) == 1)
      stages.text = &stages.legacy_text.emplace(stages.legacy_lines.emplace(*stages.text, name()));
  }
  stages.transcoder.emplace(*stages.text, stages.encoding, options.strict, name(), bom.bytes.size(),
                            &*stages.watch);
  stages.text = &stages.transcoded.emplace(*stages.transcoder);
}

// Where that cannot be known yet, it adds a stage that decides later, and returns false.
bool Input::needs_fallback(const InputOptions& options) {
  Stages& stages = *stages_;
  const std::string_view head = stages.text->pending();
  // Wide and shifting encodings can pass for UTF-8. Under another fallback, they get their own hint.
  const bool is_wide = unit_size(stages.encoding) > 1;
  if (format_.container) return false;
  if (!wide_encoding_of(head).empty()) return is_wide;
  if (family_of(stages.encoding) == Family::iso_2022 && !shifting_encoding_of(head).empty()) return true;
  Utf8Check check;
  check.feed(head);
  if (!check.possible()) return true;
  if (stages.plain() && file_.ended()) return !check.is_utf8();
  if (!file_.live() && file_.size() > 0) return !is_utf8_throughout(file_, !stages.plain());
  if (is_wide) return false;
  if (options.strict) {
    stages.checker.emplace(stages.unchecked.emplace(*stages.text));
    stages.text = &stages.checked.emplace(*stages.checker);
    return !stages.checker->is_utf8();
  }
  stages.late_transcoder.emplace(
      *stages.text, stages.encoding, [this] { return file_.ready(); }, &*stages.watch);
  stages.text = &stages.transcoded.emplace(*stages.late_transcoder);
  return false;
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

Oddities Input::oddities() const {
  const Stages& stages = *stages_;
  Oddities found;
  const Transcoder* transcoder = stages.late_transcoder ? stages.late_transcoder->transcoder()
                                 : stages.transcoder    ? &*stages.transcoder
                                                        : nullptr;
  if (transcoder == nullptr || !stages.watch) return found;
  found.encoding = stages.encoding;
  found.undecodable = transcoder->undecodable();
  found.is_utf8 = stages.watch->is_utf8();
  found.is_binary = stages.watch->has_nul();
  found.mixed = stages.watch->is_mixed();
  return found;
}

}  // namespace dowse::io
