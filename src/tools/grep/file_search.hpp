// Everything that happens to one file: opening, searching, the closing line and the messages.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <optional>
#include <string_view>

#include "cli/progress.hpp"
#include "io/encoding.hpp"
#include "io/ordered.hpp"
#include "io/walk.hpp"
#include "tools/grep/report.hpp"
#include "tools/grep/search.hpp"

namespace dowse::grep {

/// One file, and what came of it.
struct Job {
  io::Entry& entry;
  Report& report;
  Findings findings{};
  bool failed = false;
  std::uint64_t bytes = 0;
  /// Why the patterns may have missed, if none occurred.
  io::Doubt doubt = io::Doubt::none;
};

/// Threads share one.
class FileSearch {
 public:
  FileSearch(const Settings& settings, const Query& query, const Style& style);

  /// Chooses the search for an open file.
  using ChooseSearch = std::function<Search&(const io::File&)>;

  /// Fills in the job. A fault of the file becomes a message.
  void run(Job& job, const io::Turn& turn, const ChooseSearch& choose);

  /// The name to show for a job's file.
  [[nodiscard]] std::string_view name_of(const Job& job) const;

 private:
  void search(Job& job, io::File file, const io::Turn& turn, const ChooseSearch& choose);
  void leave_early(const Job& job, io::Input& input) const;
  [[nodiscard]] std::uint64_t resting_place(const Job& job, const io::Input& input) const;
  void conclude(Job& job, Printer& printer) const;
  void mention(Job& job, std::string_view message) const;
  void fail(Job& job, std::string_view cause) const;
  [[nodiscard]] bool is_own_output(const io::File& file) const;
  [[nodiscard]] bool shows_name(const Job& job) const;

  const Settings& settings_;
  const Query& query_;
  const Style& style_;
  std::optional<struct stat> output_file_;
  cli::Progress progress_;
};

}  // namespace dowse::grep
