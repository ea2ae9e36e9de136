#include "tools/seq/pipeline.hpp"

#include <algorithm>
#include <utility>

#include "os/resources.hpp"
#include "tools/seq/input/mates.hpp"
#include "tools/seq/input/reader.hpp"
#include "tools/seq/input/record_reader.hpp"

namespace dowse::seq {
namespace {

// These keep all the threads' buffers together within the memory bound.
constexpr unsigned max_threads = 16;
constexpr std::size_t jobs_per_thread = 2;
constexpr std::size_t max_read_bytes = std::size_t{1} << 20;

// Starting a thread costs as much as a batch or two, so a shorter file gets none.
constexpr std::uint64_t batches_before_threads = 2;

}  // namespace

Pipeline::Pipeline(const Settings& settings, const Motifs& motifs, cli::Progress& progress,
                   std::function<void()> flush)
    : settings_(settings),
      motifs_(motifs),
      progress_(progress),
      flush_(std::move(flush)),
      threads_(std::min(max_threads, settings.threads != 0 ? settings.threads : os::cpu_count())),
      jobs_(threads_ * jobs_per_thread) {}

Pipeline::ReadBatches Pipeline::reader_for(std::span<io::Input* const> inputs) const {
  ReaderOptions options{.longest_motif = motifs_.longest(),
                        .circular = settings_.circular,
                        .keep_bytes = settings_.records,
                        .finds_pairs = settings_.records && inputs.size() == 1};
  if (settings_.ncbi_ids && !settings_.records) options.naming = Parser::Naming::ncbi;
  if (!settings_.needs_whole_records()) {
    options.block = std::min(options.block, max_read_bytes / threads_);
    return [reader = std::make_shared<Reader>(*inputs[0], options)](Job& job, io::Turn&) {
      return reader->next(job.batches[0]);
    };
  }
  const auto first = std::make_shared<RecordReader>(*inputs[0], options);
  const auto second = inputs.size() > 1 ? std::make_shared<RecordReader>(*inputs[1], options) : nullptr;
  return [first, second, inputs](Job& job, io::Turn& turn) {
    // Only the earliest job may grow large, so that one chromosome is in memory at a time.
    const auto before_large = [&turn] { turn.wait(); };
    const bool more = first->next(job.batches[0], 0, before_large);
    if (!second) return more;
    const std::size_t count = job.batches[0].segments.size();
    second->next(job.batches[1], std::max<std::size_t>(count, 1), before_large);
    if (job.batches[1].segments.size() == count) return more;
    second->check();
    check_in_step(job.batches[0], inputs[0]->name(), job.batches[1], inputs[1]->name());
    return false;
  };
}

void Pipeline::search(std::span<io::Input* const> inputs, Report& report) {
  const ReadBatches read_batches = reader_for(inputs);
  std::uint64_t consumed = 0;
  const io::Steps steps{
      .take =
          [&](std::size_t slot, io::Turn& turn) {
            // Nothing could wake a thread that waits on a pipe, so it first makes sure that the run goes on.
            const auto before_waiting = [this, &turn] {
              turn.wait();
              flush_();
            };
            Job& job = jobs_[slot];
            for (io::Input* input : inputs) input->before_waiting(before_waiting);
            const bool more = read_batches(job, turn);
            for (io::Input* input : inputs) input->before_waiting(nullptr);
            for (std::size_t side = 0; more && side < inputs.size(); ++side)
              job.searches[side] = &search_for(job.batches[side]);
            progress_.advance(inputs[0]->consumed() - consumed);
            consumed = inputs[0]->consumed();
            return more;
          },
      .process = [&](std::size_t slot, io::Turn& turn) { process(slot, inputs, report, turn); },
      .deliver =
          [&](std::size_t slot) {
            report.deliver(slot);
            for (Batch& batch : jobs_[slot].batches) {
              if (batch.letters.size() + batch.bytes.size() > RecordReader::large_batch) batch = {};
            }
            return true;
          },
      .alone = batches_before_threads,
  };
  report.begin_file(inputs[0]->name());
  try {
    io::run_ordered(threads_, jobs_per_thread, steps);
  } catch (const os::FileError&) {
    report.end_file(false);
    throw;
  }
  report.end_file(true);
}

Pipeline::Search& Pipeline::search_for(const Batch& batch) {
  const std::optional<Molecule> known = settings_.molecule ? settings_.molecule : batch.molecule;
  if (!known && !fallback_molecule_) {
    // Nothing but gaps and Ns is taken for DNA, unless that would refuse a motif.
    const Alphabet dna(Molecule::dna, settings_.rules);
    fallback_molecule_ = Molecule::dna;
    for (std::size_t i = 0; i < motifs_.size(); ++i) {
      if (!dna.fault_of(motifs_[i].letters).empty()) fallback_molecule_ = Molecule::protein;
    }
  }
  const Molecule molecule = known ? *known : *fallback_molecule_;
  std::unique_ptr<Search>& search = searches_[static_cast<std::size_t>(molecule)];
  if (!search) search = std::make_unique<Search>(motifs_, molecule, settings_, threads_);
  return *search;
}

void Pipeline::process(std::size_t slot, std::span<io::Input* const> inputs, Report& report, io::Turn& turn) {
  Job& job = jobs_[slot];
  if (inputs.size() > 1) check_in_step(job.batches[0], inputs[0]->name(), job.batches[1], inputs[1]->name());
  std::vector<Reads> reads;
  for (std::size_t side = 0; side < inputs.size(); ++side) {
    std::unique_ptr<Matcher>& matcher = job.searches[side]->matchers[turn.thread()];
    if (!matcher) matcher = std::make_unique<Matcher>(job.searches[side]->index, settings_);
    if (job.batches[side].may_have_gaps && !settings_.literal_gaps &&
        matcher->gaps_hide_match(job.batches[side])) {
      throw os::FileError(
          inputs[side]->name(),
          "an alignment's gaps interrupt a match; remove them first, as with 'seqkit seq -g', "
          "or give --literal-gaps to pass over such matches");
    }
    reads.push_back({job.batches[side], *matcher});
  }
  report.process(slot, reads, turn);
}

}  // namespace dowse::seq
