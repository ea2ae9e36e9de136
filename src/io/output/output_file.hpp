// A file that a flag names for output, such as -o or --html. It appears whole or not at all, and a run that
// fails or is killed keeps the earlier one.
//
//   io::OutputFile file(path);
//   file.write(report);
//   file.commit();
//
// "-", a device and a pipe are written directly. A file that cannot be replaced, because it has other names,
// another owner or a folder that cannot be written, is overwritten at `commit`, from a temporary file.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "containers/buffer.hpp"
#include "io/compression/compression.hpp"
#include "io/output/output.hpp"
#include "io/output/replacement_file.hpp"
#include "io/output/spill_buffer.hpp"

namespace dowse::io {

/// The first bytes, decompressed and decoded, of the file that an `OutputFile` would replace: for telling an
/// earlier output from a user's own file. Nothing if there is none, or it is empty or is written directly.
/// The string is empty if the file cannot be read.
[[nodiscard]] std::optional<std::string> head_of_replaced_file(const std::string& path);

/// Failures throw `os::FileError` or `WriteError`.
class OutputFile final : public Output {
 public:
  /// Fails at once if `path` cannot be written.
  explicit OutputFile(const std::string& path, Compression compression = Compression::none);

  /// Writes directly to `destination`, which must outlive the file.
  OutputFile(Output& destination, Compression compression)
      : compression_(compression), direct_(&destination) {}

  /// Adds a member that the caller has compressed with `compress_member`, as threads can do side by side.
  void write_member(std::string_view member);

  /// Writes out what is buffered, for a caller that commits several files together.
  void finish_writing();

  /// Completes the file.
  void commit();

  [[nodiscard]] Compression compression() const { return compression_; }
  /// Whether bytes reach their place as they are written, and not only at `commit`.
  [[nodiscard]] bool is_direct() const { return direct_ != nullptr; }
  [[nodiscard]] bool is_terminal() const override { return direct_ != nullptr && direct_->is_terminal(); }

 private:
  void deliver(std::string_view bytes) override;
  void open_existing(const os::FileStatus& status);
  void open_directly();
  void end_member();
  void store(std::string_view bytes);

  std::string path_;
  Compression compression_;
  Buffer plain_;  // of the next member
  Buffer member_;
  bool has_member_ = false;

  // The bytes go to one of these three.
  Output* direct_ = nullptr;
  std::optional<os::File> original_;
  std::optional<ReplacementFile> replacement_;
  SpillBuffer held_;

  os::Descriptor descriptor_;
  std::optional<DescriptorOutput> descriptor_output_;
};

}  // namespace dowse::io
