// The command line of dowse-explain: its flags, and what its operands mean.
#pragma once

#include "cli/console.hpp"
#include "cli/input_flags.hpp"
#include "cli/matching_flags.hpp"
#include "cli/program.hpp"
#include "engine/textbook/catalogue.hpp"
#include "tools/explain/input/example.hpp"

namespace dowse::explain {

/// The text is limited because it is held in memory.
inline constexpr std::size_t max_text_bytes = 2'000'000'000;

struct Settings {
  /// The example has no text until that of `file` or `random` is loaded, and no pattern for a bare --serve.
  Example example;
  std::vector<Algorithm> algorithms;
  /// The file that holds the text: the value of --file, or "-" if that is the TEXT operand.
  std::optional<std::string> file;
  std::string encoding;
  std::string fallback_encoding;
  std::optional<std::size_t> random;
  bool json = false;
  bool compare = false;
  std::optional<std::string> html;
  bool force = false;
  bool serve = false;
  /// The default port is fixed, so that an address that one person hands out opens on another's machine.
  std::uint16_t port = 8642;
  cli::When colour = cli::When::automatic;
};

using cli::UsageError;

inline std::uint16_t parse_port(std::string_view text) {
  return static_cast<std::uint16_t>(cli::parse_number(text, 0, UINT16_MAX));
}

inline std::string_view algorithm_help() {
  static const std::string help = cli::format("one of {}; kmp by default; repeat the option to show several",
                                              cli::join(cli::split(cli::algorithm_names()), ", "));
  return help;
}

inline cli::Group search_flags(Settings& settings) {
  Example& example = settings.example;
  const auto add_algorithm = [&settings](std::string_view name) {
    settings.algorithms.push_back(cli::parse_algorithm(name));
  };
  return {
      "The search",
      {{"-a --algorithm", "NAME", algorithm_help(), add_algorithm, cli::algorithm_names()},
       {"-e --pattern", "PATTERN", "a pattern; repeat it for aho-corasick or --compare",
        cli::append(example.patterns)},
       {"--first", "", "stop at the first match", cli::set(example.first, true)},
       {"--radix", "R", "Rabin-Karp's radix; random by default, or with --modulus the size of the alphabet",
        cli::store_number(example.radix, 0, UINT64_MAX)},
       {"--modulus", "Q", "Rabin-Karp's modulus, from 2 up; by default the prime 2^61 - 1, or 997 on a page",
        cli::store_number(example.modulus, 2, UINT64_MAX)}}};
}

inline cli::Group text_flags(Settings& settings) {
  const auto set_alphabet = [&settings](std::string_view letters) {
    if (letters.empty()) throw UsageError("the alphabet has no letters");
    settings.example.alphabet = letters;
  };
  return {"The text",
          {{"--file", "FILE", "read the text from FILE; - is standard input", cli::store(settings.file)},
           {"--encoding", "NAME", "the file's encoding, if it is not UTF-8 and has no byte-order mark",
            cli::store(settings.encoding)},
           cli::fallback_encoding_flag(settings.fallback_encoding),
           {"-s --no-messages", "", "do nothing; accepted because dowse takes it", [](std::string_view) {}},
           {"--random", "N", "use a text of N random letters; the default pattern is 6 from its middle",
            cli::store_number(settings.random, 0, max_text_bytes / 4)},
           {"--alphabet", "LETTERS",
            "allow only these letters; a letter's position here is its digit in Rabin-Karp", set_alphabet},
           {"--seed", "N", "the seed for --random and for the random radix; 1 by default",
            cli::store_number(settings.example.seed)}}};
}

inline cli::Group output_flags(Settings& settings) {
  const auto serve = [&settings](std::string_view port) {
    settings.serve = true;
    if (!port.empty()) settings.port = parse_port(port);
  };
  const auto colour = [&settings](std::string_view when) { settings.colour = cli::parse_when(when); };
  return {
      "The output",
      {{"--compare", "", "tabulate what each algorithm costs, without recording its steps",
        cli::set(settings.compare, true)},
       {"--json", "", "print the run, or the comparison, as one JSON object", cli::set(settings.json, true)},
       {"--html", "FILE", "write the run as a page that works offline", cli::store(settings.html)},
       {"--force", "", "let --html overwrite a file that is not an earlier page",
        cli::set(settings.force, true)},
       {"--serve", "[PORT]", "serve the page on 127.0.0.1, at port 8642 by default; 0 takes any free port",
        serve},
       {"--color --colour", "[WHEN]", "use colour always, never, or (auto) on a terminal", colour,
        "always never auto"}}};
}

inline void check_combination(const Settings& settings) {
  if (settings.file && settings.random)
    throw UsageError("--file and --random both give the text; choose one");
  if (settings.serve && (settings.html || settings.json))
    throw UsageError("--serve cannot be combined with --html or --json");
  if (settings.html && settings.json) throw UsageError("--html cannot be combined with --json");
  if ((settings.serve || settings.html) && settings.algorithms.size() > 2)
    throw UsageError("the page shows at most two algorithms side by side");
}

/// `getopt_long` takes an optional value only after "=", and leaves the port of `--serve 9000` among the
/// operands. A number there is the port, unless it is needed as the pattern or the text.
inline void take_port(Settings& settings, cli::Operands& operands, const char* word_after_serve) {
  const auto word =
      std::ranges::find(operands, word_after_serve, [](std::string_view operand) { return operand.data(); });
  if (word == operands.end() || word->find_first_not_of("0123456789") != std::string_view::npos) return;
  const std::size_t needed = (settings.example.patterns.empty() ? 1 : 0) + (settings.file ? 0 : 1);
  if (operands.size() == needed && !settings.random) return;
  settings.port = parse_port(*word);
  operands.erase(word);
}

inline void take_example(Settings& settings, const cli::Operands& operands) {
  Example& example = settings.example;
  auto next = operands.begin();
  if (example.patterns.empty() && next != operands.end()) example.patterns.emplace_back(*next++);
  if (!settings.file && !settings.random && !example.patterns.empty()) {
    if (next == operands.end()) throw UsageError("no text was given: type one, or use --file or --random");
    example.text = *next++;
    if (example.text == "-") settings.file = "-";
  }
  // --random brings its own pattern, and --serve alone opens the page on a preset.
  if (example.patterns.empty() && !settings.random && (!settings.serve || settings.file))
    throw UsageError("no pattern was given");
  if (next != operands.end()) throw UsageError(cli::format("{} is one argument too many", in_quotes(*next)));
}

/// Takes the port, the pattern and the text from the operands, and chooses the default algorithms. Throws
/// `cli::UsageError` if the command line does not fit together. `word_after_serve` is the element of `argv`
/// that followed --serve, or null.
inline void complete(Settings& settings, cli::Operands operands, const char* word_after_serve) {
  check_combination(settings);
  take_port(settings, operands, word_after_serve);
  take_example(settings, operands);
  if (!settings.algorithms.empty()) return;
  if (settings.compare && !settings.serve && !settings.html) {
    settings.algorithms = all_algorithms();
  } else {
    settings.algorithms = {settings.example.patterns.size() > 1 ? Algorithm::aho_corasick : Algorithm::kmp};
  }
}

/// The flag table, which writes into `settings`.
inline cli::Program program_for(Settings& settings) {
  return {
      .name = "dowse-explain",
      .summary = "watch string-matching algorithms work, step by step",
      .usage = {"[OPTION]... PATTERN TEXT", "[OPTION]... PATTERN --file FILE",
                "[OPTION]... [PATTERN] --random N", "--serve [PORT]"},
      .description =
          "dowse-explain runs one of the library's textbook algorithms. It shows the algorithm's tables, "
          "each position at which it tried the pattern, and why it shifted as far as it did. The algorithms "
          "work on bytes, and positions count bytes from 0, after any byte-order mark. A TEXT of - is read "
          "from standard input.",
      .groups = {search_flags(settings), text_flags(settings), output_flags(settings)},
      .examples =
          {{"dowse-explain --serve", "step through any example in a browser"},
           {"dowse-explain -a boyer-moore NEEDLE FINDINAHAYSTACKNEEDLEINA", "watch Boyer-Moore skip"},
           {"dowse-explain -a rabin-karp --alphabet 0123456789 --modulus 11 26 31415926535",
            "see spurious hits"},
           {"dowse-explain -e he -e she -e his -e hers ushers", "find several patterns with Aho-Corasick"},
           {"dowse-explain --compare --random 2000 --alphabet abcdef", "count what each algorithm costs"},
           {"dowse-explain -a naive -a kmp --html lesson.html aaab aaaaaaaab", "write a page to hand out"}},
      .exit_status = "The exit status is 0 whether or not the pattern occurs, and 2 after an error.",
      .notes = {
          {"Limits",
           "A run that is shown has at most 100,000 steps and 1,000 bytes of pattern. The page takes 20,000 "
           "bytes of text. --compare has none of these limits, and takes a text of up to 2 GB."}}};
}

}  // namespace dowse::explain
