// Threads read files in batches, each into words of its own, and the batches are appended in order. So the
// documents' numbers depend only on their paths.
#include "tools/overlap/read/loading.hpp"

#include "io/parallel/ordered.hpp"
#include "tools/overlap/compare/templates.hpp"
#include "tools/overlap/read/archive_files.hpp"
#include "tools/overlap/read/students.hpp"

namespace dowse::overlap {
namespace {

// Moves the files of `from`, and copies their words, to the end of `to`.
void move_files(ReadFiles& from, ReadFiles& to) {
  constexpr std::uint64_t max_total_words = 4'000'000'000;  // Positions have 32 bits.
  if (std::uint64_t{to.words.size()} + from.words.size() > max_total_words)
    throw std::length_error("the documents hold more than 4 billion words; compare fewer at a time");
  for (ReadFile& file : from.files) {
    if (!file.skipped) file.document.words = to.words.append(from.words, file.document.words);
    to.files.push_back(std::move(file));
  }
}

// The order in which a folder's files are read, and into which an archive's are put.
bool is_read_before(const ReadFile& a, const ReadFile& b) {
  const auto rank = [](char c) { return c == '/' ? 0 : static_cast<unsigned char>(c); };
  return std::ranges::lexicographical_compare(a.path.folders, b.path.folders, {}, rank, rank);
}

// Drops the large files of an archive that has passed its limit, which are among the last of `files`. They
// are what made it pass, and would take long to compare.
void drop_large_files(const FilePath& archive, std::vector<ReadFile>& files) {
  constexpr std::uint32_t max_kept_bytes = 1 << 20;
  const auto inside = [&](const ReadFile& file) { return file.path.is_within(archive); };
  const auto is_large = [](const ReadFile& file) { return file.text_size > max_kept_bytes; };
  const auto first = std::find_if_not(files.rbegin(), files.rend(), inside).base();
  files.erase(std::remove_if(first, files.end(), is_large), files.end());
}

// The text of a file that lies in no archive.
Text text_of(io::Input& input, const Settings& settings) {
  return extract_text(read_file(input, settings, [&] { return input.consumed(); }), settings);
}

class Loader {
 public:
  explicit Loader(const Settings& settings)
      : settings_(settings),
        // Nothing is printed until all is read, so the progress line is never in the way of results.
        progress_(false),
        readers_(settings.threads, FileReader(settings, vocabulary_, progress_)),
        member_readers_(readers_) {}

  ReadFiles read_all() {
    struct FileBatch {
      std::vector<InputFile> files;
      ReadFiles read;
    };
    ReadFiles all;
    all.words.push_back(gap, {});
    InputFiles files(settings_);
    io::Ordered<FileBatch>(settings_.threads)
        .run([&](FileBatch& batch) { return files.next(batch.files); },
             [&](FileBatch& batch, io::Turn& turn) {
               batch.read.clear();
               for (InputFile& file : batch.files) {
                 // Reading a pipe may wait without end, so it must not begin before the earlier files are
                 // done.
                 if (file.entry.named && !file.entry.regular) turn.wait();
                 read_entry(file, readers_[turn.thread()], batch.read);
               }
             },
             [&](FileBatch& batch) {
               move_files(batch.read, all);
               return true;
             });
    join_hyphenated_words(all);
    return all;
  }

 private:
  void read_entry(InputFile& file, FileReader& reader, ReadFiles& into) {
    io::Entry& entry = file.entry;
    const auto extract = [&]() -> std::optional<Text> {
      if (entry.error == EXDEV)
        throw Unreadable("a link that leads out of its folder; if it is the work, put a copy in its place");
      if (entry.loop) throw NoText("a link to a folder that it lies in");
      if (!entry.named && !entry.regular && entry.error == 0) throw NoText("not a regular file");
      // A shell's `*` names by-products too.
      if (entry.named && entry.regular &&
          is_byproduct(entry.path.substr(entry.path.rfind('/') + 1), settings_.code))
        throw NoText("left by the system or a program, and no one's work");
      io::Input input(entry.open(), {.archives = true});
      if (!is_archive(input)) return text_of(input, settings_);
      read_archive(input, file.path, file.role, reader, into);
      return std::nullopt;
    };
    reader.add(file.path, file.role, extract, into);
  }

  // Members are inflated one after another, and converted in parallel. Only one archive at a time gets
  // threads of its own, since a folder of archives keeps the others busy.
  void read_archive(io::Input& input, const FilePath& path, Role role, FileReader& own_reader,
                    ReadFiles& into) {
    struct Job {
      ArchiveFile member;
      ReadFiles read;
    };
    constexpr std::size_t depth = 2;
    const std::unique_lock threads(member_readers_mutex_, std::try_to_lock);
    ArchiveFiles walk(input, path, settings_);
    ReadFiles members;
    bool last_is_entered = false;
    io::Ordered<Job>(threads ? settings_.threads : 1, depth)
        .run([&](Job& job) { return walk.next(job.member); },
             [&](Job& job, io::Turn& turn) {
               const auto extract = [&] {
                 if (job.member.failure) std::rethrow_exception(job.member.failure);
                 return extract_text(std::move(job.member.file), settings_);
               };
               job.read.clear();
               (threads ? member_readers_[turn.thread()] : own_reader)
                   .add(job.member.path, role, extract, job.read);
             },
             [&](Job& job) {
               const std::optional<FileNote>& skipped = job.read.files[0].skipped;
               if (job.member.is_nameless && skipped && !skipped->fault) return true;
               if (job.member.is_oversized) drop_large_files(job.member.path, members.files);
               // A nested archive is listed as empty only until its first file comes.
               if (last_is_entered && job.member.path.is_within(members.files.back().path))
                 members.files.pop_back();
               last_is_entered = job.member.is_entered;
               move_files(job.read, members);
               return true;
             });
    if (members.files.empty()) throw NoText(no_files);
    std::ranges::stable_sort(members.files, is_read_before);
    move_files(members, into);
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

}  // namespace

Collection load_collection(const Settings& settings) {
  ReadFiles read = Loader(settings).read_all();
  if (settings.by_student) join_students(read, settings.html.has_value());
  Collection collection{.words = std::move(read.words)};
  for (ReadFile& file : read.files) {
    if (file.skipped) {
      collection.skipped.push_back(std::move(*file.skipped));
    } else {
      collection.documents.push_back(std::move(file.document));
    }
  }
  read = {};  // The templates' index needs the memory.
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

Text load_text(const std::string& path, const Settings& settings) {
  try {
    io::Input input(path, {.archives = true});
    if (is_archive(input)) throw Unreadable("an archive; unpack it, and name one of its files");
    return text_of(input, settings);
  } catch (const os::FileError& error) {
    throw os::FileError(path, error.cause());
  }
}

}  // namespace dowse::overlap
