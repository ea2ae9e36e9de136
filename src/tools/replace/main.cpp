#include <algorithm>

#include "cli/run.hpp"
#include "io/cpus.hpp"
#include "io/encoding.hpp"
#include "tools/replace/job.hpp"

namespace dowse::replace {
namespace {

bool has_dash(const std::vector<std::string>& paths) {
  return std::find(paths.begin(), paths.end(), "-") != paths.end();
}

Pairs one_pair(std::string_view pattern, std::string_view replacement) {
  if (pattern.empty()) throw cli::UsageError("OLD is empty");
  Pairs pairs;
  pairs.patterns.add(pattern);
  pairs.replacements.add(replacement);
  return pairs;
}

int work(Settings& settings, const cli::Operands& operands) {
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
  if (!settings.encoding.empty()) io::check_encoding(settings.encoding);
  if (settings.threads == 0) settings.threads = io::cpu_count();

  const Rules rules(strings == 0 ? read_pairs(settings) : one_pair(operands[0], operands[1]), settings);
  return Job(settings, rules).run(std::move(paths));
}

}  // namespace
}  // namespace dowse::replace

int main(int argc, char** argv) {
  using namespace dowse;
  replace::Settings settings;
  return cli::run(replace::describe(settings), argc, argv,
                  [&](const cli::Operands& operands) { return replace::work(settings, operands); });
}
