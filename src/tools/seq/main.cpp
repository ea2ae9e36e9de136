#include <cerrno>
#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "cli/display.hpp"
#include "cli/messages.hpp"
#include "cli/run.hpp"
#include "io/list_file.hpp"
#include "io/output/output_file.hpp"
#include "tools/seq/flags.hpp"
#include "tools/seq/input/motif_table.hpp"
#include "tools/seq/input/reader.hpp"
#include "tools/seq/output/overwrite_check.hpp"
#include "tools/seq/pipe_pair.hpp"
#include "tools/seq/pipeline.hpp"

namespace dowse::seq {
namespace {

using Paths = std::vector<std::string>;

Paths paths_to_search(const Settings& settings, const cli::Operands& operands) {
  Paths paths(operands.begin(), operands.end());
  for (const std::string& name : settings.file_lists) {
    const io::ListFile list(name);
    const std::size_t before = paths.size();
    for (const std::string_view line : list) {
      if (!trimmed(line).empty()) paths.emplace_back(line);
    }
    if (paths.size() == before) throw os::FileError(list.name(), "names no file");
  }
  return paths.empty() ? Paths{"-"} : paths;
}

// A run with a missing file will write no output file, and need not take hours to find that out.
bool report_missing(const Paths& paths) {
  bool any = false;
  for (const std::string& path : paths) {
    if (path == "-" || os::status_of(path)) continue;
    cli::report(os::FileError(path, errno).what());
    any = true;
  }
  return any;
}

// Passes text on to a terminal, with every control character escaped but tabs and line ends.
class EscapingOutput final : public io::Output {
 public:
  explicit EscapingOutput(io::Output& terminal) : terminal_(terminal) {}

  [[nodiscard]] bool is_terminal() const override { return true; }

 private:
  void deliver(std::string_view bytes) override {
    terminal_.write(cli::printable(bytes, {.keeps_layout = true}));
    terminal_.flush();
  }

  io::Output& terminal_;
};

// The output, and with --mates that of the second reads.
class Outputs {
 public:
  explicit Outputs(const Settings& settings)
      : names_(names_of(settings)), pipes_(names_, PipePair::Direction::out) {
    for (std::size_t side = 0; side < names_.size(); ++side) {
      const io::Compression compression = io::compression_by_suffix(names_[side]);
      pipes_.has(side) ? owned_.emplace_back(pipes_.output(side), compression)
                       : owned_.emplace_back(names_[side], compression);
      if (owned_.back().is_terminal())
        owned_.emplace_back(terminals_.emplace_back(owned_.back()), io::Compression::none);
      files_.push_back(&owned_.back());
    }
  }

  [[nodiscard]] std::span<io::OutputFile* const> files() const { return files_; }

  void flush() const {
    for (io::OutputFile* file : files_) file->flush();
  }

  void close(bool complete) {
    // Everything is written before anything is renamed, so that a full disk leaves both earlier files.
    for (io::OutputFile* file : files_) {
      if (complete) file->finish_writing();
    }
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (complete || files_[i]->is_direct()) {
        files_[i]->commit();
      } else {
        cli::report(names_[i], "not written, since it would be incomplete");
      }
    }
    pipes_.finish();
  }

 private:
  static Paths names_of(const Settings& settings) {
    return settings.mates_output ? Paths{settings.output, *settings.mates_output} : Paths{settings.output};
  }

  Paths names_;
  PipePair pipes_;
  std::deque<EscapingOutput> terminals_;
  std::deque<io::OutputFile> owned_;
  std::vector<io::OutputFile*> files_;
};

// Searches one file, or with --mates two.
void search_file(const Paths& names, const Settings& settings, Pipeline& pipeline, Report& report) {
  PipePair pipes(names, PipePair::Direction::in);
  std::deque<io::Input> files;
  std::vector<io::Input*> inputs;
  for (const std::string& name : names) {
    const std::size_t side = files.size();
    io::Input& input = pipes.has(side) ? files.emplace_back(pipes.source(side), name, settings.input)
                                       : files.emplace_back(name, settings.input);
    inputs.push_back(&input);
  }
  pipeline.search(inputs, report);
}

int locate(const Settings& settings, const cli::Operands& operands) {
  const Paths paths = paths_to_search(settings, operands);
  check_usage(settings, paths);
  check_overwrite(settings, paths);
  const Motifs motifs(settings);

  Outputs outputs(settings);
  io::OutputFile& output = *outputs.files()[0];
  cli::Progress progress(output.is_terminal());
  progress.set_total_of(paths);
  Pipeline pipeline(settings, motifs, progress, [&] { outputs.flush(); });
  const auto report = settings.records  ? make_record_report(settings, pipeline.slots(), outputs.files())
                      : settings.counts ? make_count_report(settings, pipeline.slots(), motifs, output)
                                        : make_row_report(settings, pipeline.slots(), output);
  const bool stops_at_fault = !output.is_direct() || !settings.mates.empty();
  bool failed = stops_at_fault && (report_missing(paths) || report_missing(settings.mates));
  for (std::size_t i = 0; i < paths.size() && !(failed && stops_at_fault); ++i) {
    try {
      const Paths names = settings.mates.empty() ? Paths{paths[i]} : Paths{paths[i], settings.mates[i]};
      search_file(names, settings, pipeline, *report);
    } catch (const os::FileError& error) {
      outputs.flush();
      cli::report(error.what());
      failed = true;
    }
    outputs.flush();
  }
  report->finish();
  outputs.close(!failed);
  return failed ? cli::exit_error : 0;
}

}  // namespace
}  // namespace dowse::seq

int main(int argc, char** argv) {
  dowse::seq::Settings settings;
  return dowse::cli::run(
      dowse::seq::describe(settings), argc, argv,
      [&](const dowse::cli::Operands& operands) { return dowse::seq::locate(settings, operands); });
}
