#include <algorithm>
#include <exception>
#include <iostream>
#include <iterator>
#include <stdexcept>
#include <string>
#include <vector>

#include <dowse/version.hpp>

#include "tables.hpp"

namespace dowse::bench {
namespace {

struct Table {
  const char* name;
  void (*print)(const Settings&);
  bool by_default = true;
};

constexpr Table tables[] = {
    {"grid", small_grid},
    {"large-grid", large_grid},
    {"long", long_patterns},
    {"one-shot", one_shot},
    {"short-lines", short_lines},
    {"repetitive", repetitive},
    {"classic", textbook},
    {"lists", overlapping_lists},
    {"leftmost", leftmost_lists},
    {"real",
     [](const Settings& s) {
       real_lists(s, {true, true, true, true});
     }},
    {"real-overlapping", [](const Settings& s) { real_lists(s, {.overlapping = true}); }, false},
    {"real-leftmost", [](const Settings& s) { real_lists(s, {.leftmost = true}); }, false},
    {"real-contains", [](const Settings& s) { real_lists(s, {.contains = true}); }, false},
    {"real-lines", [](const Settings& s) { real_lists(s, {.lines = true}); }, false},
    {"normal-forms", normal_forms},
    {"spacing", spacing},
    {"mixed-rules", mixed_rules},
    {"streams", eager_streams},
    {"memory", list_memory},
    {"repetitive-lists", repetitive_lists}};

std::string usage() {
  std::string text =
      "usage: bench/run [TABLE]... [--only TEXT] [--seed N] [--alone] [--lists DIR]\n  TABLE:  ";
  for (const Table& table : tables) text += std::string(" ") + table.name;
  return text +
         " (default: all)\n  --only   only the rows whose names contain TEXT\n"
         "  --seed   other patterns, and other parts of the texts\n  --alone  without the peers\n"
         "  --lists  further real lists: each folder in DIR holds a patterns.txt and a text.txt";
}

void run(const Strings& arguments) {
  Settings settings;
  settings.corpus = arguments.at(0);
  std::vector<Table> chosen;
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    const std::string& argument = arguments[i];
    const auto* table =
        std::find_if(tables, std::end(tables), [&](const Table& t) { return argument == t.name; });
    if (table != std::end(tables)) {
      chosen.push_back(*table);
    } else if (argument == "--alone") {
      settings.alone = true;
    } else if (argument == "--only" && i + 1 < arguments.size()) {
      settings.only = arguments[++i];
    } else if (argument == "--lists" && i + 1 < arguments.size()) {
      settings.lists = arguments[++i];
    } else if (argument == "--seed" && i + 1 < arguments.size()) {
      settings.seed = std::stoull(arguments[++i]);
    } else {
      throw std::invalid_argument(usage());
    }
  }
  if (chosen.empty()) std::ranges::copy_if(tables, std::back_inserter(chosen), &Table::by_default);
  std::cout << "dowse " << version() << " on " << instruction_set() << ", seed " << settings.seed << '\n';
  for (const Table& table : chosen) table.print(settings);
}

}  // namespace
}  // namespace dowse::bench

int main(int argc, char** argv) {
  try {
    dowse::bench::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
