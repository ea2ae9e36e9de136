// Everything that happens to one file: opening, searching, the closing line and the messages. A member of an
// archive is a file too.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "cli/console.hpp"
#include "cli/hints.hpp"
#include "io/archive.hpp"
#include "io/parallel/ordered.hpp"
#include "io/walk/walk.hpp"
#include "tools/grep/print/print_buffer.hpp"
#include "tools/grep/search/search.hpp"

namespace dowse::grep {

/// What has come of some files.
struct Totals {
  bool found = false;
  bool failed = false;
  std::uint64_t files = 0;
  std::uint64_t bytes = 0;
  cli::HintLog hints{};

  void add(const Totals& more) {
    found |= more.found;
    failed |= more.failed;
    files += more.files;
    bytes += more.bytes;
    hints.add(more.hints);
  }
};

/// Where the results of the files that one thread takes together go.
struct Results {
  OrderedOutput output;
  Totals totals;
};

/// Threads share one file search.
class FileSearch {
 public:
  FileSearch(const Settings& settings, const Style& style, const cli::NearMisses& near_misses,
             SearchPool& searches);

  /// A fault of the file becomes a message.
  void run(io::Entry& entry, Results& results, const io::Turn& turn);

  /// Whether nothing more need be searched.
  [[nodiscard]] bool may_stop(const Totals& totals) const { return totals.found && settings_.quiet; }

 private:
  struct Subject {
    std::string_view name;
    Results& results;
    const io::Turn& turn;
    bool named = false;
    bool is_standard_input = false;
    bool only_if_archive = false;
    /// Whether the file has its turn, and may use all threads.
    bool shared = false;
    Search* search = nullptr;
    bool is_member = false;
  };

  void search(const Subject& subject, io::Input& input, const io::InputOptions& options);
  void search_text(const Subject& subject, io::Input& input, const io::InputOptions& options,
                   Findings& findings, Printer& printer);
  void drain_after_early_stop(const Subject& subject, const Findings& findings, io::Input& input) const;
  void conclude(const Subject& subject, const Findings& findings, Printer& printer) const;
  void list(const Subject& subject) const;
  void mention(const Subject& subject, std::string_view message) const;
  void fail(const Subject& subject, std::string_view cause) const;
  [[nodiscard]] bool shows_name(const Subject& subject) const;
  [[nodiscard]] bool is_own_output(const os::File& file) const;

  // The functions for archives are in archive_search.cpp.
  void search_archive(const Subject& archive, io::Input& input);
  void search_members_in_parallel(const Subject& archive, const io::ArchiveWalk& walk, unsigned threads);
  void search_members(const Subject& archive, io::ArchiveWalk& walk);
  [[nodiscard]] io::Choice choose(const Subject& archive, const io::Member& member,
                                  std::string_view path) const;

  const Settings& settings_;
  const Style& style_;
  const cli::NearMisses& near_misses_;
  SearchPool& searches_;
  std::optional<os::FileStatus> output_file_;
  cli::Progress progress_;
};

}  // namespace dowse::grep
