// The first reading of each file. A file is refused, or printed with its replacements, or shown as a diff, or
// noted as one to rewrite.
#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "cli/display.hpp"
#include "cli/format.hpp"
#include "io/walk/walk.hpp"
#include "os/pending_file.hpp"
#include "tools/replace/files/job.hpp"
#include "tools/replace/files/refusals.hpp"
#include "tools/replace/files/text_file.hpp"
#include "tools/replace/files/transaction.hpp"

namespace dowse::replace {

// A name for the file that `patch -p0` accepts here. patch takes no link, no absolute path and no "..", so
// this is the real path: from the working folder if the file lies below that, else from the root.
inline std::string patchable_path(const std::string& path) {
  std::string file = os::real_path(path);
  std::string here = os::real_path(".");
  if (file.empty() || here.empty()) return path;
  if (!here.ends_with('/')) here += '/';
  return file.starts_with(here) ? file.substr(here.size()) : file;
}

/// Threads share one reader. Whatever prints first waits for its file's turn, so the output does not depend
/// on the threads.
class FileReader {
 public:
  /// What a file adds to the run, to be taken in order.
  struct Outcome {
    std::vector<Target> targets;
    cli::HintLog hints;
  };

  explicit FileReader(Job& job) : job_(job), settings_(job.settings) {
    for (const std::string& list : settings_.lists) {
      if (const auto status = os::status_of(list, os::standard_input)) lists_.push_back(status->id);
    }
    if (!settings_.rewrites()) output_ = os::status_of(os::standard_output);
  }

  /// A fault of the file becomes a message.
  void read(io::Entry& entry, Outcome& outcome, io::Turn& turn) {
    job_.attempt(entry.path, turn, [&] {
      if (turn.stopped()) throw io::Stopped{};
      const bool is_only_printed =
          entry.named && settings_.prints_text() && settings_.binary_files != BinaryFiles::pass_over;
      if (entry.regular && !is_only_printed) {
        read_file(entry, outcome, turn);
      } else {
        read_stream(entry, outcome, turn);
      }
    });
  }

 private:
  /// Reads the input once, while it prints. A refusal stops the output before the chunk that has caused it.
  void read_stream(io::Entry& entry, Outcome& outcome, io::Turn& turn) {
    if (settings_.rewrites() && entry.error == 0)
      throw os::FileError(entry.path, "only a regular file can be rewritten; for those in a folder, add -r");
    turn.wait();
    io::standard_output().flush();
    os::File file = entry.open();
    if (is_own(file, entry.named)) return;
    io::InputOptions options = settings_.reading();
    options.decompress = options.decompress && !settings_.diff;  // No patch applies to a compressed file.
    TextFile text_file(std::move(file), options, job_.rules);
    io::Input& input = text_file.input();
    refuse_packed(input);
    cli::TextObserver observer(job_.rules.near_misses, input, input.name(), outcome.hints);
    const auto check = [&](const Inspection& so_far) { text_file.refuse_if_unsound(so_far); };
    check(print(input, input.name(), {.observer = &observer, .check = check}, turn));
  }

  /// Reads a regular file to see what is to be done, and again if it is to be printed.
  void read_file(io::Entry& entry, Outcome& outcome, io::Turn& turn) {
    os::FileLocation location{entry.folder, entry.name()};
    io::InputOptions options = settings_.reading();
    options.decompress = options.strict = false;
    const bool passes_over_binary = settings_.binary_files == BinaryFiles::pass_over;
    options.archives = !settings_.raw && !passes_over_binary;  // A self-extractor may hide a match too.
    TextFile text_file(entry.open(), options, job_.rules);
    io::Input& input = text_file.input();
    const os::File& file = input.file();
    if (is_own(file, entry.named)) return;

    const bool packed = input.format().is_packed();
    if (passes_over_binary && (packed || input.format().container || io::is_binary(input.head()))) return;
    Rewriter& rewriter = job_.rewriter_for(file, turn);
    if (packed) return refuse_packed_match(input, job_.rules, rewriter);

    cli::HintLog hints;
    cli::TextObserver observer(job_.rules.near_misses, input, file.name(), hints);
    const Inspection found = rewriter.inspect(input, &observer);
    if (passes_over_binary && found.has_nul) return;
    if (found.changes && !settings_.prints_text()) refuse_irreplaceable(file);
    text_file.refuse_if_unsound(found);
    refuse_binary(input, found, entry.named, settings_);
    const bool text = is_text(input, found, job_.rules);
    if (!input.format().encoding.empty() && (found.changes || (text && job_.rules.seeks_non_ascii))) {
      // A trial shows whether the whole file can be decoded, and encoded again.
      io::Input trial(file.reopened(), text_file.exact_options());
      io::DiscardedOutput nowhere;
      rewriter.rewrite_encoded(trial, nowhere, {});
    }
    outcome.hints.add(hints);
    if (!found.changes && !(settings_.prints_text() && text)) return;

    if (!settings_.prints_text() && entry.named) location = os::locate(entry.path);
    const std::string obstacle = settings_.prints_text() ? "" : os::why_not_replaceable(file, location);
    if (settings_.rewrites()) {
      if (!obstacle.empty()) throw os::FileError(file.name(), obstacle);
      return outcome.targets.push_back(Target::of(file, location, entry.named));
    }
    turn.wait();
    if (settings_.diff && !compared_.insert(file.status().id).second) return;
    if (!obstacle.empty()) {
      // A patch for files that one may only read is still of use.
      io::standard_output().flush();
      cli::report(file.name(), cli::format("warning: --in-place would refuse it: {}", obstacle));
    }
    io::Input again(file.reopened(), text_file.exact_options());
    print(again, settings_.diff ? patchable_path(entry.path) : entry.path, {}, turn);
  }

  /// Whether this is the output, met in a folder, or a list of the pairs. To name the output is an error. A
  /// list is left alone even if it is named, as by a shell's *, unless it is only to be printed.
  [[nodiscard]] bool is_own(const os::File& file, bool named) const {
    const bool is_output = file.regular() && output_ && output_->id == file.status().id;
    if (named && is_output) throw os::FileError(file.name(), "input file is also the output; use --in-place");
    const bool is_list = std::ranges::count(lists_, file.status().id) > 0;
    return is_output || (is_list && !(named && settings_.prints_text()));
  }

  /// Prints the replaced text, or under --diff the changes to the file at `path`.
  Inspection print(io::Input& input, const std::string& path, Rewriter::Hooks hooks, io::Turn& turn) {
    io::Output& output = io::standard_output();
    Rewriter& rewriter = job_.rewriter_in_turn(turn);
    const bool escapes = !settings_.raw && output.is_terminal();
    hooks.on_idle = [&] { output.flush(); };
    if (settings_.diff) {
      Diff diff(path, output, {.colour = cli::use_colour(settings_.colour), .escapes = escapes});
      Inspection found = rewriter.compare(input, diff, hooks);
      job_.count(found.replacements);
      return found;
    }
    const auto show = [&](std::string_view text) { output.write(cli::without_control_codes(text)); };
    return escapes ? rewriter.rewrite(input, show, hooks) : rewriter.rewrite_encoded(input, output, hooks);
  }

  Job& job_;
  const Settings& settings_;
  std::vector<os::FileId> lists_;
  std::optional<os::FileStatus> output_;
  std::set<os::FileId> compared_;  // Only the file whose turn it is may use this set.
};

}  // namespace dowse::replace
