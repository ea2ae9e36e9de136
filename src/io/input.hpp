// The text of one file, however it was saved: decompressed, decoded to UTF-8, and without its byte-order mark
// (BOM).
//
//   io::Input input(path, options);            // throws os::FileError, as every call does
//   Buffer text = input.read_all();            // or read(), or Chunks (chunks.hpp) for large inputs
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "containers/buffer.hpp"
#include "io/compression/compression.hpp"
#include "io/container_formats.hpp"
#include "io/source.hpp"
#include "os/error.hpp"
#include "os/file.hpp"

namespace dowse::io {

struct InputOptions {
  /// Recognise compression by content, and undo up to two layers of it.
  bool decompress = true;
  /// Heed byte-order marks and `encoding`.
  bool decode = true;
  /// The encoding of text that has no BOM; empty leaves such bytes as they are.
  std::string encoding{};
  /// In place of `encoding`: the encoding of each line that is not UTF-8.
  std::string fallback_encoding{};
  /// Whether it is an error if a text in one encoding, encoded again, would not give the same bytes.
  /// Otherwise bytes that are invalid in the encoding become U+FFFD. Under this option, a file that
  /// `Format::is_packed` is not decoded at all.
  bool strict = false;
  /// Read ahead as far as it takes to recognise an archive, and do not decode one.
  bool archives = false;
  /// Whether to set `Format::container` even without `archives`. For binary input that loads libarchive.
  bool finds_container = true;
  /// Is told the size of each piece that decompression yields, and may throw to stop the reading.
  std::function<void(std::size_t)> on_decompressed{};

  /// Whichever of the two encodings is given, or empty.
  [[nodiscard]] const std::string& named_encoding() const {
    return encoding.empty() ? fallback_encoding : encoding;
  }

  /// Bytes are bytes.
  [[nodiscard]] static InputOptions raw() {
    return {.decompress = false, .decode = false, .finds_container = false};
  }
};

/// How a file was saved.
struct Format {
  /// The encoding from which the whole text is decoded. Empty for UTF-8, for bytes, and under a fallback.
  std::string encoding;
  /// The byte-order mark as it stands in the file, or empty. It is never part of the text.
  std::string_view bom;
  /// Under `InputOptions::archives`: how the content holds other files, once it is decompressed.
  Packing packing = Packing::none;
  /// A compression that is not undone, because `InputOptions::decompress` is off or it is a third layer. Such
  /// bytes are not decoded. Raw input is not examined.
  Compression left_compressed = Compression::none;
  bool is_decompressed = false;
  /// Under `InputOptions::finds_container` or `archives`: what the bytes are before they are decoded, if not
  /// text.
  std::optional<Container> container;

  /// Whether the bytes hide the content, as those of an archive or of a file that is left compressed do.
  [[nodiscard]] bool is_packed() const {
    return left_compressed != Compression::none ||
           (container && (container->packing != Packing::none || container->is_compressed));
  }
  /// What a container or a packed file is, as a phrase to follow "it is".
  [[nodiscard]] std::string description() const {
    return container ? std::string(container->name)
                     : "compressed with " + std::string(name_of(left_compressed));
  }
};

class Input {
 public:
  /// Reads the first bytes to learn the format. On a pipe that waits for the first byte, and for more only
  /// while those that came could still be the start of a magic number or a BOM.
  explicit Input(os::File file, const InputOptions& options = {});
  /// Opens `path`; "-" is standard input.
  explicit Input(const std::string& path, const InputOptions& options = {})
      : Input(os::File(path), options) {}
  /// Reads `source`, which must outlive the input. It is never `seekable`.
  Input(Source& source, std::string name, const InputOptions& options);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  [[nodiscard]] const os::File& file() const noexcept { return file_; }
  [[nodiscard]] const std::string& name() const noexcept { return file_.name(); }
  [[nodiscard]] const Format& format() const noexcept { return format_; }
  /// The offset of the text's first byte: 3 after a UTF-8 BOM, which counts in offsets; otherwise 0.
  [[nodiscard]] std::uint64_t text_begin() const noexcept { return text_begin_; }
  /// The text's first bytes, to judge its kind by: at least 32 KB or all of a plain file, and of any other
  /// input what one read gave. Empty only if the text is. `read` still returns them.
  [[nodiscard]] std::string_view head() const noexcept { return head_; }
  /// Extends `head` to at least `size` bytes, or to the whole text, and returns it. Call it before reading.
  std::string_view peek(std::size_t size);
  /// Whether `head` is known to be the whole text. Ask before reading.
  [[nodiscard]] bool head_is_all() const noexcept { return seekable_ && file_.ended(); }

  /// The next bytes of the text: waits for at least one, and returns 0 only at the end. A damaged compressed
  /// file and a file that shrinks throw, after the text before the fault has been returned.
  std::size_t read(std::span<char> into);
  /// The rest of the text. `check` is told the text's size so far after each read, and may throw at a limit.
  /// Where the whole size is known, `check` is told that first.
  [[nodiscard]] Buffer read_all(const std::function<void(std::uint64_t)>& check = [](std::uint64_t) {});
  /// Has `read` call `hook` each time that it is about to wait for a pipe or terminal: the time to flush.
  void before_waiting(std::function<void()> hook) { before_waiting_ = std::move(hook); }

  /// Whether `read_at` works: the text lies as it is in a regular file or a block device.
  [[nodiscard]] bool seekable() const noexcept { return seekable_; }
  /// Fills `into` from the text at `offset`, short only at its end. Threads may call it together.
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const;
  /// If `seekable`, moves the descriptor to the text's `offset`, for whoever reads standard input next.
  void leave_at(std::uint64_t offset) {
    if (seekable_) os::seek(file_.fd(), file_.origin() + offset);
  }

  /// For progress: how far into `file().size()` reading has come. Any thread may ask.
  [[nodiscard]] std::uint64_t consumed() const noexcept { return consumed_.load(std::memory_order_relaxed); }
  /// For whoever has got the text up to `offset` by other means than reading.
  void note_consumed(std::uint64_t offset) const noexcept {
    consumed_.store(file_.origin() + offset, std::memory_order_relaxed);
  }

 private:
  Lookahead& text() { return stages_.front(); }
  std::size_t read_file(std::span<char> into);
  void detect_format(const InputOptions& options);
  void update_head();
  void decompress(const InputOptions& options);
  void decode(const InputOptions& options);

  os::File file_;
  Format format_;
  std::uint64_t text_begin_ = 0;
  bool seekable_ = false;
  mutable std::atomic<std::uint64_t> consumed_ = 0;
  std::function<void()> before_waiting_;
  bool pipe_is_widened_ = false;
  // Each stage reads from the next one. The first gives the text, and the last the bytes as they are stored.
  std::forward_list<Lookahead> stages_;
  std::string_view head_;
};

}  // namespace dowse::io
