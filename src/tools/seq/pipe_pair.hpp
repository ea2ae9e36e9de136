// Two pipes that carry the mates of paired reads, both coming in or both going out. The program at their
// other ends may open them in either order, and may finish with one before it turns to the other.
//
// So each pipe has a thread of its own, which alone waits for it, and a queue between that thread and the
// search. A full queue holds its producer back, as a pipe does, unless the consumer has stopped taking from
// it and the other queue is empty. The consumer may then be waiting for that other queue, so the full one
// grows on, in a temporary file.
#pragma once

#include <array>
#include <cstddef>
#include <future>
#include <memory>
#include <span>
#include <string>

#include "io/output/output.hpp"
#include "io/source.hpp"

namespace dowse::seq {

class PipePair {
 public:
  enum class Direction : bool { in, out };

  /// If there are two `paths`, starts to open each that is a pipe, and does not wait for that. "-" is
  /// standard input or output. After a failure, a thread that still waits for its pipe ends with the program.
  PipePair(std::span<const std::string> paths, Direction direction);

  /// Whether that path is served here. The caller opens any other.
  [[nodiscard]] bool has(std::size_t side) const { return results_[side].valid(); }

  /// The search's end of a queue. It throws what opening, reading or writing the pipe has thrown.
  [[nodiscard]] io::Source& source(std::size_t side) { return ends_[side]; }
  [[nodiscard]] io::Output& output(std::size_t side) { return ends_[side]; }

  /// Going out: closes each pipe once it has taken all that was flushed, and waits for that.
  void finish();

 private:
  class Queues;
  struct End final : io::Source, io::Output {
    std::size_t read(std::span<char> into) override;
    void deliver(std::string_view bytes) override;

    Queues* queues = nullptr;
    std::size_t side = 0;
  };

  std::shared_ptr<Queues> queues_;
  std::array<End, 2> ends_;
  std::array<std::future<void>, 2> results_;
};

}  // namespace dowse::seq
