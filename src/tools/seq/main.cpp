// The command line of dowse-seq: its flags, which are seqkit's where seqkit has them, and the checks that the
// flags make sense together.
#include <algorithm>
#include <set>

#include "cli/input_flags.hpp"
#include "cli/program.hpp"
#include "io/list_file.hpp"
#include "tools/seq/input/motifs.hpp"
#include "tools/seq/pipeline.hpp"

namespace dowse::seq {
namespace {

using cli::set;

void ignore(std::string_view /*value*/) {}

auto refuse(const char* reason) {
  return [reason](std::string_view) { throw cli::UsageError(reason); };
}

Region parse_region(std::string_view text) {
  const auto position = [](std::string_view digits) {
    const bool negative = digits.starts_with('-');
    const auto size =
        static_cast<std::int64_t>(cli::parse_number(digits.substr(negative ? 1 : 0), 1, INT64_MAX / 2));
    return negative ? -size : size;
  };
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos)
    throw cli::UsageError("give two positions, such as 1:12 for the first 12 letters or -12:-1 for the last");
  const Region region{position(text.substr(0, colon)), position(text.substr(colon + 1))};
  if (region.first < 0 && region.last > 0)
    throw cli::UsageError("if the start is negative, the end must be too");
  if ((region.first < 0) == (region.last < 0) && region.first > region.last)
    throw cli::UsageError("the region ends before it starts");
  return region;
}

cli::Group motif_flags(Settings& settings) {
  return {
      "Motifs",
      {{"-p --pattern", "MOTIFS", "find these comma-separated motifs; may be repeated",
        cli::append(settings.motifs)},
       {"-f --pattern-file", "FILE", "find the motifs in FILE: FASTA, FASTQ, one to a line, or a table",
        cli::append(settings.motif_files)},
       {"--motif-column", "COLUMN", "the number or heading of a table's column of motifs; may be repeated",
        cli::append(settings.motif_columns)},
       {"--name-column", "COLUMN", "the number or heading of the column that names the motifs",
        cli::store(settings.name_column)},
       {"--kmers", "K", "search for each K-letter substring of a motif, under the motif's name",
        cli::store_number(settings.rules.kmer_length, 1, Motifs::max_length)},
       {"-r --use-regexp", "", "",
        refuse("regular expressions are not supported; a motif may have IUPAC codes")}}};
}

cli::Group matching_flags(Settings& settings) {
  Rules& rules = settings.rules;
  return {
      "Matching",
      {{"-d --degenerate", "", "read IUPAC codes as codes even in a motif without bases, and under --kmers",
        set(rules.codes, Codes::degenerate)},
       {"--no-degenerate", "", "make every letter match only itself, IUPAC codes and U included",
        set(rules.codes, Codes::literal)},
       {"--literal-gaps", "",
        "search an alignment's gaps as letters; by default a gap in a motif or a match is an error",
        set(settings.literal_gaps, true)},
       {"-m --max-mismatch", "N", "let up to N letters differ", cli::store_number(rules.mismatches)},
       {"-i --ignore-case", "", "ignore letter case (the default)", set(rules.case_sensitive, false)},
       {"--case-sensitive", "",
        "tell upper case from lower, so that an upper-case motif skips soft-masked letters",
        set(rules.case_sensitive, true)},
       {"-P --only-positive-strand", "", "do not search the reverse complement",
        set(rules.both_strands, false)},
       {"-c --circular", "", "let a match run on from a record's end to its start",
        set(settings.circular, true)},
       {"-G --non-greedy", "", "skip a match that overlaps the previous one of the same motif and strand",
        set(settings.non_overlapping, true)},
       {"--match-unknown", "", "let an N in the sequence match any base", set(rules.match_unknown, true)},
       {"-R --region", "A:B",
        "match only within these positions, counted along the strand that matches; -1 is the last",
        [&settings](std::string_view text) { settings.region = parse_region(text); }},
       {"--best", "",
        "keep only each record's matches with the fewest mismatches; with --counts, count a record once",
        set(settings.best, true)},
       {"-F --use-fmi", "", "ignored, for compatibility with seqkit", ignore}}};
}

cli::Group input_flags(Settings& settings) {
  const auto choose_molecule = [&settings](std::string_view name) {
    settings.molecule = cli::parse_choice<Molecule>(name, {{"auto", Molecule::unknown},
                                                           {"dna", Molecule::dna},
                                                           {"rna", Molecule::rna},
                                                           {"protein", Molecule::protein}});
  };
  return {"Input",
          {{"-t --seq-type", "TYPE",
            "dna, rna, protein, or auto to judge by each file's first letters (the default)", choose_molecule,
            "auto dna rna protein"},
           {"--encoding", "NAME", "the encoding of files that have no byte-order mark",
            cli::store(settings.input.encoding)},
           cli::fallback_encoding_flag(settings.input.fallback_encoding),
           {"-X --infile-list", "FILE", "also search the files that FILE names, one to a line",
            cli::append(settings.file_lists)},
           {"--id-ncbi", "", "take a record's ID from a header such as >gi|12|ref|NC_1.1| a phage",
            set(settings.ncbi_ids, true)},
           {"--id-regexp", "REGEXP", "", refuse("regular expressions are not supported; try --id-ncbi")},
           {"--alphabet-guess-seq-length", "N", "", refuse("this is not supported; -t names the type")},
           {"-V --validate-seq-length", "N", "ignored: every letter is always validated",
            [](std::string_view value) { cli::parse_number(value); }},
           {"-j --threads", "N", "use N threads, 16 at most (default: one for each CPU)",
            cli::store_number(settings.threads, 1)}}};
}

cli::Group output_flags(Settings& settings) {
  // As in seqkit, --gtf wins over --bed.
  const auto choose_bed = [&settings](std::string_view) {
    if (settings.format != OutputFormat::gtf) settings.format = OutputFormat::bed;
  };
  return {"Output",
          {{"--bed", "", "print BED6 instead of the table", choose_bed},
           {"--gtf", "", "print GTF instead of the table", set(settings.format, OutputFormat::gtf)},
           {"-M --hide-matched", "", "leave out the table's last column", set(settings.show_matched, false)},
           {"--show-mismatches", "", "add a column with the number of mismatches",
            set(settings.show_mismatches, true)},
           {"--show-file", "", "add a column with the file's name", set(settings.show_file, true)},
           {"-w --line-width", "N", "", set(settings.line_width_given, true)},
           {"-o --out-file", "FILE", "write to FILE, compressed if it ends in .gz, .xz, .zst or .bz2",
            cli::store(settings.output)},
           {"--force", "", "let -o and --mates-out overwrite any file, and not only an earlier table",
            set(settings.force, true)},
           {"-I --immediate-output", "", "ignored: rows are always written before waiting for input", ignore},
           {"-s --quiet", "", "do not print the number of ties under --counts --best",
            set(settings.quiet, true)}}};
}

cli::Group read_flags(Settings& settings) {
  return {
      "Filtering and counting reads",
      {{"--records", "",
        "print the records that have a match, as they stand; interleaved mates stay together",
        set(settings.records, true)},
       {"-v --invert-match", "", "with --records, print the records that have no match",
        set(settings.invert, true)},
       {"--mates", "FILE",
        "with --records, the second reads of the pairs; a match in either read selects both",
        cli::append(settings.mates)},
       {"--mates-out", "FILE", "write the selected second reads to FILE", cli::store(settings.mates_output)},
       {"--counts", "", "print a table of how many records of each file hold each motif",
        set(settings.counts, true)}}};
}

std::vector<std::string> paths_to_search(const Settings& settings, const cli::Operands& operands) {
  std::vector<std::string> paths(operands.begin(), operands.end());
  for (const std::string& name : settings.file_lists) {
    const io::ListFile list(name);
    if (cli::trimmed(list.text()).empty()) throw os::FileError(list.name(), "names no file");
    for (const std::string_view line : list) {
      if (!cli::trimmed(line).empty()) paths.emplace_back(line);
    }
  }
  if (paths.empty()) paths.emplace_back("-");
  return paths;
}

// Refuses a file that is given for both the first and the second reads, under any of its names.
void check_mates_differ(const Settings& settings) {
  if (settings.mates.empty()) return;
  std::set<os::FileId> first_reads;
  for (const std::string& path : settings.paths) {
    if (const auto status = os::status_of(path, os::standard_input)) first_reads.insert(status->id);
  }
  for (const std::string& path : settings.mates) {
    const auto status = os::status_of(path, os::standard_input);
    if (status && status->type != os::FileType::character_device && first_reads.contains(status->id)) {
      throw os::FileError(path,
                          "one file cannot hold both the first reads and their --mates; if the mates "
                          "alternate in it, leave out --mates");
    }
  }
}

void check_usage(const Settings& settings) {
  const auto refuse_if = [](bool wrong, const char* reason) {
    if (wrong) throw cli::UsageError(reason);
  };
  cli::check_encodings(settings.input.encoding, settings.input.fallback_encoding);
  refuse_if(settings.motifs.empty() && settings.motif_files.empty(), "no motif: give -p or -f");
  const auto stdin_uses = [](const std::vector<std::string>& list) { return std::ranges::count(list, "-"); };
  const auto uses_by_flags =
      stdin_uses(settings.motif_files) + stdin_uses(settings.mates) + stdin_uses(settings.file_lists);
  refuse_if(uses_by_flags > 0 && uses_by_flags + stdin_uses(settings.paths) > 1,
            "standard input can be read only once, and holds the sequences if no file is named");
  refuse_if(settings.records && settings.counts, "--records and --counts cannot be used together");
  refuse_if((settings.records || settings.counts) &&
                (settings.format != OutputFormat::table || settings.show_mismatches || settings.show_file),
            "--bed, --gtf, --show-mismatches and --show-file are for rows, which --records and --counts do "
            "not print");
  refuse_if(settings.records && settings.line_width_given,
            "-w cannot be used with --records, which prints records as they stand");
  refuse_if(settings.invert && !settings.records, "-v needs --records");
  refuse_if(!settings.mates.empty() && !settings.records, "--mates needs --records");
  refuse_if(settings.mates.empty() == settings.mates_output.has_value(),
            "--mates and --mates-out need each other");
  refuse_if(!settings.mates.empty() && settings.mates.size() != settings.paths.size(),
            "give --mates once for each file of first reads, in the same order");
  refuse_if(settings.rules.kmer_length != 0 && settings.rules.kmer_length < settings.rules.mismatches,
            "--kmers is less than the mismatches allowed");
  check_mates_differ(settings);
}

cli::Program describe(Settings& settings) {
  return {
      .name = "dowse-seq",
      .summary = "locate motifs in DNA, RNA and protein sequences",
      .usage = {"[OPTION]... -p MOTIFS [FILE]...", "[OPTION]... -f MOTIF_FILE [FILE]..."},
      .description =
          "Finds every occurrence of the motifs, on both strands, in FASTA or FASTQ files, and prints the "
          "table of 'seqkit locate'. Files may be compressed with gzip, zstd, xz, lzma, bzip2 or lz4. With "
          "no FILE, or with -, it reads standard input.\n\n"
          "Letter case is ignored, U equals T, and a motif that mixes bases with IUPAC codes, such as GANTC, "
          "matches all that its codes stand for.\n\n"
          "Positions count from 1 on the plus strand, and include the end. Rows come by record, then start, "
          "strand, end and motif.",
      .groups = {motif_flags(settings), matching_flags(settings), input_flags(settings), read_flags(settings),
                 output_flags(settings)},
      .examples = {{"dowse-seq -p GAATTC genome.fa.gz", "Find the sites of EcoRI."},
                   {"dowse-seq -c --bed -f enzymes.fa plasmid.fa", "Map a circular plasmid, as BED."},
                   {"dowse-seq -m 2 -p GTGYCAGCMGCCGCGGTAA genome.fa",
                    "Find where a degenerate primer binds with up to two mismatches."},
                   {"dowse-seq -P -p AGATCGGAAGAGC reads.fq.gz", "List the reads that hold an adapter."},
                   {"dowse-seq --records -v --kmers 31 -f phix.fa -o clean.fq.gz reads.fq.gz",
                    "Remove the reads that share 31 bases with a contaminant."},
                   {"dowse-seq --counts -m 1 --best -f guides.csv *.fq.gz",
                    "Count each guide in each sample, allowing one mismatch."}},
      .exit_status = "The exit status is 0 whether or not anything was found, and 2 after an error.",
  };
}

}  // namespace
}  // namespace dowse::seq

int main(int argc, char** argv) {
  using namespace dowse;
  seq::Settings settings;
  return cli::run(seq::describe(settings), argc, argv, [&](const cli::Operands& operands) {
    settings.paths = seq::paths_to_search(settings, operands);
    seq::check_usage(settings);
    return seq::Pipeline(settings).run() ? 0 : cli::exit_error;
  });
}
