#include "tools/explain/show/json.hpp"

#include "tools/explain/run/pseudocode.hpp"
#include "tools/explain/run/tables.hpp"

namespace dowse::explain {
namespace {

using cli::JsonWriter;
using Kind = Step::Kind;

/// The names are in the order of `Step::Kind`.
constexpr std::array kind_names{"compare", "read",  "fail",  "hash",  "spurious",
                                "match",   "shift", "entry", "lookup"};

std::optional<std::size_t> index_or_null(std::size_t index) {
  return index == npos ? std::nullopt : std::optional(index);
}

/// An ASCII letter is its own key. Any other byte is written as 0xC3.
std::string key_of(unsigned char byte) {
  return byte < 0x80 ? std::string(1, static_cast<char>(byte)) : byte_label(byte);
}

/// Writes the array of `entry(0)` to `entry(size - 1)`.
void by_index(JsonWriter& json, std::size_t size, auto entry) {
  json.begin_array();
  for (std::size_t index = 0; index < size; ++index) json.value(entry(index));
  json.end_array();
}

/// Writes an object with `entry(byte)` for each of the pattern's letters.
void by_letter(JsonWriter& json, std::string_view pattern, auto entry) {
  json.begin_object();
  for (const unsigned char byte : distinct_bytes(pattern)) json.key(key_of(byte)).value(entry(byte));
  json.end_object();
}

/// Writes a member for each table that the searcher has. The tables are told by the searcher's accessors.
void write_table_members(JsonWriter& json, const auto& searcher, const Trace& trace) {
  const std::string& pattern = trace.example.patterns.front();
  [[maybe_unused]] const std::size_t m = pattern.size();
  if constexpr (requires { searcher.border(0); }) {
    by_index(json.key("borders"), m + 1, [&](std::size_t j) { return searcher.border(j); });
    by_index(json.key("failure"), m, [&](std::size_t j) { return searcher.failure(j); });
  }
  if constexpr (requires { searcher.next(0, 0); }) {
    json.key("dfa").begin_object();
    for (const unsigned char byte : distinct_bytes(pattern))
      by_index(json.key(key_of(byte)), m + 1, [&](std::size_t state) { return searcher.next(state, byte); });
    json.end_object();
  }
  if constexpr (requires { searcher.delta1(0); }) {
    by_letter(json.key("last_occurrence"), pattern,
              [&](auto byte) { return searcher.last_occurrence(byte); });
    by_letter(json.key("delta1"), pattern, [&](auto byte) { return searcher.delta1(byte); });
  }
  if constexpr (requires { searcher.shift(0); }) {
    by_letter(json.key("shift"), pattern, [&](auto byte) { return searcher.shift(byte); });
  }
  if constexpr (requires { searcher.delta2(0); }) {
    by_index(json.key("good_suffix"), m, [&](std::size_t j) { return searcher.good_suffix(j); });
    by_index(json.key("delta2"), m, [&](std::size_t j) { return searcher.delta2(j); });
  }
  if constexpr (requires { searcher.pattern_hash(); }) {
    json.member("radix", searcher.hash().radix()).member("modulus", searcher.hash().modulus());
    json.member("pattern_hash", searcher.pattern_hash());
    json.key("window_hashes").array(trace.steps, [&](const Step& step) {
      if (step.kind == Kind::hash) json.value(step.hash);
    });
    json.member("spurious_hits", trace.offsets_of(Kind::spurious));
  }
  if constexpr (requires { searcher.periodic(); }) {
    json.member("critical_position", searcher.critical_position());
    json.member("period", searcher.period()).member("periodic", searcher.periodic());
  }
  if constexpr (requires { searcher.nodes(); }) {
    const auto& nodes = searcher.nodes();
    json.key("edges").array(nodes, [&](const auto& node) {
      json.begin_object();
      for (const auto& edge : node.edges) json.key(key_of(edge.letter)).value(edge.to);
      json.end_object();
    });
    json.key("failure").array(nodes, [&](const auto& node) { json.value(node.failure); });
    json.key("output").array(nodes, [&](const auto& node) { json.value(index_or_null(node.output)); });
    json.key("pattern").array(nodes, [&](const auto& node) { json.value(index_or_null(node.pattern)); });
  }
}

}  // namespace

void write_entry(JsonWriter& json, const TableEntry& entry) {
  json.begin_array().value(entry.row).value(entry.column).end_array();
}

void write_step_members(JsonWriter& json, const Step& step) {
  const Kind kind = step.kind;
  json.member("kind", kind_names.at(static_cast<std::size_t>(kind))).member("at", step.at);
  if (kind == Kind::read || kind == Kind::fail) json.member("from", step.from).member("to", step.to);
  if (kind == Kind::read || kind == Kind::fail || kind == Kind::compare)
    json.member("i", step.i).member("j", step.j).member("equal", step.equal);
  if (kind == Kind::hash || kind == Kind::spurious || kind == Kind::match)
    json.member("begin", step.i).member("end", step.end).member("equal", step.equal);
  if (kind == Kind::match) json.member("found", step.j);
  // A hash is a string, since JavaScript's numbers have only 53 bits.
  if (kind == Kind::hash) json.member("hash", std::to_string(step.hash));
  if (kind == Kind::shift) json.member("by", step.to - step.from).member("known", step.j);
  if (step.pattern != 0) json.member("pattern", step.pattern);
  if (!step.entries.empty())
    json.key("entries").array(step.entries, [&](const TableEntry& entry) { write_entry(json, entry); });
  json.member("note", step.note).member("line", step.line).key("variables").begin_object();
  for (const Variable& variable : step.variables)
    std::visit([&](const auto& value) { json.key(variable.name).value(value); }, variable.value);
  json.end_object();
}

void write_step_members(JsonWriter& json, const TableStep& step) {
  write_step_members(json, static_cast<const Step&>(step));
  if (!step.written.empty()) {
    json.key("writes").array(step.written, [&](const auto& cell) {
      json.begin_array().value(cell.first.row).value(cell.first.column).value(cell.second).end_array();
    });
  }
  if (!step.question.empty()) json.member("question", step.question).member("answer", step.answer);
  if (!step.focus) return;
  json.key("focus").begin_object().member("in", step.focus->in_text ? "text" : "pattern");
  json.member("letter", index_or_null(step.focus->letter));
  json.member("begin", step.focus->begin).member("end", step.focus->end).end_object();
}

void write_trace(JsonWriter& json, const Trace& trace) {
  json.begin_object().member("algorithm", describe(trace.algorithm).name);
  json.member("matches", trace.offsets_of(Kind::match)).member("comparisons", trace.counts.comparisons);
  json.member("alignments", trace.alignments).key("tables").begin_object();
  std::visit([&](const auto& searcher) { write_table_members(json, searcher, trace); }, trace.searcher);
  json.end_object().member("pseudocode", pseudocode_of(trace.algorithm).lines());
  write_steps(json.key("table_steps"), record_tables(trace));
  write_steps(json.key("steps"), trace.steps);
  json.end_object();
}

void write_cost_members(JsonWriter& json, const std::vector<Cost>& costs, const Example& example) {
  json.member("text_bytes", example.text.size());
  json.key("algorithms").array(costs, [&](const Cost& cost) {
    json.begin_object().member("algorithm", describe(cost.algorithm).name);
    json.member("finished", cost.seconds.has_value()).member("matches", cost.counts.matches);
    json.member("comparisons", cost.counts.comparisons).member("hashes", cost.counts.hashes);
    json.member("spurious_hits", cost.counts.spurious_hits).member("alignments", cost.counts.alignments);
    json.member("table_entries", cost.table_entries).member("seconds", cost.seconds).end_object();
  });
}

}  // namespace dowse::explain
