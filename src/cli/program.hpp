// A program is described by one table, from which come its parser, --help, man page and completions.
//
//   int main(int argc, char** argv) {
//     Settings settings;
//     return cli::run(describe(settings), argc, argv,
//                     [&](const cli::Operands& operands) { return work(settings, operands); });
//   }
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dowse::cli {

/// The name of a flag that stands for a run of digits.
inline constexpr std::string_view digits_name = "-NUM";

inline bool is_long(std::string_view name) {
  return name.starts_with("--");
}

/// One option.
struct Flag {
  /// Every spelling, separated by spaces, letters first: "-q --quiet --silent". "-NUM" stands for a run of
  /// digits, which becomes the value.
  std::string_view names;
  /// What the value is called: empty for none, "[WHEN]" for one that may be left out. Shells complete a value
  /// called FILE or PATH with file names.
  std::string_view value;
  /// One phrase, with no capital or full stop. Empty hides the flag.
  std::string_view help;
  /// Receives the value, which lives as long as `argv`. The action refuses a value by throwing
  /// `UsageError`, to which the parser adds the flag's name.
  std::function<void(std::string_view value)> apply;
  /// Values for shells to offer, separated by spaces.
  std::string_view choices = {};

  [[nodiscard]] bool value_is_optional() const { return value.starts_with('['); }
  [[nodiscard]] bool value_is_required() const { return !value.empty() && !value_is_optional(); }
};

/// Flags that are listed together.
struct Group {
  std::string_view title;
  std::vector<Flag> flags;
};

struct Example {
  std::string_view command;
  std::string_view purpose;
};

/// A further section of the man page. A blank line parts paragraphs, here and in `Program::description`.
struct Note {
  std::string_view title;
  std::string_view text;
};

struct Program {
  std::string_view name;
  /// One phrase: "find fixed strings in files".
  std::string_view summary;
  /// Each form of the command line, without the program's name: "[OPTION]... PATTERN [FILE]...".
  std::vector<std::string_view> usage;
  std::string_view description;
  std::vector<Group> groups;
  std::vector<Example> examples;
  /// A sentence on what each exit status means.
  std::string_view exit_status;
  std::vector<Note> notes = {};
  /// The long flags of a program that this one replaces, without their dashes and separated by spaces. An
  /// abbreviation that fits only one of these means that one, even if it also fits a flag of our own.
  std::string_view inherited_flags = {};
};

/// The action of a flag that takes no value: `{"-i --ignore-case", "", "ignore case", set(fold, true)}`.
template <class T, class Value>
auto set(T& setting, Value value) {
  return [&setting, value](std::string_view) { setting = value; };
}

/// The action of a flag whose value is kept as typed.
template <class T>
auto store(T& setting) {
  return [&setting](std::string_view value) { setting = value; };
}

/// The action of a flag that may be repeated.
template <class Container>
auto append(Container& setting) {
  return [&setting](std::string_view value) { setting.emplace_back(value); };
}

/// A command line that makes no sense. `run` prints the message with a pointer to --help.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Operands = std::vector<std::string_view>;

/// Applies each flag in order, by the rules of GNU `getopt_long`, and returns the other arguments.
/// Throws `UsageError`.
Operands parse(const Program& program, int argc, char** argv);

/// A decimal whole number in [least, most]. Throws `UsageError`.
std::uint64_t parse_number(std::string_view text, std::uint64_t least = 0,
                           std::uint64_t most = std::numeric_limits<std::uint64_t>::max());

/// Throws the `UsageError` for a value that is none of `names`.
[[noreturn]] void refuse_choice(std::string_view text, const std::vector<std::string_view>& names);

/// What `text` names among `choices`. Throws `UsageError`.
template <class T>
T parse_choice(std::string_view text, std::initializer_list<std::pair<std::string_view, T>> choices) {
  std::vector<std::string_view> names;
  for (const auto& [name, meaning] : choices) {
    if (name == text) return meaning;
    names.push_back(name);
  }
  refuse_choice(text, names);
}

/// The action of a flag whose value is a whole number in [least, most].
template <class T>
auto store_number(T& setting, std::uint64_t least = 0, std::uint64_t most = std::numeric_limits<T>::max()) {
  return [&setting, least, most](std::string_view value) {
    setting = static_cast<T>(parse_number(value, least, most));
  };
}

/// The exit status after any error.
inline constexpr int exit_error = 2;

/// Adds --help, --version and --generate to `program` (also -h and -V, where those letters are free), parses
/// the command line, calls `work`, flushes `standard_output()`, and returns the status that `work` gave.
/// An exception is printed as `program: what()` and gives `exit_error`; a closed pipe prints nothing.
int run(Program program, int argc, char** argv, const std::function<int(const Operands&)>& work);

// The documents that the table yields are made in manual.cpp.

/// The "Usage:" lines.
std::string usage_text(const Program& program);

/// What --help prints.
std::string help_text(const Program& program);

/// The man page, in roff.
std::string man_page(const Program& program, std::string_view version);

std::string bash_completion(const Program& program);
std::string zsh_completion(const Program& program);
std::string fish_completion(const Program& program);

}  // namespace dowse::cli
