// The passes over one text: inspecting it, rewriting it, and comparing it with its result.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "cli/console.hpp"
#include "cli/hints.hpp"
#include "io/output/output.hpp"
#include "io/parallel/chunks.hpp"
#include "tools/replace/edit/diff.hpp"
#include "tools/replace/edit/inspector.hpp"

namespace dowse::replace {

/// Reads one input after another to its end, and keeps its buffers in between. Each kind of pass returns what
/// the text has shown.
class Rewriter {
 public:
  /// Receives the result in order, on any thread but one at a time.
  using Sink = std::function<void(std::string_view)>;

  /// What else a caller may want to be told. Each may be left unset.
  struct Hooks {
    /// Sees the text, for the hints.
    cli::TextObserver* observer = nullptr;
    /// Receives what the text has shown so far, before the result of that part is written. The check
    /// stops the pass by throwing.
    std::function<void(const Inspection&)> check{};
    /// As in `io::ChunkOptions`.
    std::function<void()> on_idle{};
    /// Receives, in place of the sink, the number of zeros that are skipped in a sparse file's hole.
    std::function<void(std::uint64_t zeros)> on_hole{};
  };

  Rewriter(const Rules& rules, unsigned threads, cli::Progress& progress);

  /// Only finds out what the text shows.
  Inspection inspect(io::Input& input, cli::TextObserver* observer);
  /// Gives the result as UTF-8.
  Inspection rewrite(io::Input& input, const Sink& sink, const Hooks& hooks);
  /// Writes the result as the input was saved, compression apart.
  Inspection rewrite_encoded(io::Input& input, io::Output& output, const Hooks& hooks);
  /// Hands `diff` the edits, as bytes in the input's own encoding.
  Inspection compare(io::Input& input, Diff& diff, const Hooks& hooks);

 private:
  struct Result {
    Buffer text;
    Inspection found;
  };

  template <class MakeEdits>
  Inspection pass(io::Input& input, bool in_order, const Hooks& hooks, const Sink& sink,
                  MakeEdits make_edits);
  Inspector& inspector(std::size_t index);

  const Rules& rules_;
  cli::Progress& progress_;
  io::Chunks<Result> chunks_;
  const Rule* rule_ = nullptr;
  // One for each thread, and a last for the chunks that depend on their neighbours.
  std::vector<std::optional<Inspector>> inspectors_;
};

}  // namespace dowse::replace
