#include "tools/explain/web/page_data.hpp"

#include <nlohmann/json.hpp>

#include "cli/format.hpp"
#include "cli/matching_flags.hpp"
#include "tools/explain/run/pseudocode.hpp"
#include "tools/explain/run/tables.hpp"
#include "tools/explain/show/json.hpp"

namespace dowse::explain {
namespace {

using cli::JsonWriter;

void write_letters(JsonWriter& json, std::string_view bytes) {
  json.begin_object().key("glyphs").begin_array();
  for (std::size_t index = 0; index < bytes.size(); ++index) json.value(glyph_at(bytes, index));
  json.end_array().member("bytes", std::vector<unsigned char>(bytes.begin(), bytes.end())).end_object();
}

void write_tables(JsonWriter& json, const std::vector<Table>& tables) {
  json.array(tables, [&](const Table& table) {
    json.begin_object().member("title", table.title).member("caption", table.caption);
    json.key("rows").array(table.rows, [&](const Row& row) {
      json.begin_object().member("label", row.label).member("cells", row.cells);
      json.member("heading", row.heading).end_object();
    });
    json.end_object();
  });
}

/// An arrow in the drawing of an automaton. An arc names the table entry that it stands for, so that the two
/// appear and light up together.
struct Arc {
  std::size_t from;
  std::size_t to;
  std::string label;
  TableEntry entry;
};

struct Graph {
  std::string_view title;
  /// Whether a pattern ends at each state.
  std::vector<bool> accepts = {};
  /// Edges lead to a deeper state, and links to any other.
  std::vector<Arc> edges = {};
  std::vector<Arc> links = {};
  std::vector<Arc> outputs = {};
};

Graph graph_of(const classic::KmpDfa& dfa) {
  Graph graph{"Automaton"};
  const std::vector<unsigned char> letters = distinct_bytes(dfa.pattern());
  for (std::size_t state = 0; state <= dfa.pattern().size(); ++state) {
    graph.accepts.push_back(state == dfa.pattern().size());
    for (const unsigned char byte : letters) {
      const Arc arc{state, dfa.next(state, byte), byte_label(byte), {dfa_row(dfa.pattern(), byte), state}};
      (arc.to > state ? graph.edges : graph.links).push_back(arc);
    }
  }
  return graph;
}

Graph graph_of(const classic::AhoCorasick& trie) {
  Graph graph{"Trie"};
  for (std::size_t state = 0; state < trie.nodes().size(); ++state) {
    const auto& node = trie.nodes()[state];
    graph.accepts.push_back(node.pattern != npos);
    for (const auto& edge : node.edges)
      graph.edges.push_back({state, edge.to, byte_label(edge.letter), {rows::edge, edge.to}});
    graph.links.push_back({state, node.failure, "", {rows::failure, state}});
    graph.outputs.push_back({state, node.output, "", {rows::output, state}});
  }
  return graph;
}

/// Arcs back to the start state are left out, since they would crowd the drawing.
void write_graph(JsonWriter& json, const Graph& graph) {
  const auto write_arc = [&](const Arc& arc) {
    if (arc.to == 0 || arc.to == npos) return;
    json.begin_object().member("from", arc.from).member("to", arc.to).member("label", arc.label);
    write_entry(json.key("entry"), arc.entry);
    json.end_object();
  };
  json.begin_object().key("accepts").array(graph.accepts, [&](bool accepts) { json.value(accepts); });
  json.key("edges").array(graph.edges, write_arc).key("links").array(graph.links, write_arc);
  json.key("outputs").array(graph.outputs, write_arc).member("title", graph.title);
  // Only a trie has output links, and a row of its table that says where patterns end.
  if (!graph.outputs.empty()) json.member("ends_row", rows::ends);
  json.end_object();
}

/// The hash's numbers are written as strings, since JavaScript's numbers have only 53 bits.
void write_hash(JsonWriter& json, const classic::RollingHash& hash, const Example& example) {
  const std::string& pattern = example.patterns.front();
  json.begin_object().member("radix", std::to_string(hash.radix()));
  json.member("modulus", std::to_string(hash.modulus()));
  json.member("weight", std::to_string(hash.leading_weight(pattern.size())));
  json.member("pattern", std::to_string(hash.of(pattern))).key("digits").begin_object();
  for (const unsigned char byte : distinct_bytes(example.text))
    json.key(std::to_string(byte)).value(hash.digit(byte));
  json.end_object().end_object();
}

/// nlohmann/json copies and compares values by recursion, so nesting that the page never sends is refused.
nlohmann::json parse_request(std::string_view body) {
  return nlohmann::json::parse(body, [](int depth, auto /*event*/, auto& /*value*/) {
    if (depth > 2) throw std::invalid_argument("the request is nested too deeply");
    return true;
  });
}

std::optional<std::uint64_t> number_field(const nlohmann::json& request, const char* name,
                                          std::uint64_t min) {
  const std::string digits = request.value(name, "");
  if (digits.empty()) return std::nullopt;
  try {
    return cli::parse_number(digits, min);
  } catch (const cli::UsageError& error) {
    throw std::invalid_argument(cli::format("{}: {}", name, error.what()));
  }
}

/// The example borrows its text from `request`.
Example example_of(const nlohmann::json& request) {
  Example example{.patterns = request.at("patterns").get<std::vector<std::string>>(),
                  .text = request.at("text").get_ref<const std::string&>(),
                  .first = request.value("first", false),
                  .alphabet = request.value("alphabet", ""),
                  .radix = number_field(request, "radix", 0),
                  .modulus = number_field(request, "modulus", 2)};
  if (example.patterns.empty()) throw std::invalid_argument("type a pattern to look for");
  check_page_size(example);
  check_alphabet(example);
  return example;
}

/// A browser decodes ASCII far faster than text with a sign such as − here and there, and a run can have
/// megabytes of notes.
std::string escape_beyond_ascii(std::string_view json) {
  constexpr char32_t last_escapable = 0xFFFF;
  std::string result;
  result.reserve(json.size() + json.size() / 8);
  std::size_t done = 0;
  for (std::size_t index = 0; index < json.size(); ++index) {
    if (static_cast<unsigned char>(json[index]) < 0x80) continue;
    const auto [code, size] = detail::decode_utf8(json, index);
    if (size == 0 || code > last_escapable) continue;
    result.append(json.substr(done, index - done)).append("\\u");
    for (const int shift : {12, 8, 4, 0}) result += "0123456789abcdef"[(code >> shift) & 0xF];
    done = index + size;
  }
  result.append(json.substr(done));
  return result;
}

}  // namespace

void check_page_size(const Example& example) {
  const auto check = [](std::string_view what, std::size_t size, std::size_t max) {
    if (size <= max) return;
    throw std::length_error(cli::format("the page takes {} bytes of {}, and this is {}; --compare takes more",
                                        cli::grouped(max), what, cli::grouped(size)));
  };
  check("text", example.text.size(), max_page_text_bytes);
  check("pattern", std::max(example.pattern_bytes(), example.patterns.size()), max_pattern_bytes);
}

Trace record_for_page(Algorithm algorithm, Example example, std::size_t step_limit) {
  if (algorithm != Algorithm::aho_corasick) example.patterns.resize(1);
  return record(algorithm, example, step_limit);
}

void write_catalogue(JsonWriter& json) {
  json.array(algorithm_catalogue, [&](const AlgorithmDescription& entry) {
    json.begin_object().member("name", entry.name).member("title", entry.title);
    json.member("short", entry.short_title).member("idea", entry.idea);
    if (uses_hash(entry.algorithm)) json.member("modulus", std::to_string(small_modulus));
    json.end_object();
  });
}

void write_run(JsonWriter& json, const Trace& trace) {
  const Searcher& searcher = trace.searcher;
  const Example& example = trace.example;
  const std::vector<Table> tables = tables_of(searcher);
  const Pseudocode code = pseudocode_of(trace.algorithm);
  json.begin_object().member("algorithm", describe(trace.algorithm).name);
  write_letters(json.key("text"), example.text);
  json.key("patterns").array(example.patterns, [&](std::string_view bytes) { write_letters(json, bytes); });
  write_tables(json.key("tables"), tables);
  json.member("pseudocode", code.lines()).member("search_line", code.building.size());
  if (const auto* dfa = std::get_if<classic::KmpDfa>(&searcher))
    write_graph(json.key("graph"), graph_of(*dfa));
  if (const auto* trie = std::get_if<classic::AhoCorasick>(&searcher))
    write_graph(json.key("graph"), graph_of(*trie));
  if (const auto* two_way = std::get_if<classic::TwoWay>(&searcher))
    json.member("cut", two_way->critical_position());
  if (const auto* hash = rolling_hash_of(searcher)) write_hash(json.key("hash"), *hash, example);
  if (const std::vector<TableStep> steps = record_tables(trace); !steps.empty()) {
    write_steps(json.key("building"), steps);
    write_tables(json.key("building_tables"), tables_to_build(tables, searcher, example));
  }
  write_steps(json.key("steps"), trace.steps);
  json.end_object();
}

void write_comparison(JsonWriter& json, const Example& example) {
  std::vector<Cost> costs;
  for (const Algorithm algorithm : all_algorithms()) costs.push_back(cost_of(algorithm, example));
  write_cost_members(json.begin_object(), costs, example);
  const Curves curves = cost_curves(example);
  json.key("curves").begin_object().member("text_bytes", curves.text_bytes);
  json.member("lengths", curves.lengths).member("costs", curves.costs).end_object().end_object();
}

std::string answer_request(std::string_view path, std::string_view body) {
  std::string answer;
  JsonWriter json(answer);
  if (path == "catalogue") {
    write_catalogue(json);
  } else if (const nlohmann::json request = parse_request(body); path == "compare") {
    write_comparison(json, example_of(request));
  } else {
    const Algorithm algorithm = cli::parse_algorithm(request.at("algorithm").get<std::string>());
    write_run(json, record_for_page(algorithm, example_of(request)));
  }
  return escape_beyond_ascii(answer);
}

}  // namespace dowse::explain
