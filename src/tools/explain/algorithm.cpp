#include "tools/explain/algorithm.hpp"

#include "cli/parse.hpp"

namespace dowse::explain {

std::vector<Algorithm> all_algorithms() {
  std::vector<Algorithm> all;
  all.reserve(catalogue.size());
  for (const Description& entry : catalogue) all.push_back(entry.algorithm);
  return all;
}

Algorithm parse_algorithm(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Description& entry : catalogue) {
    if (entry.name == name) return entry.algorithm;
    names.push_back(entry.name);
  }
  cli::refuse_choice(name, names);
}

}  // namespace dowse::explain
