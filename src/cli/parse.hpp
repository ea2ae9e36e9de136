// Reads a command line by a flag table, and the values that flags take.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <limits>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/program.hpp"

namespace dowse::cli {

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

}  // namespace dowse::cli
