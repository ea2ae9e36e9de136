// What the command line asks for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/input.hpp"

namespace dowse::seq {

enum class Molecule : std::uint8_t { dna, rna, protein, unknown };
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

  /// Whether the region holds the letters [begin, end), counted from 0, of a record of `length` letters.
  [[nodiscard]] bool holds(std::int64_t begin, std::int64_t end, std::int64_t length) const {
    return begin + 1 >= (first < 0 ? length + 1 + first : first) &&
           end <= (last < 0 ? length + 1 + last : last);
  }
};

/// What counts as a match.
struct Rules {
  bool case_sensitive = false;
  Codes codes = Codes::automatic;
  bool both_strands = true;
  std::uint32_t mismatches = 0;
  bool match_unknown = false;
  /// The K of --kmers, or 0. Every substring of K letters of a motif is searched for, in place of the motif.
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
  /// Where this is unknown, each file's own letters decide its molecule.
  Molecule molecule = Molecule::unknown;
  io::InputOptions input;
  /// The files to search: the operands, and then the files that `file_lists` name.
  std::vector<std::string> paths;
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
};

}  // namespace dowse::seq
