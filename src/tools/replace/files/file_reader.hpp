// The first reading of each file. A file is refused, or printed with its replacements, or shown as a diff, or
// noted as one to rewrite.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/walk/walk.hpp"
#include "tools/replace/files/job.hpp"
#include "tools/replace/files/transaction.hpp"

namespace dowse::replace {

/// Threads share one reader. Whatever prints first waits for its file's turn, so the output does not depend
/// on the threads.
class FileReader {
 public:
  /// What a file adds to the run, to be taken in order.
  struct Outcome {
    std::vector<Target> targets;
    cli::HintLog hints;
  };

  explicit FileReader(Job& job);

  /// A fault of the file becomes a message.
  void read(io::Entry& entry, Outcome& outcome, io::Turn& turn);

 private:
  void read_stream(io::Entry& entry, Outcome& outcome, io::Turn& turn);
  void read_file(io::Entry& entry, Outcome& outcome, io::Turn& turn);
  [[nodiscard]] bool is_own(const os::File& file, bool named) const;
  void print(io::Input& input, const std::string& path, Rewriter::Hooks hooks, io::Turn& turn);

  Job& job_;
  const Settings& settings_;
  std::vector<os::FileId> lists_;
  std::optional<os::FileStatus> output_;
  std::set<os::FileId> compared_;  // only for the file whose turn it is
};

}  // namespace dowse::replace
