// Runs another program, without a shell, and collects its output.
//
//   os::Subprocess sort({"sort"}, {.input = text});    // starts the program
//   const os::Subprocess::Result result = sort.wait();
//
// The program's three standard streams are files in memory. Unlike pipes, they need no thread to feed or
// drain them, so the caller can do other work until it wants the result. The system enforces the limits: on
// time by an alarm that survives exec, and on output by the limit on a file's size.
#pragma once

#include <chrono>
#include <vector>

#include "os/file.hpp"

namespace dowse::os {

struct SubprocessOptions {
  std::string_view input{};
  /// Changes to this program's environment: "NAME=VALUE" sets a variable, and "NAME" removes one.
  std::vector<std::string> environment{};
  std::chrono::seconds timeout{60};
  std::uint64_t max_output = std::uint64_t{1} << 30;
  /// The bytes of memory that the program may write to.
  std::uint64_t max_memory = std::uint64_t{2} << 30;
};

/// The process outlives neither this object nor, on Linux, the thread that started it.
class Subprocess {
 public:
  enum class Ending { succeeded, failed, not_installed, timed_out, too_much_output };

  struct Result {
    Ending ending;
    std::string output;
    /// Unless the program succeeded: the first line of its standard error, or else its status or signal.
    std::string error_line;
  };

  /// Looks for `command[0]` on PATH. Throws `FileError` if the system cannot make a process.
  Subprocess(std::vector<std::string> command, SubprocessOptions options);
  Subprocess(const Subprocess&) = delete;
  Subprocess& operator=(const Subprocess&) = delete;
  ~Subprocess();

  /// Waits for the program to end. Call it only once.
  [[nodiscard]] Result wait();

 private:
  File output_;
  File errors_;
  std::uint64_t max_output_;
  int id_ = 0;
};

}  // namespace dowse::os
