// The page's data, which web/overlap/report.js reads. It has documents by number, and ranges as [begin, end]
// in the UTF-8 bytes of a document's `text`.
#include <functional>
#include <set>

#include "cli/json.hpp"
#include "io/output/output_file.hpp"
#include "os/file.hpp"
#include "tools/overlap/read/input_files.hpp"
#include "tools/overlap/report/results.hpp"

namespace dowse::overlap {
namespace {

// The names of files in the HTML report. A report is passed on to others, so it must not show the folders
// above the class's: "/home/lee/hearing/class/ann/essay.txt" becomes "ann/essay.txt".

// An absolute path, of which the part after the slash at `cut` is shown.
struct PathTail {
  std::string path;
  std::size_t cut;

  [[nodiscard]] std::string text() const { return path.substr(std::min(cut + 1, path.size())); }
};

// Adds folders to the tails that are alike, as those of "ann/src" and "bob/src" are, until all differ.
void tell_apart(std::vector<PathTail>& tails) {
  for (bool grown = true; std::exchange(grown, false);) {
    std::map<std::string, std::set<std::string_view>> paths;
    for (const PathTail& tail : tails) paths[tail.text()].insert(tail.path);
    for (PathTail& tail : tails) {
      if (tail.cut == 0 || paths[tail.text()].size() == 1) continue;
      tail.cut = tail.path.rfind('/', tail.cut - 1);
      grown = true;
    }
  }
}

class FileNames {
 public:
  FileNames(const Settings& settings, const Collection& collection) {
    add_operands(settings.templates, Role::template_text);
    add_operands(settings.sources, Role::source);
    add_operands(settings.works, Role::work);
    add_archive_folders(collection);
  }

  // The report's form of a name that the other outputs show in full.
  [[nodiscard]] std::string shown(std::string_view name) const {
    // A name without a slash shows no folder, and may be a student's.
    const auto* const start = name.find('/') == std::string_view::npos ? nullptr : start_of(name);
    if (start == nullptr) return std::string(name);
    const auto& [path, replacement] = *start;
    name.remove_prefix(path.size());
    if (replacement.empty() || replacement.ends_with('!'))
      name.remove_prefix(std::min(name.find_first_not_of('/'), name.size()));
    return replacement.empty() && name.empty() ? "." : replacement + std::string(name);
  }

 private:
  // A lone folder of works is left out of the names. Works that a wildcard named are shown from the class's
  // folder down, and any other path from its last name.
  void add_operands(const std::vector<std::string>& operands, Role role) {
    const std::vector<std::string> classes = class_folders(operands);
    std::vector<PathTail> tails;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const bool is_folder =
          os::status_of(operands[i]).value_or(os::FileStatus{}).type == os::FileType::folder;
      const std::string path = absolute_path(operands[i]);
      std::size_t cut = path.empty() ? 0 : path.rfind('/');
      if (role == Role::work && is_folder && operands.size() == 1) cut = path.size();
      if (role == Role::work && !is_folder && !classes[i].empty()) cut = classes[i].size() - 1;
      tails.push_back({path, cut});
    }
    tell_apart(tails);
    for (std::size_t i = 0; i < operands.size(); ++i)
      shown_.try_emplace(operands[i].substr(0, operands[i].find_last_not_of('/') + 1), tails[i].text());
  }

  // An archive may have been made from an absolute path. Of the folders that hold all its files, the last is
  // the class's, and the others are left out.
  void add_archive_folders(const Collection& collection) {
    std::map<std::string_view, std::string_view> common_by_archive;
    const auto add = [&](std::string_view name) {
      const auto* const start = start_of(name);
      if (start == nullptr || !name.substr(start->first.size()).starts_with('!')) return;
      const std::string_view member = name.substr(start->first.size() + 1);
      std::string_view& common = common_by_archive.try_emplace(start->first, member).first->second;
      common = common.substr(0, std::ranges::mismatch(common, member).in1 - common.begin());
    };
    for (const FileNote& skipped : collection.skipped) add(skipped.file);
    for (const Document& document : collection.documents) {
      if (document.parts.empty()) add(document.name);
      for (const Part& part : document.parts) add(part.file);
    }
    for (const auto& [archive, common] : common_by_archive) {
      const std::string_view folder = common.substr(0, common.rfind('/'));
      const std::size_t above = folder.rfind('/');
      if (above != std::string_view::npos)
        shown_.emplace(std::string(archive) + '!' + std::string(folder.substr(0, above)),
                       shown_.find(archive)->second + '!');
    }
  }

  // The longest key of `shown_` that is `name`, or a folder or archive that holds it.
  [[nodiscard]] const std::pair<const std::string, std::string>* start_of(std::string_view name) const {
    for (;;) {
      if (const auto found = shown_.find(name); found != shown_.end()) return &*found;
      const std::size_t end = name.find_last_of("/!");
      if (end == std::string_view::npos) return nullptr;
      name = name.substr(0, end);
    }
  }

  // For each path that names begin with, what stands in its place.
  std::map<std::string, std::string, std::less<>> shown_;
};

std::string today() {
  const std::chrono::year_month_day date(
      std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now()));
  return cli::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

// The options that decide the scores. Paths are left out, since they may name students, and every printed
// pair shows this line.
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

std::array<std::uint32_t, 2> ends_of(Range bytes) {
  return {bytes.begin, bytes.end};
}

// Writes skipped files or warnings.
void write_notes(std::span<const FileNote> notes, const FileNames& names, cli::JsonWriter& json) {
  json.array(notes, [&](const FileNote& note) {
    json.begin_object().member("file", names.shown(note.file)).member("reason", note.reason).end_object();
  });
}

void write_pair(const Results& results, const ListedPair& pair, cli::JsonWriter& json) {
  const Words& words = results.collection.words;
  const Overlap& overlap = results.overlap(pair);
  json.new_line().begin_object().member("documents", std::array{overlap.a, overlap.b});
  json.member("shares", std::array{overlap.a_score.share(), overlap.b_score.share()});
  json.member("minWords", results.comparison.lengths(overlap.a, overlap.b).passage);
  json.member("chance", may_be_chance(results.comparison, pair.score, overlap));
  json.member("capped", overlap.capped).member("explainedBy", pair.explained_by);
  json.key("passages").array(overlap.passages, [&](const Passage& passage) {
    json.begin_array().value(ends_of(words.bytes(passage.a))).value(ends_of(words.bytes(passage.b)));
    json.value(passage.words).end_array();
  });
  // A side of an edit that has no words lies at the end of the word before it.
  const auto edited = [&](Range between) {
    const std::uint32_t end_before = words.bytes(between.begin - 1).end;
    return ends_of(between.size() > 0 ? words.bytes(between) : Range{end_before, end_before});
  };
  json.key("edits").array(overlap.edits, [&](Edit edit) {
    json.value(std::array{edited(edit.a), edited(edit.b)});
  });
  json.end_object();
}

void write_document(DocumentId id, const Document& document, bool has_text, const FileNames& names,
                    cli::JsonWriter& json) {
  json.new_line().begin_object().member("id", id).member("name", names.shown(document.name));
  json.member("source", document.role == Role::source).member("words", document.counted);
  write_notes(document.warnings, names, json.key("warnings"));
  json.key("parts").array(document.parts, [&](const Part& part) {
    json.begin_object()
        .member("file", names.shown(part.file))
        .member("range", ends_of(part.bytes))
        .end_object();
  });
  json.key("templated").array(document.templated, [&](Range bytes) { json.value(ends_of(bytes)); });
  json.member("text", has_text ? std::optional<std::string_view>(document.text) : std::nullopt).end_object();
}

void write_page_data(const Results& results, std::size_t limit, io::Output& output) {
  const Settings& settings = results.settings;
  const Collection& collection = results.collection;
  const FileNames names(settings, collection);
  std::string text;
  cli::JsonWriter json(text);
  const auto flush = [&] { output.write(cli::json_for_script(std::exchange(text, {}))); };

  std::vector<std::string> notices = omissions(results);
  if (results.pairs.size() > limit) notices.insert(notices.begin(), cap_notice(limit));
  json.begin_object().member("summary", summary(results, limit)).member("date", today());
  json.member("command", command(settings)).member("code", settings.code);
  json.member("byStudent", settings.by_student).member("notices", notices);
  write_notes(collection.skipped, names, json.key("skipped"));
  write_notes(collection.warnings(), names, json.key("warnings"));

  std::set<DocumentId> paired;
  std::set<DocumentId> explaining;
  json.key("pairs").array(results.first(limit), [&](const ListedPair& pair) {
    paired.insert({pair.score.owner, pair.score.other});
    explaining.insert(pair.explained_by.begin(), pair.explained_by.end());
    write_pair(results, pair, json);
    flush();
  });

  // Every work that was compared is listed, and every source that a pair names. Only those in a pair have
  // text.
  json.key("documents").begin_array();
  for (DocumentId id = 0; id < collection.documents.size(); ++id) {
    const Document& document = collection.documents[id];
    if (paired.contains(id) || explaining.contains(id) ||
        (document.role == Role::work && document.takes_part()))
      write_document(id, document, paired.contains(id), names, json);
    flush();
  }
  json.end_array().end_object();
  flush();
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
  constexpr std::string_view placeholder = "\"@DATA@\"";
  const std::size_t place = page_template.find(placeholder);
  output.write(page_template.substr(0, place));
  write_page_data(results, limit, output);
  output.write(page_template.substr(place + placeholder.size()));
}

}  // namespace dowse::overlap
