// The data that the page asks for and draws. No algorithm is written in JavaScript: all that depends on one
// is worked out here. The server, the static site and a page that is written to a file all get it from here.
#pragma once

#include "cli/json.hpp"
#include "tools/explain/run/trace.hpp"

namespace dowse::explain {

/// Throws `std::length_error` if the text or the patterns are too long for the page.
void check_page_size(const Example& example);

/// As `record`, but an algorithm for one pattern takes the first of several, so that it can be shown beside
/// Aho-Corasick.
Trace record_for_page(Algorithm algorithm, Example example, std::size_t step_limit = max_steps);

/// Writes the algorithms' names and ideas.
void write_catalogue(cli::JsonWriter& json);

/// Writes one algorithm's letters, tables, graph and steps.
void write_run(cli::JsonWriter& json, const Trace& trace);

/// Writes what every algorithm costs on the example, and the curves of cost against pattern length.
void write_comparison(cli::JsonWriter& json, const Example& example);

/// Answers one of the page's requests with JSON. `path` is "catalogue", "run" or "compare", and `body` holds
/// the page's form as JSON. Throws `std::length_error` if the example is too large, and another exception if
/// it is malformed.
std::string answer_request(std::string_view path, std::string_view body);

}  // namespace dowse::explain
