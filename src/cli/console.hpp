// What a program shows beside its results: messages, colour, and the progress line of a long job. Any thread
// may call these.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dowse::cli {

/// The name that messages begin with. `run` sets it, before any thread starts.
inline std::string_view program_name = "dowse";

/// Prints `program: message`, with control characters escaped: it may hold a file's name or a pattern.
void report(std::string_view message);

/// Prints `program: file: cause`.
void report(std::string_view file, std::string_view cause);

/// Prints `text` as it stands.
void print_to_stderr(std::string_view text);

enum class When { never, always, automatic };

/// The value of a --color flag, with GNU's synonyms; none means `automatic`. Throws `UsageError`.
When parse_when(std::string_view text);

/// Whether to colour standard output. `automatic` needs a terminal that is not dumb, and NO_COLOR unset or
/// empty.
bool use_colour(When when = When::automatic);

/// Shows how many bytes are done once a job has run for a second, if standard error is a terminal and the
/// results go elsewhere. The line is erased when the object is destroyed. No thread is started.
class Progress {
 public:
  explicit Progress(bool results_on_terminal);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Whether a line may ever be shown, for callers to whom the total costs something.
  [[nodiscard]] bool enabled() const { return enabled_; }

  /// Sets the size of the whole job, so that the line can give the share done. 0 means unknown.
  void set_total(std::uint64_t bytes) { total_.store(bytes, std::memory_order_relaxed); }

  /// The same, from the sizes of these files, if all are regular.
  void set_total_of(const std::vector<std::string>& paths);

  void advance(std::uint64_t bytes);

 private:
  bool enabled_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<std::uint64_t> total_ = 0;
  std::atomic<std::uint64_t> done_ = 0;
  std::atomic<std::int64_t> next_draw_ms_;
};

/// The text of the line: "1.5 GB of 6.0 GB (25%), 750.0 MB/s".
std::string progress_text(std::uint64_t done, std::uint64_t total, double seconds);

}  // namespace dowse::cli
