// dowse-explain: shows the library's textbook algorithms at work.
//
//   input/  the example: its patterns and its text, and how their bytes are shown
//   run/    runs an algorithm under an observer, which records its steps or counts them
//   show/   prints the steps or the counts, for a terminal or as JSON
//   web/    the page (web/explain at the top of the repository), as a file or from a server
//   site/   the page's algorithms as WebAssembly, for the static site

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "cli/input_flags.hpp"
#include "cli/program.hpp"
#include "io/input.hpp"
#include "io/output/output.hpp"
#include "io/output/output_file.hpp"
#include "tools/explain/show/json.hpp"
#include "tools/explain/show/terminal.hpp"
#include "tools/explain/web/page.hpp"

namespace dowse::explain {
namespace {

constexpr std::string_view default_random_alphabet = "abcdefghijklmnopqrstuvwxyz";
constexpr std::size_t default_pattern_characters = 6;
constexpr std::size_t max_final_line_ends = std::size_t{1} << 16;

/// Says why a text of `size` bytes or more is sure to be refused, or returns an empty string. The page and
/// the trace make the exact checks. This check only saves reading or generating gigabytes first.
std::string why_too_long(std::uint64_t size, const Settings& settings) {
  if (size > max_text_bytes)
    return cli::format("the text has more than {} bytes", cli::grouped(max_text_bytes));
  // The margin is for a file's final line ends, which --alphabet drops.
  if ((settings.html || settings.serve) && size > max_page_text_bytes + max_final_line_ends) {
    return cli::format("the page takes {} bytes of text, and this is far more; --compare takes more",
                       cli::grouped(max_page_text_bytes));
  }
  // Each shift takes two steps or more, and passes over at most one letter more than the pattern has.
  if (!settings.compare && !settings.example.first && size > max_steps * max_pattern_bytes) {
    return cli::format("a text this long takes more than {} steps, too many to show; --compare counts them",
                       cli::grouped(max_steps));
  }
  return {};
}

Buffer read_text(const std::string& path, const Settings& settings) {
  cli::check_encodings(settings.encoding, settings.fallback_encoding);
  io::Input input(path, {.encoding = settings.encoding, .fallback_encoding = settings.fallback_encoding});
  const auto check = [&](std::uint64_t size) {
    if (const std::string why = why_too_long(size, settings); !why.empty())
      throw os::FileError(input.name(), why);
  };
  // A compressed file's size is not that of its text, but no file may be larger than the limit for all texts.
  if (input.file().size() > max_text_bytes) check(input.file().size());
  Buffer text = input.read_all(check);
  // Editors end the last line with a newline, which is not meant as a letter.
  const std::string& alphabet = settings.example.alphabet;
  if (!alphabet.empty() && alphabet.find('\n') == npos) text.resize(text.view().find_last_not_of("\r\n") + 1);
  return text;
}

/// Makes the text of --random. If no pattern was given, the example gets one from the middle of that text.
std::string generate_text(std::size_t letters, Settings& settings) {
  if (const std::string why = why_too_long(letters, settings); !why.empty()) throw std::length_error(why);
  Example& example = settings.example;
  std::string text = random_text(
      letters, example.alphabet.empty() ? default_random_alphabet : example.alphabet, example.seed);
  if (!example.patterns.empty()) return text;
  std::string& pattern = example.patterns.emplace_back();
  std::size_t next = text.empty() ? 0 : detail::character_start(text, text.size() / 2);
  for (std::size_t count = 0; count < default_pattern_characters && next < text.size(); ++count) {
    pattern += character_at(text, next);
    next += character_at(text, next).size();
  }
  return text;
}

void print_comparison(const Settings& settings, const Terminal& terminal) {
  const Example& example = settings.example;
  std::vector<Cost> costs;
  {
    // Nothing else is printed meanwhile, so progress is shown even if the output is a terminal.
    cli::Progress progress(false);
    progress.set_total(example.text.size() * settings.algorithms.size());
    for (const Algorithm algorithm : settings.algorithms) {
      costs.push_back(cost_of(algorithm, example));
      progress.advance(example.text.size());
    }
  }
  if (!settings.json) return print_costs(costs, example, terminal);
  std::string line;
  cli::JsonWriter json(line);
  write_cost_members(json.begin_object(), costs, example);
  json.end_object().end_line();
  io::standard_output().write(line);
}

void print_traces(const Settings& settings, const Terminal& terminal) {
  // Every trace is recorded first, so that a refusal comes before any output.
  std::vector<Trace> traces;
  traces.reserve(settings.algorithms.size());
  for (const Algorithm algorithm : settings.algorithms) traces.push_back(record(algorithm, settings.example));
  for (const Trace& trace : traces) {
    if (settings.json) {
      std::string line;
      cli::JsonWriter json(line);
      write_trace(json, trace);
      io::standard_output().write(line += '\n');
    } else {
      if (&trace != &traces.front()) io::standard_output().write("\n");
      print_trace(trace, terminal);
    }
  }
}

void explain(Settings settings) {
  const Buffer read = settings.file ? read_text(*settings.file, settings) : Buffer();
  const std::string generated = settings.random ? generate_text(*settings.random, settings) : "";
  if (settings.file || settings.random) settings.example.text = settings.file ? read.view() : generated;
  check_alphabet(settings.example);
  if (settings.serve) {
    serve(settings.port, make_page(settings));
  } else if (settings.html) {
    const std::string page = make_page(settings);
    io::OutputFile file(*settings.html);
    file.write(page);
    file.commit();
  } else {
    (settings.compare ? print_comparison : print_traces)(settings,
                                                         Terminal(cli::use_colour(settings.colour)));
  }
}

}  // namespace
}  // namespace dowse::explain

int main(int argc, char** argv) {
  using namespace dowse;
  explain::Settings settings;
  // The word after --serve is noted now, since parsing moves it among the operands. argv[argc] is null.
  char** const serve = std::find(argv, argv + argc, std::string_view("--serve"));
  const char* const word_after_serve = serve != argv + argc ? serve[1] : nullptr;
  return cli::run(explain::program_for(settings), argc, argv, [&](const cli::Operands& operands) {
    explain::complete(settings, operands, word_after_serve);
    explain::check_page_file(settings, operands);
    explain::explain(settings);
    return 0;
  });
}
