// The files in an archive, one after another, through libarchive. That is loaded when it is first needed.
//
//   io::ArchiveBytes bytes(input);
//   for (io::ArchiveReader reader(bytes, budget); reader.next();) use(io::Input(reader, reader.path(),
//   options));
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "io/archive/archive_bytes.hpp"
#include "io/archive/expansion_budget.hpp"
#include "io/source.hpp"

namespace dowse::io {

/// Every fault is an `os::FileError`. After one from `read`, `next` goes on to the next member if the format
/// allows, and otherwise says that the rest is lost.
class ArchiveReader final : public Source {
 public:
  /// The cause of the fault of a member that needs a password.
  static constexpr std::string_view encrypted = "it is encrypted";
  /// How the cause of any other fault in the format begins.
  static constexpr std::string_view unreadable = "the archive cannot be read: ";
  /// Whether this program was built with libarchive.
  static bool available();

  /// Both must outlive the reader.
  ArchiveReader(ArchiveBytes& bytes, ExpansionBudget& budget);
  ~ArchiveReader() override;

  /// Moves to the next regular file, or `with_links` also link; false at the end. Every call must give the
  /// same.
  bool next(bool with_links = false);
  /// Whether the member is a symbolic or hard link, which has no content.
  [[nodiscard]] bool is_link() const;
  /// How many files `next` has found.
  [[nodiscard]] std::size_t count() const { return count_; }
  /// The member's path, in UTF-8 if the archive says what it is in. Empty for the content of
  /// `Packing::stream`.
  [[nodiscard]] const std::string& path() const { return path_; }

  /// Reads the member.
  std::size_t read(std::span<char> into) override;

 private:
  class Handle;

  ArchiveBytes& bytes_;
  ExpansionBudget& budget_;
  std::unique_ptr<Handle> handle_;
  std::string path_;
  std::size_t count_ = 0;
  std::size_t reopenings_ = 0;
};

}  // namespace dowse::io
