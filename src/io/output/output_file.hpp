// Files that the programs write. Such a file appears whole or not at all, and a run that fails or is killed
// keeps the earlier one (os/pending_file.hpp).
//
//   io::OutputFile file(path);
//   file.write(report);
//   file.commit();
#pragma once

#include "containers/buffer.hpp"
#include "io/compression/compression.hpp"
#include "io/output/output.hpp"
#include "io/output/spill_buffer.hpp"
#include "os/pending_file.hpp"

namespace dowse::io {

/// A `PendingFile` that is written through a buffer. Every failure throws `os::FileError`.
class ReplacementFile final : public Output, private os::PendingFile {
 public:
  using PendingFile::is_original_unchanged, PendingFile::publish, PendingFile::publish_if_unchanged;
  using PendingFile::PendingFile;

  /// Appends `size` zeros as a hole. The original must have holes.
  void add_hole(std::uint64_t size) {
    flush();
    append_hole(size);
  }

  /// Completes the file, and waits until it is on the disk. The file can then be published.
  void finish() {
    flush();
    release_buffer();
    sync();
  }

 private:
  void deliver(std::string_view bytes) override { append(bytes); }
};

/// The first bytes, decompressed and decoded, of the file that an `OutputFile` would replace. They tell an
/// earlier output from a user's own file. Returns nothing if there is no such file, if it is empty, or if it
/// would be written directly. Returns an empty string if the file cannot be read.
[[nodiscard]] std::optional<std::string> head_of_replaced_file(const std::string& path);

/// A file that a flag such as -o or --html names. Failures throw `os::FileError` or `WriteError`.
///
/// "-", a device and a pipe are written directly. Some files cannot be replaced, because they have other
/// names, another owner, or a folder that cannot be written. Their bytes are held back, and overwrite them at
/// `commit`.
class OutputFile final : public Output {
 public:
  /// Fails at once if `path` cannot be written.
  explicit OutputFile(const std::string& path, Compression compression = Compression::none);

  /// Writes directly to `destination`, which must outlive this object.
  OutputFile(Output& destination, Compression compression)
      : compression_(compression), direct_(&destination) {}

  /// Has a terminal get `escape(bytes)` in place of the bytes.
  void escape_on_terminal(std::string (*escape)(std::string_view)) {
    escape_ = is_terminal() ? escape : nullptr;
  }

  /// Writes out what is buffered, for a caller that commits several files together.
  void finish_writing();

  /// Completes the file, and puts it in its place.
  void commit();

  /// Whether bytes reach their place as they are written, and not only at `commit`.
  [[nodiscard]] bool is_direct() const { return direct_ != nullptr; }
  [[nodiscard]] bool is_terminal() const override { return direct_ != nullptr && direct_->is_terminal(); }

 private:
  friend class OutputPart;

  void deliver(std::string_view bytes) override;
  void open_existing(const os::FileStatus& status);
  void open_directly();
  void end_member();
  void store(std::string_view bytes);

  std::string path_;
  Compression compression_;
  Buffer plain_;  // The bytes of the next compressed member.
  Buffer member_;
  bool is_empty_ = true;
  std::string (*escape_)(std::string_view) = nullptr;
  std::optional<os::File> original_;
  os::Descriptor descriptor_;
  std::optional<DescriptorOutput> descriptor_output_;

  // The bytes go to one of these three.
  Output* direct_ = nullptr;
  std::optional<ReplacementFile> replacement_;
  SpillBuffer held_;
};

/// A part of an `OutputFile`, which one thread fills and compresses while other threads do the same with
/// theirs.
class OutputPart {
 public:
  Buffer bytes;

  /// Compresses `bytes` if `file` is compressed. Threads may call this for one file together.
  void prepare_for(const OutputFile& file);
  /// Appends the part to `file`, and clears it.
  void write_to(OutputFile& file);

  void clear() {
    bytes.clear();
    member_.clear();
  }

 private:
  Buffer member_;
};

}  // namespace dowse::io
