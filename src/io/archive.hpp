// The one walk over an archive and the archives that are nested in it. Nothing is written to disk.
//
//   io::Input input(path, {.archives = true});           // input.format().packing is not Packing::none
//   for (io::ArchiveWalk walk(input, path); walk.next();) {
//     const io::Member& member = walk.member();
//     if (member.kind == io::Member::Kind::fault) report(member.name, member.fault);
//     if (member.kind != io::Member::Kind::file || !is_wanted(member.path)) continue;
//     try {
//       io::Input& content = walk.open({.archives = true});
//       if (content.format().packing != io::Packing::none) walk.enter();   // Its members come next.
//       else use(member.name, content);
//     } catch (const os::FileError& error) {
//       // The other members are still walked. An exceeded limit is the next member's fault.
//       if (!walk.budget().exceeded()) report(member.name, error.cause());
//     }
//   }
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"

namespace dowse::io {

/// The cause of the fault of a member that needs a password.
inline constexpr std::string_view member_is_encrypted = "it is encrypted";
/// How the cause begins of any other fault that libarchive finds.
inline constexpr std::string_view archive_is_unreadable = "the archive cannot be read: ";

/// An archive may expand to `min_bytes`, or to `max_ratio` times its size if that is more.
struct ExpansionLimit {
  std::uint64_t min_bytes = std::uint64_t{1} << 30;
  /// Deflate cannot exceed 1,032, so by default a zip file whose members neither nest nor overlap passes.
  std::uint64_t max_ratio = 1100;
  std::string_view refusal =
      "the archive expands to over 1 GiB and 1,100 times its size; the rest is not read";
};

/// Counts what an archive expands to, with all that is nested in it, to stop a decompression bomb. Threads
/// may share a budget.
class ExpansionBudget {
 public:
  static constexpr unsigned max_depth = 8;
  /// What a member costs besides its content.
  static constexpr std::uint64_t member_bytes = 4096;

  /// `outermost` must outlive the budget. The size of a pipe is what has been read of it so far.
  explicit ExpansionBudget(const Input& outermost, const ExpansionLimit& limit = {})
      : outermost_(&outermost), size_(outermost.file().size()), limit_(limit) {}
  /// For an archive of `size` bytes in memory.
  explicit ExpansionBudget(std::uint64_t size, const ExpansionLimit& limit = {})
      : size_(size), limit_(limit) {}

  /// Throws `os::FileError` with the limit's refusal once the budget is `exceeded`.
  void charge(std::uint64_t bytes) {
    spent_.fetch_add(bytes, std::memory_order_relaxed);
    if (exceeded()) throw os::FileError("", limit_.refusal);
  }

  [[nodiscard]] std::uint64_t spent() const { return spent_.load(std::memory_order_relaxed); }

  [[nodiscard]] bool exceeded() const {
    const std::uint64_t stored = std::max(size_, outermost_ != nullptr ? outermost_->consumed() : 0);
    return spent() > std::max(limit_.min_bytes, stored * limit_.max_ratio);
  }

 private:
  const Input* outermost_ = nullptr;
  std::uint64_t size_;
  ExpansionLimit limit_;
  std::atomic<std::uint64_t> spent_ = 0;
};

struct ArchiveOptions {
  ExpansionLimit limit{};
  /// Whether a hole in a sparse member is read at its full length, as it must be if offsets are reported.
  /// Otherwise a hole gives at most 64 KiB of zeros.
  bool whole_holes = false;
};

/// What a walk meets. Folders, devices and the like are left out.
struct Member {
  enum class Kind : std::uint8_t {
    file,
    symbolic_link,
    hard_link,  ///< Another name of an earlier file, whose content is not stored again.
    fault,      ///< No member, but a fault of the archive that the other fields name.
  };

  Kind kind = Kind::file;
  /// The name for users: `outer.zip!inner.tar!folder/file`.
  std::string name{};
  /// The paths that `name` joins, without the outermost archive's name: `inner.tar` and `folder/file`.
  std::vector<std::string> paths{};
  /// The member's path in its own archive, as it is stored, so it may begin with `./` or `/`. Two kinds of
  /// member have an empty path, and their archive's `name` and `paths`: the content of a `Packing::stream`,
  /// and the bytes before or after a zip archive, such as a script.
  std::string path{};
  /// What a link points to. A file has a target too if it brings the content of its earlier hard links, as
  /// in cpio archives.
  std::string link_target{};
  /// The cause of a fault.
  std::string fault{};
};

/// Gives the members in the order in which they are stored. Headers, and all that is read of members, are
/// charged to the budget.
class ArchiveWalk {
 public:
  /// `archive` is unread, has a `Format::packing`, and outlives the walk. Throws `os::FileError`.
  ArchiveWalk(Input& archive, std::string name, const ArchiveOptions& options = {});
  /// Walks a zip file that lies in memory, such as a docx file, and outlives the walk. Throws
  /// `os::FileError`.
  explicit ArchiveWalk(std::string_view zip, const ArchiveOptions& options = {});
  ~ArchiveWalk();

  /// Moves to the next member, and returns false at the end. Faults are members, not exceptions: after one,
  /// the walk goes on with whatever can still be read. An exceeded budget is a last fault, of the outermost
  /// archive.
  bool next();
  [[nodiscard]] const Member& member() const { return member_; }

  /// The content of the member, which is a file. Call it at most once for each; the input lives until the
  /// next call of `next`. A damaged or encrypted member throws `os::FileError`, here or when it is read.
  Input& open(InputOptions options);
  /// Descends into the member, which is open, unread and has a `Format::packing`. Throws `os::FileError`, as
  /// it does for an archive that is nested too deeply.
  void enter();
  /// How many archives are open: 1 at a member of the outermost.
  [[nodiscard]] std::size_t depth() const { return levels_.size(); }
  /// Abandons the innermost open archive.
  void leave();

  [[nodiscard]] const ExpansionBudget& budget() const { return *budget_; }

  // Threads can share out the members of a zip file, each with a fork of one walk.

  /// Another walk over the outermost archive, from its beginning, with the same budget. Threads may call it
  /// together, on a walk that stands still. Only for `max_forks` above 1.
  [[nodiscard]] std::unique_ptr<ArchiveWalk> fork() const;
  /// How many forks are worth their memory, since each holds a copy of the zip file's directory.
  [[nodiscard]] std::size_t max_forks() const;
  /// Has `next` give only the outermost archive's members with these numbers, counted from 0, and then return
  /// false until it is given a later range. The walk has ended once its `depth` is 0.
  void restrict_to(std::size_t begin, std::size_t end);

 private:
  class Level;

  ArchiveWalk(std::shared_ptr<ExpansionBudget> budget, const ArchiveOptions& options);
  bool step(bool is_wanted);

  std::shared_ptr<ExpansionBudget> budget_;
  ArchiveOptions options_;
  std::vector<std::unique_ptr<Level>> levels_;  // The open archives, outermost first.
  Member member_;
  std::unique_ptr<Input> content_;
  std::size_t begin_ = 0;
  std::size_t end_ = std::numeric_limits<std::size_t>::max();
};

}  // namespace dowse::io
