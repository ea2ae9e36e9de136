// The algorithms of --algorithm.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/match.hpp>

namespace dowse::grep {

/// Appends every occurrence of some byte strings in `text`, in any order. Threads may share it.
using FindAll = std::function<void(std::string_view text, std::vector<Match>& found)>;

/// The algorithms' names, apart by spaces.
std::string_view algorithm_names();

/// Throws `cli::UsageError` unless `name` is one of them.
void check_algorithm(std::string_view name);

/// Prepares the algorithm `name`. One that takes a single pattern reads the text once for each.
FindAll prepare_textbook(std::string_view name, const std::vector<std::string>& patterns);

}  // namespace dowse::grep
