// Traces and comparisons as JSON: what --json prints, and what the page builds on.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "tools/explain/compare.hpp"
#include "tools/explain/trace.hpp"

namespace dowse::explain {

using Json = nlohmann::ordered_json;

/// Steps are written straight as text: a tree of thousands takes longer than the page has for a keystroke.
std::string steps_json(const std::vector<Step>& steps);

/// Adds a member to an object. Both `object` and `value` are JSON text.
void add_member(std::string& object, std::string_view key, std::string_view value);

Json costs_json(const std::vector<Cost>& costs, const Example& example);

/// What --json prints: one line.
std::string json_line(const Trace& trace);
std::string json_line(const std::vector<Cost>& costs, const Example& example);

}  // namespace dowse::explain
