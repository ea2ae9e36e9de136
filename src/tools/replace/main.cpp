#include <algorithm>
#include <span>

#include "cli/encoding_flags.hpp"
#include "cli/format.hpp"
#include "cli/run.hpp"
#include "io/encoding/guess.hpp"
#include "os/resources.hpp"
#include "os/status.hpp"
#include "tools/replace/files/all_files.hpp"

namespace dowse::replace {
namespace {

bool has_dash(const std::vector<std::string>& paths) {
  return std::find(paths.begin(), paths.end(), "-") != paths.end();
}

Pairs one_pair(std::string_view pattern, std::string_view replacement, const Settings& settings) {
  const std::string encoding = settings.reading().named_encoding();
  if (pattern.empty()) throw cli::UsageError("OLD is empty");
  Pairs pairs;
  pairs.patterns.add(io::decoded_argument(pattern, encoding));
  pairs.replacements.add(io::decoded_argument(replacement, encoding));
  if (!settings.raw && !(detail::is_utf8(pairs.patterns[0]) && detail::is_utf8(pairs.replacements[0])))
    throw cli::UsageError("OLD or NEW is not UTF-8; name its encoding with --encoding, or use --raw");
  pairs.matching = matching_of(pairs, settings);
  return pairs;
}

// `OLD -r run.sh` is likely meant to put in "-r", but would put in "run.sh", throughout the working folder.
void refuse_flag_as_replacement(std::span<char* const> arguments, std::string_view pattern,
                                std::string_view replacement) {
  const auto after = std::find(arguments.begin(), arguments.end(), pattern.data()) + 1;
  if (*after == replacement.data() || std::string_view(*after) == "--" ||
      !os::status_of(std::string(replacement)))
    return;
  throw cli::UsageError(
      cli::format("'{0}' stands between OLD and NEW, and '{1}' is a file; if NEW is '{0}', put -- before "
                  "OLD, and if NEW is '{1}', put all flags before OLD",
                  *after, replacement));
}

// `arguments` are in the order in which they were typed.
int work(Settings& settings, const cli::Operands& operands, std::span<char* const> arguments) {
  if (settings.list_files) return list_files(settings, {operands.begin(), operands.end()});
  const std::size_t strings = settings.lists.empty() ? 2 : 0;
  if (operands.size() < strings)
    throw cli::UsageError(operands.empty() ? "OLD and NEW are missing" : "NEW is missing");
  std::vector<std::string> paths(operands.begin() + static_cast<std::ptrdiff_t>(strings), operands.end());

  const bool reads_stdin = has_dash(paths) || (paths.empty() && !settings.recursive());
  if (reads_stdin && settings.in_place) throw cli::UsageError("--in-place needs files, not standard input");
  if (reads_stdin && has_dash(settings.lists))
    throw cli::UsageError("standard input cannot be both the pairs and the text");
  if (settings.raw && !settings.encoding.empty())
    throw cli::UsageError("--raw and --encoding exclude each other");
  if (settings.raw && !settings.fallback_encoding.empty())
    throw cli::UsageError("--raw and --fallback-encoding exclude each other");
  cli::check_encodings(settings.encoding, settings.fallback_encoding);
  if (settings.rewrites() && strings > 0) refuse_flag_as_replacement(arguments, operands[0], operands[1]);
  settings.threads = std::min(settings.threads == 0 ? os::cpu_count() : settings.threads, max_useful_threads);

  const Rules rules(strings == 0 ? read_pairs(settings) : one_pair(operands[0], operands[1], settings),
                    settings);
  return replace_in_files(settings, rules, std::move(paths));
}

}  // namespace
}  // namespace dowse::replace

int main(int argc, char** argv) {
  using namespace dowse;
  replace::Settings settings;
  const std::vector<char*> arguments(argv, argv + argc);
  return cli::run(replace::describe(settings), argc, argv, [&](const cli::Operands& operands) {
    return replace::work(settings, operands, arguments);
  });
}
