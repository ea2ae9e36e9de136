// --archives: each member is searched as a file of its own.
#include <algorithm>
#include <atomic>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "cli/format.hpp"
#include "tools/grep/search/file_search.hpp"

namespace dowse::grep {
namespace {

/// A thread takes so few members at a time that a handful of large ones is still shared out.
constexpr std::size_t members_per_batch = 4;
constexpr std::size_t member_batches_in_flight = 32;

bool includes(io::Choice choice) {
  return choice != io::Choice::not_included && choice != io::Choice::excluded;
}

}  // namespace

// What the globs say of `path`, which is the member's own or that of a file beside it. A glob that names an
// archive includes all of its members.
io::Choice FileSearch::choose(const Subject& archive, const io::Member& member, std::string_view path) const {
  if (member.paths.empty()) return archive.only_if_archive ? io::Choice::not_included : io::Choice::wanted;
  const io::NameFilter& filter = settings_.walk.filter;
  const io::Choice choice = filter.choose_member(path.empty() ? member.paths.back() : path);
  if (choice != io::Choice::not_included) return choice;
  const auto is_included = [&](const std::string& outer) { return includes(filter.choose_member(outer)); };
  const bool lies_in_included = includes(filter.choose(archive.name, false, false)) ||
                                std::any_of(member.paths.begin(), member.paths.end() - 1, is_included);
  return lies_in_included ? io::Choice::wanted : choice;
}

void FileSearch::search_archive(const Subject& archive, io::Input& input) {
  // The length of a hole shows in offsets, in lines that are printed, and in counts of lines without a match.
  const bool whole_holes = !searches_.terms().may_skip_holes() || !settings_.detects_binary() ||
                           settings_.by_occurrence() || settings_.has_range();
  io::ArchiveWalk walk(input, std::string(archive.name), {.whole_holes = whole_holes});
  const std::size_t threads = archive.shared ? std::min<std::size_t>(settings_.threads, walk.max_forks()) : 1;
  if (threads == 1) return search_members(archive, walk);
  search_members_in_parallel(archive, walk, static_cast<unsigned>(threads));
}

// Each thread has a fork of the walk, which passes over the members that other threads have taken.
void FileSearch::search_members_in_parallel(const Subject& archive, const io::ArchiveWalk& walk,
                                            unsigned threads) {
  struct MemberBatch {
    std::size_t first = 0;
    Results results;
    bool is_last = false;
  };
  std::vector<std::unique_ptr<io::ArchiveWalk>> forks(threads);
  std::atomic<bool> ended = false;
  std::size_t taken = 0;
  archive.results.output.drain();
  bool earlier_group = archive.results.output.follows_group();
  const auto take = [&](MemberBatch& batch) {
    batch.first = std::exchange(taken, taken + members_per_batch);
    return !ended;
  };
  const auto process = [&](MemberBatch& batch, io::Turn& turn) {
    batch.results.output.begin(turn, earlier_group);
    batch.results.totals = {};
    std::unique_ptr<io::ArchiveWalk>& fork = forks[turn.thread()];
    if (!fork) fork = walk.fork();
    fork->restrict_to(batch.first, batch.first + members_per_batch);
    search_members({.name = archive.name,
                    .results = batch.results,
                    .turn = turn,
                    .named = archive.named,
                    .only_if_archive = archive.only_if_archive,
                    .search = &searches_.for_member(turn.thread())},
                   *fork);
    batch.is_last = fork->depth() == 0 || may_stop(batch.results.totals) || turn.stopped();
    if (batch.is_last) ended = true;
  };
  const auto deliver = [&](MemberBatch& batch) {
    batch.results.output.drain();
    earlier_group = earlier_group || batch.results.totals.found;
    archive.results.totals.add(batch.results.totals);
    return !batch.is_last;
  };
  io::Ordered<MemberBatch>(threads, std::max<std::size_t>(2, member_batches_in_flight / threads))
      .run(take, process, deliver);
  if (earlier_group) archive.results.output.note_group();
}

void FileSearch::search_members(const Subject& archive, io::ArchiveWalk& walk) {
  using Kind = io::Member::Kind;
  const io::InputOptions options = settings_.text_options(true);
  Totals& totals = archive.results.totals;
  std::set<std::string> matched;  // The members that had a match, for their hard links.
  while (!may_stop(totals) && !archive.turn.stopped() && walk.next()) {
    const io::Member& member = walk.member();
    const Subject subject{.name = member.name,
                          .results = archive.results,
                          .turn = archive.turn,
                          .named = archive.named && member.paths.empty(),
                          .search = archive.search,
                          .is_member = true};
    const io::Choice choice = choose(archive, member, member.path);
    const bool includes_target =
        !member.link_target.empty() && includes(choose(archive, member, member.link_target));
    if (member.kind == Kind::fault) {
      fail(subject, member.fault);
    } else if (member.kind == Kind::hard_link && includes(choice)) {
      const std::string target =
          member.name.substr(0, member.name.size() - member.path.size()) + member.link_target;
      const std::string link = "it is a hard link to " + member.link_target;
      if (settings_.list_files) {
        list(subject);
      } else if (!includes_target) {
        fail(subject, link + ", which the globs leave out, so it was not searched");
      } else if (matched.contains(target)) {
        mention(subject, link + ", and has the same matches");
      }
    } else if (member.kind == Kind::file && (choice != io::Choice::excluded || includes_target)) {
      const bool found_before = std::exchange(totals.found, false);
      try {
        io::Input& content = walk.open(options);
        if (content.format().packing != io::Packing::none) {
          walk.enter();
        } else if (includes(choice) || includes_target) {
          search(subject, content, options);
        }
      } catch (const os::FileError& error) {
        if (!walk.budget().exceeded()) fail(subject, error.cause());
      }
      if (totals.found) matched.insert(member.name);
      totals.found |= found_before;
    }
  }
}

}  // namespace dowse::grep
