// Traces and comparisons as JSON: what --json prints, and what the page builds on.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "tools/explain/compare.hpp"
#include "tools/explain/trace.hpp"

namespace dowse::explain {

using Json = nlohmann::ordered_json;

/// An empty object with room for its members: an ordered one copies them all each time that it grows.
Json roomy_object();

Json steps_json(const std::vector<Step>& steps);
Json costs_json(const std::vector<Cost>& costs, const Example& example);

/// What --json prints: one line.
std::string json_line(const Trace& trace);
std::string json_line(const std::vector<Cost>& costs, const Example& example);

}  // namespace dowse::explain
