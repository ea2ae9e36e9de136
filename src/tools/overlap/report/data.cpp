// JSON and CSV. They can be far larger than the documents, so threads find the passages of a batch of pairs
// and format them, and the batches are written in order as they are finished.
#include <atomic>

#include "cli/console.hpp"
#include "cli/display.hpp"
#include "cli/json.hpp"
#include "tools/overlap/batches.hpp"
#include "tools/overlap/report/results.hpp"

namespace dowse::overlap {
namespace {

constexpr std::size_t pairs_per_batch = 32;
// What writing a passage counts for in the budget, which then lasts for two or three million passages, or 200
// MB of JSON. With a low --min-words, every pair has thousands of passages.
constexpr std::uint64_t steps_per_passage = 100;

// Counts of the pairs that were written.
struct Listing {
  std::size_t pairs = 0;
  std::size_t capped = 0;  // The pairs whose passages are capped.
  std::uint64_t steps = 0;

  void add(const Listing& more) {
    pairs += more.pairs;
    capped += more.capped;
    steps += more.steps;
  }
};

// Writes the first `limit` pairs, or fewer if they use up the budget. `append(text, pair, overlap, rank)`
// formats one pair.
template <class Append>
Listing write_pairs(const Results& results, std::size_t limit, io::Output& output, Append append) {
  struct Formatted {
    std::string text;
    Listing listing;
  };
  const std::vector<ListedPair> pairs = results.first(limit);
  Listing listing;
  std::atomic<bool> is_full = false;
  map_batches<Formatted>(
      results.comparison.threads(), pairs.size(), pairs_per_batch,
      [&](Formatted& batch, std::size_t rank, io::Turn& turn) {
        if (is_full) return;
        const Overlap& overlap = results.overlap(pairs[rank], turn.thread());
        append(batch.text, pairs[rank], overlap, rank);
        batch.listing.add({1, overlap.capped, overlap.steps + steps_per_passage * overlap.passages.size()});
      },
      [&](const Formatted& batch) {
        if (is_full) return;
        output.write(batch.text);
        listing.add(batch.listing);
        is_full = !results.comparison.rules().complete && listing.steps > results.comparison.budget();
      });
  return listing;
}

void write_json_pair(const Results& results, const ListedPair& pair, const Overlap& overlap,
                     std::span<const std::string> names, cli::JsonWriter json) {
  json.new_line().begin_object().key("a").raw(names[overlap.a]).key("b").raw(names[overlap.b]);
  json.member("a_covered", overlap.a_score.share());
  json.member("b_covered", overlap.b_score.share());
  json.key("passages").array(overlap.passages, [&](const Passage& passage) {
    const Place a = results.place(overlap.a, passage.a);
    const Place b = results.place(overlap.b, passage.b);
    json.begin_object().member("a_begin", a.bytes.begin).member("a_end", a.bytes.end);
    json.member("b_begin", b.bytes.begin).member("b_end", b.bytes.end).member("words", passage.words);
    if (results.settings.by_student) json.member("a_file", a.file).member("b_file", b.file);
    json.end_object();
  });
  if (!results.settings.sources.empty() && results.collection.documents[overlap.b].role == Role::work)
    json.key("explained_by").array(pair.explained_by, [&](DocumentId source) { json.raw(names[source]); });
  if (overlap.capped) json.member("capped", true);
  json.end_object();
}

Listing write_json(const Results& results, std::size_t limit, io::Output& output) {
  std::vector<std::string> names;  // Each name is escaped once, for all its pairs.
  for (const Document& document : results.collection.documents)
    names.push_back(cli::json_string(document.name));
  std::string text;
  cli::JsonWriter json(text);
  json.begin_object().key("pairs").begin_array();
  output.write(std::exchange(text, {}));
  const auto append = [&](std::string& batch, const ListedPair& pair, const Overlap& overlap,
                          std::size_t rank) {
    write_json_pair(results, pair, overlap, names, cli::JsonWriter(batch, rank > 0));
  };
  const Listing listing = write_pairs(results, limit, output, append);
  const auto write_reason = [&](const FileNote& entry) {
    json.new_line().begin_object().member("file", entry.file).member("reason", entry.reason).end_object();
  };
  json.end_array().key("skipped").array(results.collection.skipped, write_reason);
  json.key("warnings").array(results.collection.warnings(), write_reason);
  if (results.pairs.size() > listing.pairs || results.comparison.left_candidates())
    json.member("capped", true);
  json.end_object().end_line();
  output.write(text);
  return listing;
}

Listing write_csv(const Results& results, std::size_t limit, io::Output& output) {
  output.write(
      "a,b,a_covered,b_covered,score,passages,longest_passage,a_file,b_file,explained_by,warnings\n");
  const Collection& collection = results.collection;
  const auto cell = [is_terminal = output.is_terminal()](std::string_view text) {
    return cli::table_cell(is_terminal ? cli::printable(text) : std::string(text), ',');
  };
  const auto append = [&](std::string& batch, const ListedPair& pair, const Overlap& overlap, std::size_t) {
    const Passage& longest = overlap.longest();
    batch += cli::format(
        "{},{},{:.4f},{:.4f},{:.4f},{},{},{},{},{},{}\n", cell(collection.documents[overlap.a].name),
        cell(collection.documents[overlap.b].name), overlap.a_score.share(), overlap.b_score.share(),
        pair.score.share(), overlap.passages.size(), longest.words,
        cell(results.place(overlap.a, longest.a).file), cell(results.place(overlap.b, longest.b).file),
        cell(names_of(collection, pair.explained_by, "; ")),
        cell(cli::join(results.warnings(overlap), "; ")));
  };
  return write_pairs(results, limit, output, append);
}

}  // namespace

void write_data(const Results& results, std::size_t limit, io::Output& output) {
  const Listing listing = (results.settings.csv ? write_csv : write_json)(results, limit, output);
  output.flush();
  if (results.pairs.size() > listing.pairs) cli::report(cap_notice(listing.pairs));
  if (listing.capped > 0) {
    cli::report(
        cli::format("repetitive text: passages are capped in {}, to those that cover every shared word",
                    cli::counted(listing.capped, "pair")));
  }
}

}  // namespace dowse::overlap
