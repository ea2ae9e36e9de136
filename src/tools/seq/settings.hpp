// What the command line asks for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"

namespace dowse::seq {

enum class Molecule : std::uint8_t { dna, rna, protein };
enum class OutputFormat : std::uint8_t { table, bed, gtf };

/// How a motif's IUPAC codes are read.
enum class Codes : std::uint8_t {
  automatic,   ///< As codes, in a motif that also has bases or residues.
  degenerate,  ///< As codes, in every motif and k-mer.
  literal,     ///< As letters that match only themselves. U then differs from T.
};

/// Positions from 1, both included. Negative ones count back from the end, where -1 is the last.
struct Region {
  std::int64_t first = 1;
  std::int64_t last = -1;

  /// Whether it holds the `size` letters that follow `before` others, in a record of `length`.
  [[nodiscard]] bool holds(std::int64_t before, std::int64_t size, std::int64_t length) const {
    const auto from_start = [length](std::int64_t position) {
      return position < 0 ? length + 1 + position : position;
    };
    return before + 1 >= from_start(first) && before + size <= from_start(last);
  }
};

/// What counts as a match.
struct Rules {
  bool case_sensitive = false;
  Codes codes = Codes::automatic;
  bool both_strands = true;
  std::uint32_t mismatches = 0;
  bool match_unknown = false;
  /// Unless 0, every stretch of this many letters of a motif is searched for, in place of the motif.
  std::uint32_t kmer_length = 0;
};

struct Settings {
  std::vector<std::string_view> motifs;
  std::vector<std::string> motif_files;
  std::vector<std::string_view> motif_columns;
  std::optional<std::string> name_column;
  Rules rules;
  std::optional<Region> region;
  bool best = false;
  bool circular = false;
  bool non_overlapping = false;
  bool literal_gaps = false;
  /// Unless set, each file's own letters tell.
  std::optional<Molecule> molecule;
  io::InputOptions input;
  std::vector<std::string> file_lists;
  std::vector<std::string> mates;
  bool ncbi_ids = false;

  OutputFormat format = OutputFormat::table;
  bool show_matched = true;
  bool show_mismatches = false;
  bool show_file = false;
  bool records = false;
  bool invert = false;
  bool counts = false;
  bool line_width_given = false;
  bool quiet = false;
  std::string output = "-";
  std::optional<std::string> mates_output;
  bool force = false;
  /// 0 stands for as many as there are CPUs.
  unsigned threads = 0;

  /// Whether a record's result depends on all of it, so that it cannot be searched in parts.
  [[nodiscard]] bool needs_whole_records() const { return records || counts || best || region; }
};

}  // namespace dowse::seq
