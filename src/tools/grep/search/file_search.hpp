// Everything that happens to one file: opening, searching, the closing line and the messages. A member of an
// archive is a file too.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "cli/hints.hpp"
#include "io/archive.hpp"
#include "io/encoding.hpp"
#include "io/output/output.hpp"
#include "io/parallel/ordered.hpp"
#include "io/walk/walk.hpp"
#include "tools/grep/print/print_buffer.hpp"
#include "tools/grep/search/record_check.hpp"
#include "tools/grep/search/search.hpp"

namespace dowse::grep {

/// What has come of some files.
struct Totals {
  bool found = false;
  bool failed = false;
  std::uint64_t files = 0;
  std::uint64_t bytes = 0;
  cli::HintLog hints{};

  void add(const Totals& more) {
    found |= more.found;
    failed |= more.failed;
    files += more.files;
    bytes += more.bytes;
    hints.add(more.hints);
  }
};

/// Where the results of the files that one thread takes together go.
struct Results {
  OrderedOutput output;
  Totals totals;
};

/// Among other files, one this large for each thread is worth waiting for its turn and using all threads.
inline constexpr std::uint64_t large_file_share = 8 << 20;
/// An archive holds more, and is slower to read.
inline constexpr std::uint64_t large_archive_share = 1 << 20;

inline void note_selected(Results& results, const Findings& findings) {
  if (findings.selected == 0) return;
  results.totals.found = true;
  results.output.note_group();
}

inline void hint_at_packing(const io::Format& format, std::string_view name, cli::HintLog& log) {
  const bool is_archive = format.container && format.container->packing != io::Packing::none;
  const std::string_view cure = is_archive         ? "--archives looks inside"
                                : format.container ? "decompress it into a pipe"
                                : format.is_decompressed
                                    ? "only two layers are undone, so decompress it into a pipe"
                                    : "--decompress or --archives looks inside";
  log.add(cli::Cause::packed, name,
          cli::format("it is {}, and was searched as bytes; {}", format.description(), cure));
}

/// Threads share one file search.
class FileSearch {
 public:
  FileSearch(const Settings& settings, const Style& style, const cli::NearMisses& near_misses,
             SearchPool& searches)
      : settings_(settings),
        style_(style),
        near_misses_(near_misses),
        searches_(searches),
        progress_(settings.quiet || settings.no_messages || io::standard_output().is_terminal()) {
    progress_.set_total_of(settings.files);
  }

  /// A fault of the file becomes a message.
  void run(io::Entry& entry, Results& results, const io::Turn& turn) {
    const bool is_standard_input = entry.named && entry.path == "-";
    Subject subject{
        is_standard_input ? settings_.label.value_or("(standard input)") : std::string_view(entry.path),
        results,
        turn,
        entry.named,
        is_standard_input,
        entry.only_if_archive};
    if (entry.loop) return mention(subject, "warning: recursive directory loop");
    if (settings_.list_files && !settings_.archives && entry.error == 0) return list(subject);
    if (!entry.regular || is_standard_input) results.output.flush();  // Opening it may wait.
    try {
      os::File file = entry.open();
      if (is_own_output(file) && !entry.only_if_archive)
        return fail(subject, "input file is also the output");
      // A file is searched by the thread that took it, or in its turn by all threads.
      const auto share_if = [&](bool pays) {
        subject.shared = subject.shared || (pays && settings_.threads > 1);
        if (subject.shared) results.output.take_turn();
      };
      const std::uint64_t size = file.regular() ? file.size() : unlimited;
      share_if((settings_.files.size() <= 1 && entry.named) || size > large_file_share * settings_.threads);
      const io::InputOptions options = settings_.text_options(entry.named);
      std::optional<io::Input> input;
      try {
        input.emplace(std::move(file), options);
      } catch (const os::FileError& error) {
        // grep gives a count for a file that it opened but could not read, such as a folder.
        Printer printer(settings_, style_, results.output, subject.name, shows_name(subject), size);
        if (error.code() != 0 && !settings_.list_files) conclude(subject, {}, printer);
        throw;
      }
      share_if(input->format().packing == io::Packing::zip && size > large_archive_share * settings_.threads);
      subject.search = subject.shared ? &searches_.with_all_threads() : &searches_.for_file(turn.thread());
      search(subject, *input, options);
    } catch (const os::FileError& error) {
      fail(subject, error.cause());
    }
  }

  /// Whether nothing more need be searched.
  [[nodiscard]] bool may_stop(const Totals& totals) const { return totals.found && settings_.quiet; }

 private:
  struct Subject {
    std::string_view name;
    Results& results;
    const io::Turn& turn;
    bool named = false;
    bool is_standard_input = false;
    bool only_if_archive = false;
    /// Whether the file has its turn, and may use all threads.
    bool shared = false;
    Search* search = nullptr;
    bool is_member = false;
  };

  void search(const Subject& subject, io::Input& input, const io::InputOptions& options) {
    if (input.format().packing != io::Packing::none) return search_archive(subject, input);
    if (subject.only_if_archive) return;
    if (settings_.list_files) return list(subject);
    ++subject.results.totals.files;

    const bool has_size = input.file().regular() && !subject.is_member;
    Printer printer(settings_, style_, subject.results.output, subject.name, shows_name(subject),
                    has_size ? input.file().size() : unlimited);
    Findings findings;
    try {
      search_text(subject, input, options, findings, printer);
    } catch (const os::FileError& error) {
      // grep counts what it could read. For a damaged compressed file that would pass for the answer.
      if (error.code() != 0) conclude(subject, findings, printer);
      note_selected(subject.results, findings);
      throw;
    }
    conclude(subject, findings, printer);
    note_selected(subject.results, findings);
  }

  void search_text(const Subject& subject, io::Input& input, const io::InputOptions& options,
                   Findings& findings, Printer& printer) {
    OrderedOutput& output = subject.results.output;
    cli::HintLog& log = subject.results.totals.hints;
    if (settings_.hints_at_packing() && input.format().is_packed())
      hint_at_packing(input.format(), subject.name, log);
    if (settings_.hints_at_packing() && settings_.bytewise() && !settings_.hex && !settings_.also_utf16 &&
        input.head().starts_with("\xFF\xFE")) {
      log.add(
          cli::Cause::not_utf8, subject.name,
          "it is UTF-16, which is not decoded for a table with the flag x or u; only rows with u are found "
          "as text");
    }
    if (settings_.has_fields()) {
      if (settings_.binary_files == BinaryFiles::without_match && io::is_binary(input.head())) return;
      if (const auto error = io::json_layout_error(input.head())) throw os::FileError(input.name(), *error);
    }
    RecordCheck check(settings_, [&](std::string_view cause) { fail(subject, cause); });
    cli::TextObserver observer(near_misses_, input, subject.name, log);
    // A pipe may never end, so the hints on a lone one are printed as soon as it is idle.
    const bool hints_at_once =
        input.file().live() && subject.named && settings_.files.size() <= 1 && !settings_.quiet;
    const auto on_idle = [&] {
      output.flush();
      if (hints_at_once) log.print();
    };
    std::uint64_t consumed = 0;
    const auto after_chunk = [&](const io::Chunk& chunk) {
      if (!settings_.has_fields()) observer.look_at(chunk);
      subject.results.totals.bytes += chunk.text.size();
      if (progress_.enabled()) {
        const std::uint64_t now = std::max(consumed, input.consumed());
        progress_.advance(now - std::exchange(consumed, now));
      }
      if (settings_.line_buffered && !chunk.last && output.has_output()) output.flush();
      return !subject.turn.stopped();
    };
    const Task task{
        input, options, printer, findings, observer, check, std::ref(after_chunk), std::ref(on_idle)};
    const bool finished = subject.search->run(task);
    if (finished) check.finish(task);
    if (!finished && !subject.turn.stopped()) drain_after_early_stop(subject, findings, input);
    if (subject.is_standard_input) {
      // After -m, the next reader of standard input goes on from the last selected line.
      const bool at_limit = findings.selected == settings_.max_count;
      input.leave_at(at_limit ? findings.resume_at : input.file().size() - input.file().origin());
    }
  }

  /// Unless the user asked for an early stop, the writer to a pipe is not cut off, as in grep, and sending
  /// the output to /dev/null does not hide damage to a compressed file.
  void drain_after_early_stop(const Subject& subject, const Findings& findings, io::Input& input) const {
    const bool asked = settings_.quiet || findings.selected == settings_.max_count ||
                       (settings_.list && settings_.show != Show::nothing);
    const bool has_checksum = input.format().is_decompressed || subject.is_member;
    const bool unchecked = has_checksum && settings_.show == Show::nothing;
    if (asked || input.seekable() || !(subject.is_standard_input || unchecked)) return;
    std::string rest(64 << 10, '\0');
    while (input.read(rest) > 0) continue;
  }

  void conclude(const Subject& subject, const Findings& findings, Printer& printer) const {
    if (settings_.show == Show::count) printer.count(findings.selected);
    if (settings_.show == (findings.selected > 0 ? Show::name_if_found : Show::name_unless_found))
      printer.name();
    if (findings.binary_match)
      subject.results.output.add_message(cli::format("{}: binary file matches", subject.name));
  }

  void list(const Subject& subject) const {
    subject.results.totals.found = true;
    if (!settings_.quiet) Printer(settings_, style_, subject.results.output, subject.name, true, 0).name();
  }

  void mention(const Subject& subject, std::string_view message) const {
    if (!settings_.no_messages)
      subject.results.output.add_message(cli::format("{}: {}", subject.name, message));
  }

  void fail(const Subject& subject, std::string_view cause) const {
    subject.results.totals.failed = true;
    mention(subject, cause);
  }

  [[nodiscard]] bool shows_name(const Subject& subject) const {
    return settings_.with_filename.value_or(settings_.files.size() > 1 || !subject.named);
  }

  /// A file that grows by what is read from it would never end.
  [[nodiscard]] bool is_own_output(const os::File& file) const {
    return file.regular() && output_file_ && file.status().id == output_file_->id &&
           settings_.show == Show::items && settings_.max_count > 1 && !settings_.list_files;
  }

  // The functions for archives are in archive_search.cpp.
  void search_archive(const Subject& archive, io::Input& input);
  void search_members_in_parallel(const Subject& archive, const io::ArchiveWalk& walk, unsigned threads);
  void search_members(const Subject& archive, io::ArchiveWalk& walk);
  [[nodiscard]] io::Choice choose(const Subject& archive, const io::Member& member,
                                  std::string_view path) const;

  const Settings& settings_;
  const Style& style_;
  const cli::NearMisses& near_misses_;
  SearchPool& searches_;
  std::optional<os::FileStatus> output_file_ = os::status_of(os::standard_output);
  cli::Progress progress_;
};

}  // namespace dowse::grep
