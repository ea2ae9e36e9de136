// What the two stages of a run share: reading each file (file_reader.hpp), and rewriting those that change
// (transaction.hpp).
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <string_view>

#include "cli/console.hpp"
#include "io/parallel/ordered.hpp"
#include "tools/replace/edit/rewriter.hpp"

namespace dowse::replace {

/// Threads share the job.
class Job {
 public:
  explicit Job(const Rules& its_rules) : rules(its_rules) {
    for (unsigned thread = 0; thread < settings.threads; ++thread)
      rewriters_.emplace_back(rules, 1, progress);
  }

  /// Waits for the turn, and gives the rewriter that has all the threads.
  Rewriter& rewriter_in_turn(io::Turn& turn) {
    turn.wait();
    return parallel_rewriter_;
  }

  /// Gives that rewriter for a large file, and the thread's own for any other.
  Rewriter& rewriter_for(const os::File& file, io::Turn& turn) {
    constexpr std::uint64_t large_file = std::uint64_t{8} << 20;
    return file.size() >= large_file ? rewriter_in_turn(turn) : rewriters_[turn.thread()];
  }

  void count(std::uint64_t made) {
    replacements += made;
    files += made > 0 ? 1 : 0;
  }

  /// Runs one step for the file at `path`, and reports its fault in its turn. Returns whether it has
  /// succeeded.
  bool attempt(std::string_view path, io::Turn& turn, auto step) {
    try {
      step();
      return true;
    } catch (const os::FileError& error) {
      turn.wait();
      io::standard_output().flush();
      cli::report(error.file().empty() ? path : error.file(), error.cause());
      failed = true;
      return false;
    }
  }

  const Rules& rules;
  const Settings& settings = rules.settings;
  cli::Progress progress{!settings.rewrites() && io::standard_output().is_terminal()};
  std::atomic<std::uint64_t> replacements = 0;
  std::atomic<std::uint64_t> files = 0;
  std::atomic<bool> failed = false;

 private:
  std::deque<Rewriter> rewriters_;
  Rewriter parallel_rewriter_{rules, settings.threads, progress};
};

}  // namespace dowse::replace
