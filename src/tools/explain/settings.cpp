#include "tools/explain/settings.hpp"

#include <limits>

#include "cli/algorithm_flag.hpp"
#include "cli/encoding_flags.hpp"
#include "cli/parse.hpp"

namespace dowse::explain {
namespace {

constexpr std::uint64_t any_number = std::numeric_limits<std::uint64_t>::max();

auto store_optional(auto& setting, std::uint64_t min, std::uint64_t max) {
  return [&setting, min, max](std::string_view value) { setting = cli::parse_number(value, min, max); };
}

std::string_view algorithm_help() {
  static const std::string help = [] {
    std::string list;
    for (const std::string_view name : cli::split(cli::algorithm_names())) list.append(", ").append(name);
    return "one of " + list.substr(2) + "; kmp by default; repeat the option to show several";
  }();
  return help;
}

cli::Group search_flags(Settings& settings) {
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
        store_optional(example.radix, 0, any_number)},
       {"--modulus", "Q", "Rabin-Karp's modulus, from 2 up; by default the prime 2^61 - 1, or 997 on a page",
        store_optional(example.modulus, 2, any_number)}}};
}

cli::Group text_flags(Settings& settings) {
  const auto set_alphabet = [&settings](std::string_view letters) {
    if (letters.empty()) throw cli::UsageError("it has no letters");
    settings.example.alphabet = letters;
  };
  return {"The text",
          {{"--file", "FILE", "read the text from FILE; - is standard input", cli::store(settings.file)},
           {"--encoding", "NAME", "the file's encoding, if it is not UTF-8 and has no byte-order mark",
            cli::store(settings.encoding)},
           cli::fallback_encoding_flag(settings.fallback_encoding),
           {"-s --no-messages", "", "accepted as in dowse, and has no effect", [](std::string_view) {}},
           {"--random", "N", "use a text of N random letters; the default pattern is 6 from its middle",
            store_optional(settings.random, 0, max_text_bytes / 4)},
           {"--alphabet", "LETTERS",
            "allow only these letters; a letter's position here is its digit in Rabin-Karp", set_alphabet},
           {"--seed", "N", "the seed for --random and for the random radix; 1 by default",
            cli::store_number(settings.example.seed)}}};
}

cli::Group output_flags(Settings& settings) {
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

}  // namespace

std::uint16_t parse_port(std::string_view text) {
  return static_cast<std::uint16_t>(cli::parse_number(text, 0, std::numeric_limits<std::uint16_t>::max()));
}

std::optional<std::string> text_file(const Settings& settings, const cli::Operands& operands) {
  const std::size_t text_index = settings.example.patterns.empty() ? 1 : 0;
  if (settings.file || settings.random || operands.size() <= text_index || operands[text_index] != "-")
    return settings.file;
  return "-";
}

cli::Program program_for(Settings& settings) {
  return {
      .name = "dowse-explain",
      .summary = "watch string-matching algorithms work, step by step",
      .usage = {"[OPTION]... PATTERN TEXT", "[OPTION]... PATTERN --file FILE",
                "[OPTION]... [PATTERN] --random N", "--serve [PORT]"},
      .description =
          "Runs one of the library's textbook algorithms and shows its tables, each position at which it "
          "tried the pattern, and why it shifted as far as it did. The algorithms work on bytes, and "
          "positions count bytes from 0, after any byte-order mark. A TEXT of - is read from standard input.",
      .groups = {search_flags(settings), text_flags(settings), output_flags(settings)},
      .examples =
          {{"dowse-explain --serve", "step through any example in a browser"},
           {"dowse-explain -a boyer-moore NEEDLE FINDINAHAYSTACKNEEDLEINA", "watch Boyer-Moore skip"},
           {"dowse-explain -a rabin-karp --alphabet 0123456789 --modulus 11 26 31415926535",
            "see spurious hits"},
           {"dowse-explain -e he -e she -e his -e hers ushers", "find several patterns with Aho-Corasick"},
           {"dowse-explain --compare --random 2000 --alphabet abcdef", "count what each algorithm costs"},
           {"dowse-explain -a naive -a kmp --html lesson.html aaab aaaaaaaab", "write a page to hand out"}},
      .exit_status = "The status is 0 whether or not the pattern occurs, and 2 after an error.",
      .notes = {
          {"Limits",
           "A run that is shown has at most 100,000 steps and 1,000 bytes of pattern. The page takes 20,000 "
           "bytes of text. --compare has none of these limits; it takes a text of up to 2 GB."}}};
}

}  // namespace dowse::explain
