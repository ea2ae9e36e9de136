// Turns operands into files, by GNU grep's rules and in its order. No depth of folders is too great: names
// are opened relative to their folder, and only a few folders are held open.
//
//   io::Walk walk(operands, options);
//   for (io::Entry entry; walk.next(entry);) use(io::Input(entry.open(), input_options));
//
// To work on several files at once, take batches with `next` as the first step of `Ordered` (ordered.hpp).
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/walk/name_filter.hpp"
#include "os/file.hpp"

namespace dowse::io {

struct WalkOptions {
  /// grep's -d. Under `read` a folder is an entry like any other, and `Input` says "Is a directory".
  enum class Directories { read, skip, recurse };
  /// grep's -D, for devices, FIFOs and sockets. The default reads operands, and all under `follow_links`.
  enum class Devices { named, read, skip };

  Directories directories = Directories::read;
  Devices devices = Devices::named;
  /// grep's -R: follow symbolic links inside folders. Those among the operands are always followed.
  bool follow_links = false;
  /// Visit each folder's names in byte order, rather than in the file system's order as grep does.
  bool sorted = false;
  /// Leave out what git would ignore (ignore_rules.hpp), and version control's own folders.
  bool gitignore = false;
  /// For a walk whose files are to be changed. Inside folders it leaves out all that belongs to version
  /// control, bare repositories too, and no glob brings back a file that is ignored.
  bool for_editing = false;
  /// Also give the files that are merely not included by `filter`.
  bool looks_for_archives = false;
  NameFilter filter{};
  /// Under `follow_links`: a link for whose path this is true comes as an entry whose error is `EXDEV`.
  std::function<bool(const std::string&)> refuses_link{};
};

/// A file to read, or something that went wrong in its place.
struct Entry {
  /// The name to show: the operand, then the path below it. It may be too long for the system to open.
  std::string path;
  /// Whether this is an operand itself, rather than found in a folder.
  bool named = false;
  /// Whether it is a regular file. Opening or reading anything else may wait without end, so a parallel
  /// job calls `Turn::wait` first.
  bool regular = false;
  /// Whether it is wanted only if it is an archive.
  bool only_if_archive = false;
  /// A folder that is its own ancestor, and was not entered. grep prints "PATH: warning: recursive directory
  /// loop" and does not count it as an error.
  bool loop = false;
  /// The `errno` of a missing operand or an unreadable folder, which `open` throws; else 0.
  int error = 0;
  /// The open folder that holds the file; null for an operand.
  std::shared_ptr<const os::Descriptor> folder;
  /// Whether `open` follows a symbolic link.
  bool follow = false;

  /// The file's name relative to `folder`.
  [[nodiscard]] const char* name() const noexcept;
  /// Opens the file, once, and lets go of `folder`. Any thread may do so. Throws `os::FileError`.
  [[nodiscard]] os::File open();
};

class Walk {
 public:
  /// "-" is standard input. With no operands the walk reads standard input, or under `recurse` the working
  /// directory, whose paths then have no "./" in front.
  Walk(std::vector<std::string> operands, WalkOptions options);
  ~Walk();

  /// Overwrites `entry` with the next one; false at the end. Faults are entries, not exceptions.
  bool next(Entry& entry);

  /// Overwrites `batch` with the next few entries; false at the end. Threads that take small files one by
  /// one lose a fifth of their time to handing over. An operand ends its batch, and batches grow only as the
  /// walk goes on, so a few large files are still shared out.
  bool next(std::vector<Entry>& batch);

  /// Whether globs or ignore files have left something out, and no file has been given that they want.
  /// What --exclude and --exclude-dir name does not count: the user knows that it is left out.
  [[nodiscard]] bool has_filtered_out_all() const;

 private:
  class State;
  std::unique_ptr<State> state_;
  std::size_t batches_ = 0;
};

}  // namespace dowse::io
