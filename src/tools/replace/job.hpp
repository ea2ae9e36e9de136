// One run of the program: what is done with each file, and what is said at the end.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "cli/progress.hpp"
#include "io/ordered.hpp"
#include "tools/replace/inspector.hpp"
#include "tools/replace/ledger.hpp"
#include "tools/replace/rewriter.hpp"

namespace dowse::replace {

/// Files are worked on in parallel. Whatever prints first waits for its file's turn, so the output does not
/// depend on the threads.
class Job {
 public:
  Job(const Settings& settings, const Rules& rules);

  /// Returns the exit status.
  int run(std::vector<std::string> paths);

 private:
  // What one thread keeps from file to file.
  struct Worker {
    Worker(const Rules& rules, cli::Progress& progress)
        : inspector(rules, progress), rewriter(rules, 1, progress) {}
    Inspector inspector;
    Rewriter rewriter;
  };

  void handle(io::Entry& entry, io::Turn& turn);
  void handle_stream(io::Entry& entry, io::Turn& turn);
  void handle_file(io::Entry& entry, io::Turn& turn);
  [[nodiscard]] bool is_own(const io::File& file, bool named) const;
  void print(io::Input& input, io::Turn& turn);
  void print_diff(io::Input& input, const std::string& path, io::Turn& turn);
  void rewrite(io::Input& input, const io::File& original, const Place& place, io::Turn& turn);
  void note(const std::string& name, const Outcome& outcome, io::Turn& turn);
  void conclude();

  const Settings& settings_;
  const Rules& rules_;
  const bool rewrites_;
  const bool to_terminal_;
  const unsigned threads_;
  std::optional<cli::Progress> progress_;
  std::deque<Worker> workers_;
  Rewriter team_;  // with all threads, for the file whose turn it is
  Ledger ledger_;
  std::vector<struct stat> lists_;
  struct stat output_ {};
  bool lone_file_ = false;
  std::atomic<std::uint64_t> replacements_ = 0;
  std::atomic<std::uint64_t> files_ = 0;
  bool failed_ = false;  // set only by the file whose turn it is
};

}  // namespace dowse::replace
