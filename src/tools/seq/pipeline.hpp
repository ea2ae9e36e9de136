// Runs the search over files. Threads take turns to read and parse a batch, search theirs side by side, and
// hand their results to the report in order.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "cli/progress.hpp"
#include "io/input.hpp"
#include "tools/seq/output/report.hpp"

namespace dowse::seq {

class Pipeline {
 public:
  /// All three must outlive the pipeline. `flush` is called before waiting for input.
  Pipeline(const Settings& settings, const Motifs& motifs, cli::Progress& progress,
           std::function<void()> flush);

  /// How many the report needs.
  [[nodiscard]] std::size_t slots() const { return jobs_.size(); }

  /// Searches one file, or with --mates two. Throws `os::FileError` after the results that come before a
  /// fault.
  void search(std::span<io::Input* const> inputs, Report& report);

 private:
  // The index for one molecule, and a matcher for each thread that has needed one.
  struct Search {
    Search(const Motifs& motifs, Molecule molecule, const Settings& settings, unsigned threads)
        : index(motifs, molecule, settings.rules, settings), matchers(threads) {}

    Index index;
    std::vector<std::unique_ptr<Matcher>> matchers;
  };
  struct alignas(64) Job {
    std::array<Batch, 2> batches;
    std::array<Search*, 2> searches{};
  };
  using ReadBatches = std::function<bool(Job&, io::Turn&)>;

  [[nodiscard]] ReadBatches reader_for(std::span<io::Input* const> inputs) const;
  Search& search_for(const Batch& batch);
  void process(std::size_t slot, std::span<io::Input* const> inputs, Report& report, io::Turn& turn);

  const Settings& settings_;
  const Motifs& motifs_;
  cli::Progress& progress_;
  std::function<void()> flush_;
  unsigned threads_;
  std::vector<Job> jobs_;
  std::array<std::unique_ptr<Search>, 3> searches_;
  std::optional<Molecule> fallback_molecule_;
};

}  // namespace dowse::seq
