// Traces and costs as JSON: what --json prints, and the parts of it that the page gets too.
#pragma once

#include "cli/json.hpp"
#include "tools/explain/run/compare.hpp"
#include "tools/explain/run/table_steps.hpp"

namespace dowse::explain {

/// These two write a step's members into an object that the caller has opened.
void write_step_members(cli::JsonWriter& json, const Step& step);
void write_step_members(cli::JsonWriter& json, const TableStep& step);

/// Each of the next three writes one value. An entry is an array of its row's label and its column.
void write_entry(cli::JsonWriter& json, const TableEntry& entry);
void write_steps(cli::JsonWriter& json, const auto& steps) {
  json.array(steps, [&](const auto& step) {
    write_step_members(json.begin_object(), step);
    json.end_object();
  });
}
void write_trace(cli::JsonWriter& json, const Trace& trace);

/// Writes members into an object that the caller has opened, since the page adds its curves to them.
void write_cost_members(cli::JsonWriter& json, const std::vector<Cost>& costs, const Example& example);

}  // namespace dowse::explain
