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

#include "io/walk/name_filter.hpp"

namespace dowse::io {

struct WalkOptions {
  /// grep's -d. Under `read` a folder is an entry like any other, and `Input` says "Is a directory".
  enum class Directories { read, skip, recurse };
  /// grep's -D, for devices, FIFOs and sockets. `named` reads those that are operands, and all of them under
  /// `follow_links`.
  enum class Devices { named, read, skip };

  Directories directories = Directories::read;
  Devices devices = Devices::named;
  /// grep's -R: follow symbolic links inside folders. Links among the operands are always followed.
  bool follow_links = false;
  /// Visit each folder's names in byte order, rather than in the file system's order as grep does.
  bool sorted = false;
  /// Leave out what git would ignore (ignore_rules.hpp), and version control's own folders.
  bool gitignore = false;
  /// Whether the files are to be changed. Inside folders, such a walk leaves out everything that belongs to
  /// version control, including bare repositories, and no glob brings back an ignored file.
  bool for_editing = false;
  /// Also return the files that `filter` neither includes nor excludes, since they may be archives.
  bool looks_for_archives = false;
  NameFilter filter{};
  /// Under `follow_links`, a link for whose path this returns true becomes an entry with the error `EXDEV`.
  std::function<bool(const std::string&)> refuses_link{};
};

/// A file to read, or a fault in its place.
struct Entry {
  /// The name to show: the operand, then the path below it. It may be too long for the system to open.
  std::string path;
  /// Whether this is an operand itself, rather than found in a folder.
  bool named = false;
  /// Whether the entry is a regular file. Opening or reading anything else may wait without end, so a
  /// parallel job calls `Turn::wait` first.
  bool regular = false;
  /// Whether the file is wanted only if it is an archive.
  bool only_if_archive = false;
  /// Whether this is a folder that is its own ancestor, and was not entered. grep prints "PATH: warning:
  /// recursive directory loop" and does not count it as an error.
  bool loop = false;
  /// The `errno` value of a fault, such as a missing operand or an unreadable folder, and otherwise 0.
  int error = 0;
  /// The cause of a fault for which the system has no `errno` value of its own, and otherwise empty.
  std::string cause{};
  /// The open folder that holds the file, or null for an operand.
  std::shared_ptr<const os::Descriptor> folder;
  /// Whether `open` follows a symbolic link.
  bool follow = false;

  /// The file's name relative to `folder`.
  [[nodiscard]] const char* name() const noexcept { return path.c_str() + (named ? 0 : path.rfind('/') + 1); }
  /// The exception that describes `error`.
  [[nodiscard]] os::FileError fault() const {
    return cause.empty() ? os::FileError(path, error) : os::FileError(path, cause);
  }
  /// Opens the file and releases `folder`. Any one thread may call this, once. Throws `os::FileError`, which
  /// is `fault()` if `error` is set.
  [[nodiscard]] os::File open();
};

class Walk {
 public:
  /// "-" is standard input. With no operands the walk reads standard input, or under `recurse` the working
  /// folder, whose paths then have no "./" in front.
  Walk(std::vector<std::string> operands, WalkOptions options);
  ~Walk();

  /// Overwrites `entry` with the next one, and returns false at the end. Faults are entries, not exceptions.
  bool next(Entry& entry);

  /// Overwrites `batch` with the next few entries, and returns false at the end. Threads that take small
  /// files one by one lose a fifth of their time to synchronisation. An operand ends its batch, and batches
  /// grow only as the walk goes on, so a few large files are still shared out.
  bool next(std::vector<Entry>& batch);

  /// Whether globs or ignore files have left something out, and the walk has returned no file that they want.
  /// What --exclude and --exclude-dir name does not count: the user knows that it is left out.
  [[nodiscard]] bool has_filtered_out_all() const;

 private:
  class State;
  std::unique_ptr<State> state_;
  std::size_t batches_ = 0;
};

}  // namespace dowse::io
