#include "tools/overlap/read/loading.hpp"

#include <algorithm>
#include <cerrno>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <utility>

#include "cli/progress.hpp"
#include "io/parallel/ordered.hpp"
#include "tools/overlap/compare/templates.hpp"
#include "tools/overlap/read/archive_walk.hpp"
#include "tools/overlap/read/extraction.hpp"
#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/read/file_reader.hpp"
#include "tools/overlap/read/input_files.hpp"
#include "tools/overlap/read/students.hpp"
#include "tools/overlap/words/hyphenation.hpp"

namespace dowse::overlap {
namespace {

// Positions have 32 bits.
constexpr std::uint64_t max_total_words = 4'000'000'000;

void check_total(const Words& words, const Words& more) {
  if (std::uint64_t{words.size()} + more.size() > max_total_words)
    throw std::length_error("the documents hold more than 4 billion words; compare fewer at a time");
}

void move_files(ReadFiles& from, ReadFiles& to) {
  check_total(to.words, from.words);
  const Position shift = to.words.size();
  to.words.append(from.words);
  for (ReadFile& file : from.files) {
    Range& words = file.document.words;
    words = {words.begin + shift, words.end + shift};
    to.files.push_back(std::move(file));
  }
}

// Puts an archive's files in the order in which a folder's are read.
void move_files_by_name(ReadFiles& from, ReadFiles& to) {
  check_total(to.words, from.words);
  std::stable_sort(from.files.begin(), from.files.end(), [](const ReadFile& a, const ReadFile& b) {
    const auto rank = [](char c) { return c == '/' ? 0 : static_cast<unsigned char>(c); };
    return std::ranges::lexicographical_compare(a.path.folders, b.path.folders, {}, rank, rank);
  });
  for (ReadFile& file : from.files) {
    if (!file.skipped) {
      file.document.words = to.words.append(from.words, file.document.words, 0);
      to.words.push_back(gap, {});
    }
    to.files.push_back(std::move(file));
  }
}

// They are what made `archive` pass its limit, and would take long to compare. Its files are the last ones.
void drop_large_files(const FilePath& archive, std::vector<ReadFile>& files) {
  const std::string folder = archive.member("").folders;
  const auto inside = [&](const ReadFile& file) { return file.path.folders.starts_with(folder); };
  const auto is_large = [](const ReadFile& file) { return file.text_size > max_bytes_kept_past_limit; };
  files.erase(
      std::remove_if(std::find_if_not(files.rbegin(), files.rend(), inside).base(), files.end(), is_large),
      files.end());
}

class Loader {
 public:
  explicit Loader(const Settings& settings)
      : settings_(settings),
        // Nothing is printed until all is read, so the line is never in the way of results.
        progress_(false),
        readers_(settings.threads, FileReader(settings, vocabulary_, progress_)),
        member_readers_(readers_) {}

  ReadFiles read_all() {
    struct Batch {
      std::vector<io::Entry> entries;
      Role role = Role::work;
      ReadFiles read;
    };
    ReadFiles all;
    all.words.push_back(gap, {});
    InputFiles files(settings_);
    io::Ordered<Batch>(settings_.threads)
        .run([&](Batch& batch) { return files.next(batch.entries, batch.role); },
             [&](Batch& batch, io::Turn& turn) {
               batch.read.clear();
               for (io::Entry& entry : batch.entries) {
                 if (entry.named && !entry.regular) turn.wait();
                 read_entry(entry, batch.role, readers_[turn.thread()], batch.read);
               }
             },
             [&](Batch& batch) {
               move_files(batch.read, all);
               return true;
             });
    join_hyphenated_words(all);
    return all;
  }

 private:
  void read_entry(io::Entry& entry, Role role, FileReader& reader, ReadFiles& into) {
    const std::string name = entry.path == "-" ? "(standard input)" : entry.path;
    const FilePath path{name, name};
    const auto extract = [&]() -> std::optional<Text> {
      if (entry.error == EXDEV)
        throw os::FileError(
            "", "a link that leads out of its folder; if it is the work, put a copy in its place");
      if (entry.loop) throw NoText("a link to a folder that it lies in");
      if (!entry.named && !entry.regular && entry.error == 0) throw NoText("not a regular file");
      // A shell's `*` names litter too.
      if (entry.named && entry.regular && is_litter(name.substr(name.rfind('/') + 1), settings_.code))
        throw NoText("left by the system or a program, and no one's work");
      io::Input input(entry.open(), {.archives = true});
      if (!is_archive(input)) return extract_text(read_file(input, settings_.reading), settings_.reading);
      read_archive(input, path, role, reader, into);
      return std::nullopt;
    };
    reader.add(path, role, extract, into);
  }

  // Members are inflated one after another, and converted in parallel. Only one archive at a time gets
  // threads of its own, since a folder of archives keeps the others busy.
  void read_archive(io::Input& input, const FilePath& path, Role role, FileReader& own_reader,
                    ReadFiles& into) {
    struct Job {
      Member member;
      ReadFiles read;
    };
    constexpr std::size_t depth = 2;
    const std::unique_lock threads(member_readers_mutex_, std::try_to_lock);
    ArchiveWalk walk(input, path, settings_.reading);
    ReadFiles members;
    io::Ordered<Job>(threads ? settings_.threads : 1, depth)
        .run([&](Job& job) { return walk.next(job.member); },
             [&](Job& job, io::Turn& turn) {
               const auto extract = [&] {
                 if (job.member.failure) std::rethrow_exception(job.member.failure);
                 return extract_text(std::move(job.member.file), settings_.reading);
               };
               job.read.clear();
               (threads ? member_readers_[turn.thread()] : own_reader)
                   .add(job.member.path, role, extract, job.read);
             },
             [&](Job& job) {
               if (job.member.is_oversized_archive) drop_large_files(job.member.path, members.files);
               move_files(job.read, members);
               return true;
             });
    move_files_by_name(members, into);
  }

  void join_hyphenated_words(ReadFiles& all) {
    Hyphenation hyphenation(vocabulary_, all.words);
    for (const ReadFile& file : all.files) {
      if (!file.skipped) hyphenation.note(file.document.words, file.hyphenated);
    }
    for (ReadFile& file : all.files) {
      if (file.skipped || file.hyphenated.empty()) continue;
      Document& document = file.document;
      document.words = hyphenation.join(document.words, file.hyphenated);
      document.counted = document.counts.words = document.words.size();
    }
  }

  const Settings& settings_;
  Vocabulary vocabulary_;
  cli::Progress progress_;
  std::vector<FileReader> readers_;
  std::vector<FileReader> member_readers_;
  std::mutex member_readers_mutex_;
};

Collection one_document_for_each_file(ReadFiles& read) {
  Collection collection;
  collection.words = std::move(read.words);
  for (ReadFile& file : read.files) {
    if (file.skipped) continue;
    const auto id = static_cast<DocumentId>(collection.documents.size());
    for (std::string& reason : file.warnings)
      collection.warnings.push_back({file.path.name, std::move(reason), id});
    collection.documents.push_back(std::move(file.document));
  }
  return collection;
}

Collection read_collection(const Settings& settings) {
  ReadFiles read = Loader(settings).read_all();
  Collection collection =
      settings.by_student ? one_document_for_each_student(read, settings) : one_document_for_each_file(read);
  for (ReadFile& file : read.files) {
    if (file.skipped) collection.skipped.push_back(std::move(*file.skipped));
  }
  return collection;
}

}  // namespace

Collection load_collection(const Settings& settings) {
  Collection collection = read_collection(settings);
  for (Document& document : collection.documents) {
    document.min_words = min_words_for(settings, document.counts, collection.documents.size());
  }
  disregard_templates(collection, settings.threads);
  for (Document& document : collection.documents) {
    if (document.counted >= document.min_words) continue;
    collection.skipped.push_back({document.name, too_short(document)});
    document.counted = 0;
  }
  return collection;
}

}  // namespace dowse::overlap
