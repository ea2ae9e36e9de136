#include "tools/overlap/report/page.hpp"

#include <chrono>
#include <set>
#include <utility>
#include <vector>

#include "cli/format.hpp"
#include "cli/json.hpp"
#include "io/output/output_file.hpp"
#include "tools/overlap/read/extraction.hpp"
#include "tools/overlap/report/file_names.hpp"
#include "tools/overlap/report/summary.hpp"

// The page's data has documents by number, and ranges as [begin, end] in the UTF-8 bytes of a document's
// `text`. web/overlap/report.js reads it.

namespace dowse::overlap {
namespace {

constexpr std::string_view data_placeholder = "\"@DATA@\"";

template <class Items, class ToJson>
std::string json_array(const Items& items, ToJson to_json) {
  std::string json = "[";
  for (const auto& item : items) json.append(json.size() > 1 ? "," : "").append(to_json(item));
  return json + "]";
}

std::string json_range(Range bytes) {
  return cli::format("[{},{}]", bytes.begin, bytes.end);
}

// Skipped files or warnings.
template <class Entries>
std::string json_reasons(const Entries& entries, const FileNames& names) {
  return json_array(entries, [&](const auto& entry) {
    return cli::format(R"({{"file":{},"reason":{}}})", cli::json_string(names.shown(entry.file)),
                       cli::json_string(entry.reason));
  });
}

std::string today() {
  const std::chrono::year_month_day date(
      std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now()));
  return cli::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

// The options that decide the scores. It has no paths: they may name students, and every printed pair shows
// it.
std::string command(const Settings& settings) {
  std::string text = "dowse-overlap";
  if (settings.code) text += " --code";
  if (settings.by_student) text += " --by-student";
  if (settings.min_words) text += cli::format(" --min-words {}", *settings.min_words);
  if (settings.min_covered) text += cli::format(" --min-covered {}", *settings.min_covered);
  if (!settings.templates.empty()) text += " --template …";
  if (!settings.sources.empty()) text += " --against …";
  return text;
}

std::string pair_json(const Results& results, const ListedPair& pair) {
  const Words& words = results.collection.words;
  const Overlap& overlap = results.overlap(pair);
  const auto edited = [&](Range between) {
    const std::uint32_t end_before = words.bytes(between.begin - 1).end;
    return json_range(between.size() > 0 ? words.bytes(between) : Range{end_before, end_before});
  };
  return cli::format(
      R"({{"documents":[{},{}],"shares":[{},{}],"minWords":{},"chance":{},"capped":{},"explainedBy":{},)"
      R"("passages":{},"edits":{}}})",
      overlap.a, overlap.b, results.comparison.share(overlap.a, overlap.a_covered),
      results.comparison.share(overlap.b, overlap.b_covered),
      results.comparison.lengths(overlap.a, overlap.b).passage,
      may_be_chance(results.comparison, pair.score, overlap), overlap.capped,
      json_array(pair.explained_by, [](DocumentId id) { return std::to_string(id); }),
      json_array(overlap.passages,
                 [&](const Passage& passage) {
                   return cli::format("[{},{},{}]", json_range(words.bytes(passage.a)),
                                      json_range(words.bytes(passage.b)), passage.words);
                 }),
      json_array(overlap.edits,
                 [&](const Edit& edit) { return cli::format("[{},{}]", edited(edit.a), edited(edit.b)); }));
}

std::string document_json(const Results& results, const FileNames& names, DocumentId id, bool with_text) {
  const Document& document = results.collection.documents[id];
  return cli::format(
      R"({{"id":{},"name":{},"source":{},"words":{},"warnings":{},"parts":{},"templated":{},"text":{}}})", id,
      cli::json_string(names.shown(document.name)), document.role == Role::source, document.counted,
      json_reasons(results.warnings(id), names),
      json_array(document.parts,
                 [&](const Part& part) {
                   return cli::format(R"({{"file":{},"range":{}}})", cli::json_string(names.shown(part.file)),
                                      json_range(part.bytes));
                 }),
      with_text ? json_array(document.templated, json_range) : "[]",
      with_text ? cli::json_string(document.text) : "null");
}

}  // namespace

void check_page_path(const std::string& path) {
  const auto head = io::head_of_replaced_file(path);
  if (!head || is_report(*head)) return;
  throw os::FileError(path,
                      "--html would overwrite this file, which is not an earlier report; give it another "
                      "name, or add --force");
}

void write_page(const Results& results, std::size_t limit, io::Output& output) {
  const Collection& collection = results.collection;
  const FileNames names(results.settings, collection);
  const auto write = [&](std::string_view json) { output.write(cli::json_for_script(json)); };
  std::vector<std::string> notices = omissions(results);
  if (results.pairs.size() > limit) notices.insert(notices.begin(), cap_notice(limit));
  const std::size_t place = page_template.find(data_placeholder);
  output.write(page_template.substr(0, place));
  write(cli::format(
      R"({{"summary":{},"date":"{}","command":{},"code":{},"byStudent":{},"notices":{},"skipped":{},)"
      R"("warnings":{},"pairs":[)",
      cli::json_string(summary(results, limit)), today(), cli::json_string(command(results.settings)),
      results.settings.code, results.settings.by_student, json_array(notices, cli::json_string),
      json_reasons(collection.skipped, names), json_reasons(collection.warnings, names)));

  std::set<DocumentId> paired;
  std::set<DocumentId> named;
  for (const ListedPair& pair : results.first(limit)) {
    write((paired.empty() ? "" : ",\n") + pair_json(results, pair));
    paired.insert({pair.score.owner, pair.score.other});
    named.insert(pair.explained_by.begin(), pair.explained_by.end());
  }
  write(R"(],"documents":[)");
  std::string_view separator = "\n";
  for (DocumentId id = 0; id < collection.documents.size(); ++id) {
    const Document& document = collection.documents[id];
    const bool is_compared_work = document.role == Role::work && document.takes_part();
    if (!is_compared_work && !paired.contains(id) && !named.contains(id)) continue;
    write(std::exchange(separator, ",\n"));
    write(document_json(results, names, id, paired.contains(id)));
  }
  write("]}");
  output.write(page_template.substr(place + data_placeholder.size()));
}

}  // namespace dowse::overlap
