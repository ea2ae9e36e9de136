// Starts another program, without a shell.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "os/file.hpp"

namespace dowse::os {

struct Pipe {
  Descriptor reading;
  Descriptor writing;
};
/// Throws `FileError`.
[[nodiscard]] Pipe make_pipe();

/// A process that outlives neither this object nor, on Linux, this program.
class Child {
 public:
  struct Ending {
    bool signalled;
    int code;  ///< The exit status, or the signal.
  };

  Child() = default;
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Looks for `command[0]` on PATH. `streams` become its descriptors 0, 1 and 2, and it may write to at most
  /// `max_memory` bytes of memory. Returns an `errno` value, or 0. The calling thread must outlive the child.
  int start(std::vector<std::string> command, std::array<int, 3> streams, std::uint64_t max_memory);

  /// How it ended, unless it is still running at `deadline`.
  std::optional<Ending> wait(std::chrono::steady_clock::time_point deadline);

 private:
  long id_ = 0;
};

}  // namespace dowse::os
