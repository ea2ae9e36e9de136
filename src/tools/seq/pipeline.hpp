// Runs the search over files. Threads take turns to read and parse a batch, search their batches side by
// side, and hand the results to the report in order.
#pragma once

#include "cli/console.hpp"
#include "os/resources.hpp"
#include "tools/seq/input/reader.hpp"
#include "tools/seq/output/count_report.hpp"
#include "tools/seq/output/output_files.hpp"
#include "tools/seq/output/record_report.hpp"
#include "tools/seq/output/row_report.hpp"

namespace dowse::seq {

// The next three limits keep all the threads' buffers together under 100 MB.
inline constexpr unsigned max_threads = 16;
inline constexpr std::size_t jobs_per_thread = 2;
inline constexpr std::size_t max_bytes_of_all_chunks = std::size_t{1} << 20;

// Starting a thread costs as much as a batch or two, so a shorter file gets none.
inline constexpr std::uint64_t batches_before_threads = 2;

// A run with a missing file will write no output file, and need not take hours to find that out.
inline bool report_missing(const std::vector<std::string>& paths) {
  bool any = false;
  for (const std::string& path : paths) {
    if (path == "-" || os::status_of(path)) continue;
    cli::report(os::FileError(path, errno).what());
    any = true;
  }
  return any;
}

class Pipeline {
 public:
  explicit Pipeline(const Settings& settings)
      : settings_(settings),
        motifs_(settings),
        outputs_(settings),
        progress_(outputs_[0].is_terminal()),
        threads_(std::min(max_threads, settings.threads != 0 ? settings.threads : os::cpu_count())),
        jobs_(threads_ * jobs_per_thread),
        report_(make_report()) {}

  /// Searches the files and writes the report. A fault in a file is reported on standard error, and makes the
  /// result false. Any other error is thrown.
  bool run() {
    progress_.set_total_of(settings_.paths);
    // A stream gets the results of the other files after a fault, unless that would put mates out of step.
    const bool stops_at_fault = !outputs_[0].is_direct() || !settings_.mates.empty();
    bool failed = stops_at_fault && (report_missing(settings_.paths) || report_missing(settings_.mates));
    for (std::size_t i = 0; i < settings_.paths.size() && !(failed && stops_at_fault); ++i) {
      std::vector<std::string> names{settings_.paths[i]};
      if (!settings_.mates.empty()) names.push_back(settings_.mates[i]);
      try {
        search_file(names);
      } catch (const os::FileError& error) {
        outputs_.flush();
        cli::report(error.what());
        failed = true;
      }
      outputs_.flush();
    }
    report_->finish();
    outputs_.close(!failed);
    return !failed;
  }

 private:
  // A job has one batch, or with --mates one from each file.
  using Job = std::array<RecordBatch, 2>;
  using Inputs = std::deque<io::Input>;

  std::unique_ptr<Report> make_report() {
    if (settings_.records) return std::make_unique<RecordReport>(settings_, jobs_.size(), outputs_);
    if (settings_.counts) return std::make_unique<CountReport>(settings_, jobs_.size(), motifs_, outputs_[0]);
    return std::make_unique<RowReport>(settings_, jobs_.size(), outputs_[0]);
  }

  // Searches one file, or with --mates two. Throws `os::FileError` after the results that precede a fault.
  void search_file(const std::vector<std::string>& names) {
    const PipePair pipes(names, Direction::in);
    Inputs inputs;
    std::deque<Reader> readers;
    for (std::size_t side = 0; side < names.size(); ++side) {
      pipes.queue(side) != nullptr ? inputs.emplace_back(*pipes.queue(side), names[side], settings_.input)
                                   : inputs.emplace_back(names[side], settings_.input);
      readers.emplace_back(inputs.back(), reader_options());
    }
    std::uint64_t consumed = 0;
    const io::Steps steps{
        .take =
            [&](std::size_t slot, io::Turn& turn) {
              const bool more = read_job(jobs_[slot], inputs, readers, turn);
              progress_.advance(inputs[0].consumed() - consumed);
              consumed = inputs[0].consumed();
              return more;
            },
        .process = [&](std::size_t slot, io::Turn& turn) { process(slot, inputs, turn); },
        .deliver =
            [&](std::size_t slot) {
              report_->deliver(slot);
              for (RecordBatch& batch : jobs_[slot]) {
                if (batch.letters.size() + batch.bytes.size() > Reader::large_batch) batch = {};
              }
              return true;
            },
        .alone = batches_before_threads,
    };
    report_->begin_file(inputs[0].name());
    try {
      io::run_ordered(threads_, jobs_per_thread, steps);
    } catch (const os::FileError&) {
      report_->end_file(false);
      throw;
    }
    report_->end_file(true);
  }

  [[nodiscard]] ReaderOptions reader_options() const {
    ReaderOptions options{
        .longest_motif = motifs_.longest(),
        .circular = settings_.circular,
        .whole_records = settings_.records || settings_.counts || settings_.best || settings_.region,
        .keeps_bytes = settings_.records,
        .finds_pairs = settings_.records && settings_.mates.empty()};
    if (settings_.ncbi_ids && !settings_.records) options.naming = Parser::Naming::ncbi;
    if (!options.whole_records)
      options.chunk_size = std::min(options.chunk_size, max_bytes_of_all_chunks / threads_);
    return options;
  }

  // Reads the job's batches, and makes sure that each has an index. Returns false at the end.
  bool read_job(Job& job, Inputs& inputs, std::deque<Reader>& readers, io::Turn& turn) {
    // Nothing could wake a thread that waits on a pipe, so the thread first makes sure that the run goes on.
    const auto before_waiting = [this, &turn] {
      turn.wait();
      outputs_.flush();
    };
    for (io::Input& input : inputs) input.before_waiting(before_waiting);
    // Only the earliest job may grow large, so that one chromosome is in memory at a time.
    const auto before_large = [&turn] { turn.wait(); };
    const bool more = readers[0].next(job[0], 0, before_large);
    if (readers.size() > 1) {
      const std::size_t count = job[0].segments.size();
      readers[1].next(job[1], std::max<std::size_t>(count, 1), before_large);
      if (job[1].segments.size() != count) {
        readers[1].throw_if_failed();
        check_in_step(job[0], inputs[0].name(), job[1], inputs[1].name());
      }
    }
    for (io::Input& input : inputs) input.before_waiting(nullptr);
    for (std::size_t side = 0; more && side < inputs.size(); ++side) prepare_index(job[side]);
    return more;
  }

  // Decides the batch's molecule for good, and builds the index for that molecule on first use.
  void prepare_index(RecordBatch& batch) {
    if (settings_.molecule != Molecule::unknown) batch.molecule = settings_.molecule;
    if (batch.molecule == Molecule::unknown && default_molecule_ == Molecule::unknown) {
      // A file that has had nothing but gaps and Ns is taken for DNA, unless that would refuse a motif.
      const Alphabet dna(Molecule::dna, settings_.rules);
      default_molecule_ = Molecule::dna;
      for (std::size_t i = 0; i < motifs_.size(); ++i) {
        if (!dna.fault_of(motifs_[i].letters).empty()) default_molecule_ = Molecule::protein;
      }
    }
    if (batch.molecule == Molecule::unknown) batch.molecule = default_molecule_;
    std::unique_ptr<MotifIndex>& index = indexes_[static_cast<std::size_t>(batch.molecule)];
    if (!index) index = std::make_unique<MotifIndex>(motifs_, batch.molecule, settings_.rules, settings_);
  }

  void process(std::size_t slot, const Inputs& inputs, io::Turn& turn) {
    const Job& job = jobs_[slot];
    if (inputs.size() > 1) check_in_step(job[0], inputs[0].name(), job[1], inputs[1].name());
    std::vector<BatchAndMatcher> sides;
    for (std::size_t side = 0; side < inputs.size(); ++side) {
      const RecordBatch& batch = job[side];
      const auto molecule = static_cast<std::size_t>(batch.molecule);
      std::unique_ptr<Matcher>& matcher = matchers_[turn.thread()][molecule];
      if (!matcher) matcher = std::make_unique<Matcher>(*indexes_[molecule], settings_);
      if (batch.may_have_gaps && !settings_.literal_gaps && matcher->gaps_hide_match(batch)) {
        throw os::FileError(
            inputs[side].name(),
            "an alignment's gaps interrupt a match; remove them first, as with 'seqkit seq -g', "
            "or give --literal-gaps to pass over such matches");
      }
      sides.push_back({batch, *matcher});
    }
    report_->process(slot, sides, turn);
  }

  const Settings& settings_;
  const Motifs motifs_;
  OutputFiles outputs_;
  cli::Progress progress_;
  unsigned threads_;
  std::vector<Job> jobs_;
  std::unique_ptr<Report> report_;
  // Each molecule has one index, and a matcher for each thread that has needed one.
  std::array<std::unique_ptr<MotifIndex>, 3> indexes_;
  std::array<std::array<std::unique_ptr<Matcher>, 3>, max_threads> matchers_;
  Molecule default_molecule_ = Molecule::unknown;
};

}  // namespace dowse::seq
