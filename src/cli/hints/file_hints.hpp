// Looks for the likely misses in one file: in how it was saved, and in each chunk of its text.
//
// What a chunk holds is found on the thread that has it in its cache, and then counts in the order of the
// chunks. Threads skip the causes that earlier chunks have settled, and whatever they find for those is
// dropped, so hints do not depend on the threads.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "cli/hints/hint_rules.hpp"
#include "io/input.hpp"
#include "io/list_file.hpp"
#include "io/parallel/chunks.hpp"

namespace dowse::cli {

/// What `FileHints::examine` has found in a chunk.
struct ChunkHints {
  std::vector<Hint> hints;
  /// Whether the chunk was read to its end, and has no NUL byte.
  bool lacks_nul = false;
  /// Whether nothing later in the file matters: it is binary, or in another encoding.
  bool settles_file = false;
  /// As in `HintLog`.
  bool saw_utf8 = false;
  bool saw_other_encoding = false;
};

class FileHints {
 public:
  /// Judges the beginning of `input`, which is unread. `named` is false for a file that was found in a
  /// folder. All must outlive it.
  FileHints(const HintRules& rules, const io::Input& input, std::string_view name, bool named = true);

  /// Any thread may call it. The caller may know a part of the chunk that holds all its `unusual` bytes:
  /// NULs, and those beyond ASCII.
  void examine(const io::Chunk& chunk, ChunkHints& found, std::optional<std::string_view> unusual = {}) const;
  /// In the order of the chunks.
  void take(ChunkHints& found);
  /// Both, on one thread.
  void take(const io::Chunk& chunk);

  /// Moves what has been found so far into `log`.
  void hand_over(HintLog& log);
  /// Adds what reading has shown `at_end`, and hands over. Pass nothing if the end was not reached: threads
  /// have read ahead by some amount, and only the beginning counts.
  void finish(HintLog& log, const std::optional<io::Oddities>& at_end);

 private:
  void judge_head();
  [[nodiscard]] std::optional<Hint> encoding_hint(std::string_view head) const;
  void add(Hint hint);

  const HintRules& rules_;
  const io::Input& input_;
  std::string_view name_;
  bool named_;
  io::Oddities at_start_;
  bool is_text_ = true;
  ChunkHints found_;
  std::atomic<std::uint32_t> settled_ = 0;  // a bit for each cause that need not be looked for
};

/// Adds the hints on how a list was saved. With `has_patterns`, its lines are patterns.
void check_list(const io::ListFile& list, HintLog& log, bool has_patterns = true);

/// The hints on how a file was saved, for a program that has read all its `text`, and decodes that itself.
[[nodiscard]] std::vector<Hint> hints_on_document(const io::Input& input, std::string_view text);

}  // namespace dowse::cli
