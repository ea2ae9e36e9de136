// --archives: each member is searched as a file of its own.
#include <atomic>
#include <memory>
#include <vector>

#include "cli/format.hpp"
#include "tools/grep/search/file_search.hpp"

namespace dowse::grep {
namespace {

/// So few that a handful of large members is still shared out.
constexpr std::size_t members_per_batch = 4;
constexpr std::size_t member_batches_in_flight = 32;

}  // namespace

bool FileSearch::goes_on(const Subject& archive) const {
  return !may_stop(archive.results.totals) && !archive.turn.stopped() && !archive.budget->exceeded();
}

void FileSearch::search_archive(const Subject& archive, io::Input& input) {
  if (archive.depth == io::ExpansionBudget::max_depth)
    throw os::FileError("", cli::format("it lies within {} archives, which is the limit", archive.depth));
  io::ExpansionBudget own_budget(input);
  Subject subject = archive;
  if (subject.budget == nullptr) subject.budget = &own_budget;
  io::ArchiveBytes bytes(input);
  if (subject.shared && bytes.packing() == io::Packing::zip && bytes.random_access())
    return search_members_in_parallel(subject, bytes);
  for (io::ArchiveReader reader(bytes, *subject.budget); goes_on(subject) && reader.next();)
    search_member(subject, reader);
}

// Each thread has a reader of its own, which passes over the members that others have taken.
void FileSearch::search_members_in_parallel(const Subject& archive, io::ArchiveBytes& bytes) {
  struct Batch {
    std::size_t first = 0;
    Results results;
    bool last = false;
    std::optional<os::FileError> failure;
  };
  std::vector<std::unique_ptr<io::ArchiveReader>> readers(settings_.threads);
  std::vector<char> finished(settings_.threads);
  std::atomic<bool> ended = false;
  std::size_t taken = 0;
  archive.results.output.drain();
  bool earlier_group = archive.results.output.follows_group();
  const auto take = [&](Batch& batch) {
    batch.first = std::exchange(taken, taken + members_per_batch);
    return !ended;
  };
  const auto process = [&](Batch& batch, io::Turn& turn) {
    batch.results.output.begin(turn, earlier_group);
    batch.results.totals = {};
    batch.failure.reset();
    const Subject part{.name = archive.name,
                       .results = batch.results,
                       .turn = turn,
                       .search = &searches_.for_member(turn.thread()),
                       .depth = archive.depth,
                       .budget = archive.budget};
    std::unique_ptr<io::ArchiveReader>& reader = readers[turn.thread()];
    batch.last = finished[turn.thread()] != 0;
    try {
      if (!batch.last && !reader) reader = std::make_unique<io::ArchiveReader>(bytes, *archive.budget);
      while (!batch.last && reader->count() < batch.first + members_per_batch) {
        batch.last = !goes_on(part) || !reader->next();
        if (!batch.last && reader->count() > batch.first) search_member(part, *reader);
      }
    } catch (const os::FileError& error) {
      batch.failure = error;
      batch.last = true;
    }
    finished[turn.thread()] = batch.last ? 1 : 0;
    if (batch.last) ended = true;
  };
  const auto deliver = [&](Batch& batch) {
    batch.results.output.drain();
    earlier_group = earlier_group || batch.results.totals.found;
    archive.results.totals.add(batch.results.totals);
    if (batch.failure) fail(archive, batch.failure->cause());
    return !batch.last;
  };
  io::Ordered<Batch>(settings_.threads,
                     std::max<std::size_t>(2, member_batches_in_flight / settings_.threads))
      .run(take, process, deliver);
  if (earlier_group) archive.results.output.note_group();
}

void FileSearch::search_member(const Subject& archive, io::ArchiveReader& reader) {
  Subject member = archive;
  member.is_standard_input = false;
  ++member.depth;
  std::string name(archive.name);
  if (const std::string& path = reader.path(); !path.empty()) {
    name.append(1, '!').append(path);
    member.named = false;
    const io::Choice choice = settings_.walk.filter.choose_member(path);
    if (choice == io::Choice::excluded) return;
    member.only_if_archive = choice == io::Choice::not_included;
  }
  member.name = name;
  try {
    archive.budget->charge(io::ExpansionBudget::member_bytes);
    const io::InputOptions options = settings_.text_options(true);
    io::Input input(reader, name, options);
    search(member, input, options);
  } catch (const os::FileError& error) {
    fail(member, error.cause());
  }
}

}  // namespace dowse::grep
