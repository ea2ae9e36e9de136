// An archive as a folder of documents. To the walk of io/archive.hpp, this file adds which members are read,
// and a limit for each member of the outermost archive, so that one student's file cannot use up the class's.
#pragma once

#include <exception>

#include "tools/overlap/read/extraction.hpp"
#include "tools/overlap/read/input_files.hpp"

namespace dowse::overlap {

inline constexpr std::string_view no_files = "an archive with no files to compare";

/// A file in an archive, or a fault in its place.
struct ArchiveFile {
  FilePath path{};
  StoredFile file{};
  std::exception_ptr failure{};  ///< What reading threw. The path may then be that of an archive.
  /// Whether this is a nested archive, whose files come next. Its `failure` holds only if there are none.
  bool is_entered = false;
  /// Whether this is an archive that has passed its limit, after some of its files were given.
  bool is_oversized = false;
  /// Whether these are bytes that belong to no member, such as padding after a zip file. They bear the
  /// archive's name, so a note that they are skipped would seem to be about the whole archive.
  bool is_nameless = false;
};

/// Gives the files of an archive, and of those nested in it, in the order in which they are stored.
class ArchiveFiles {
 public:
  /// `input` and `settings` outlive this object, which outlives the files that it gives.
  ArchiveFiles(io::Input& input, const FilePath& path, const Settings& settings)
      : settings_(settings),
        input_(input),
        path_(path),
        walk_(input, path.name, {archive_limit}),
        xml_budget_(input, archive_limit) {}

  /// Overwrites `file` with the next one, or returns false at the end. Faults are files, not exceptions.
  bool next(ArchiveFile& file) {
    file = {};
    if (walk_.depth() > 1 &&
        walk_.budget().spent() - spent_before_ > max_expanded_bytes(stored_by_outer_member()))
      return abandon_outer_member(file);
    while (walk_.next()) {
      const io::Member& member = walk_.member();
      if (member.kind != io::Member::Kind::fault && is_passed_over(member.path, settings_.code)) continue;
      file.path = path_;
      for (const std::string& path : member.paths) file.path = file.path.member(path);
      if (walk_.depth() == 1) {
        outer_member_ = file.path;
        stored_before_ = input_.consumed();
        spent_before_ = walk_.budget().spent();
      }
      file.is_oversized = walk_.budget().exceeded();
      file.is_nameless = member.kind == io::Member::Kind::file && member.path.empty();
      try {
        read(member, file);
      } catch (const std::exception&) {
        file.failure = std::current_exception();
      }
      return true;
    }
    return false;
  }

 private:
  void read(const io::Member& member, ArchiveFile& file) {
    if (member.kind == io::Member::Kind::fault) throw Unreadable(member.fault);
    if (member.kind != io::Member::Kind::file)
      throw Unreadable("a link, which is not followed in an archive; unpack the archive first");
    io::Input& content = walk_.open({.archives = true});
    if (is_archive(content)) {
      walk_.enter();
      file.is_entered = true;
      throw NoText(no_files);
    }
    file.file = read_file(content, settings_, [this] { return stored_by_outer_member(); });
    file.file.archive = &xml_budget_;
  }

  /// Leaves the rest of the outermost archive's current member unread.
  bool abandon_outer_member(ArchiveFile& file) {
    while (walk_.depth() > 1) walk_.leave();
    file = {.path = outer_member_,
            .failure = std::make_exception_ptr(Unreadable(expands_too_far)),
            .is_oversized = true};
    return true;
  }

  [[nodiscard]] std::uint64_t stored_by_outer_member() const {
    return input_.consumed() - std::min(input_.consumed(), stored_before_);
  }

  const Settings& settings_;
  const io::Input& input_;
  FilePath path_;
  io::ArchiveWalk walk_;
  io::ExpansionBudget xml_budget_;  // Other threads charge it, so it must not decide which members are read.
  // The current member of the outermost archive, and where it began in the input and in the budget.
  FilePath outer_member_;
  std::uint64_t stored_before_ = 0;
  std::uint64_t spent_before_ = 0;
};

}  // namespace dowse::overlap
