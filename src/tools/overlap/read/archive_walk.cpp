#include "tools/overlap/read/archive_walk.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "cli/format.hpp"
#include "io/archive/archive_reader.hpp"
#include "tools/overlap/read/file_kinds.hpp"
#include "tools/overlap/read/limits.hpp"

namespace dowse::overlap {
namespace {

bool is_left_out(std::string_view path, bool code) {
  while (!path.empty()) {
    const std::string_view name = path.substr(0, path.find('/'));
    if (is_hidden(name) || is_litter(name, code)) return true;
    path.remove_prefix(std::min(path.size(), name.size() + 1));
  }
  return false;
}

// `error` is the exception that is being handled.
std::exception_ptr with_cure(const os::FileError& error) {
  const std::string_view cause = error.cause();
  const auto with = [&](std::string_view cure) {
    return std::make_exception_ptr(os::FileError("", cli::format("{}; {}", cause, cure)));
  };
  if (cause == io::ArchiveReader::encrypted) return with("unpack the archive with its password first");
  if (cause.starts_with(io::ArchiveReader::unreadable))
    return with("get it again, or unpack it with another program");
  return std::current_exception();
}

}  // namespace

struct ArchiveWalk::Level {
  Level(io::Input& input, FilePath where, io::ExpansionBudget& budget)
      : path(std::move(where)), bytes(input), reader(bytes, budget) {}

  std::unique_ptr<io::Input> nested;  // The input, unless it is the outermost.
  FilePath path;
  io::ArchiveBytes bytes;
  io::ArchiveReader reader;
  bool has_files = false;
};

ArchiveWalk::ArchiveWalk(io::Input& input, const FilePath& path, const ReadOptions& reading)
    : reading_(reading), input_(input), budget_(input, archive_limit), xml_budget_(input, archive_limit) {
  try {
    levels_.push_back(std::make_unique<Level>(input, path, budget_));
  } catch (const os::FileError& error) {
    std::rethrow_exception(with_cure(error));
  }
}

// Each reads from the one before it.
ArchiveWalk::~ArchiveWalk() {
  while (!levels_.empty()) levels_.pop_back();
}

bool ArchiveWalk::next(Member& member) {
  member = {};
  while (!levels_.empty()) {
    if (budget_.exceeded()) {
      refuse(0, archive_limit.refusal, member);
      return true;
    }
    if (levels_.size() > 1 && budget_.spent() - spent_before_ > max_expanded_bytes(stored_by_member())) {
      refuse(1, nested_archive_refusal, member);
      return true;
    }
    try {
      if (step(member)) return true;
    } catch (const os::FileError& error) {
      if (budget_.exceeded()) continue;
      member.failure = with_cure(error);
      return true;
    } catch (const std::bad_alloc&) {
      member.failure = std::current_exception();
      return true;
    }
  }
  return false;
}

void ArchiveWalk::refuse(std::size_t level, std::string_view reason, Member& member) {
  member = {levels_[level]->path, {}, std::make_exception_ptr(os::FileError("", reason)), true};
  while (levels_.size() > level) levels_.pop_back();
  in_member_ = true;
}

std::uint64_t ArchiveWalk::stored_by_member() const {
  return input_.consumed() - std::min(input_.consumed(), consumed_before_);
}

// Moves on by one of the innermost archive's members, and says whether that is now in `member`. If it throws,
// `member.path` is what is at fault.
bool ArchiveWalk::step(Member& member) {
  pass_over();
  // An archive that ends or fails is not put back.
  std::unique_ptr<Level> level = std::move(levels_.back());
  levels_.pop_back();
  member.path = level->path;
  in_member_ = true;
  if (!level->reader.next(/*with_links=*/true)) {
    if (!level->has_files) throw NoText("an archive with no files to compare");
    return false;
  }
  if (levels_.empty()) {
    consumed_before_ = input_.consumed();
    spent_before_ = budget_.spent();
  }
  levels_.push_back(std::move(level));
  budget_.charge(io::ExpansionBudget::member_bytes);
  return enter(member);
}

bool ArchiveWalk::enter(Member& member) {
  Level& level = *levels_.back();
  std::string_view path = level.reader.path();
  while (path.starts_with("./") || path.starts_with('/')) path.remove_prefix(path.find('/') + 1);
  if (is_left_out(path, reading_.code)) return false;
  level.has_files = true;
  // A compressed stream, such as a .lz4 file, has one member without a name.
  if (!path.empty()) member.path = level.path.member(path);
  if (level.reader.is_link())
    throw os::FileError("", "a link, which is not followed in an archive; unpack the archive first");
  auto input =
      std::make_unique<io::Input>(level.reader, member.path.name, io::InputOptions{.archives = true});
  if (!is_archive(*input)) {
    std::uint64_t size = 0;
    member.file = read_file(*input, reading_, [&](std::size_t count) {
      check_size(size += count, stored_by_member());
      // The archive's reader has counted only the compressed bytes.
      if (input->format().compression != io::Compression::none) budget_.charge(count);
    });
    member.file.archive = &xml_budget_;
    in_member_ = false;
    return true;
  }
  if (levels_.size() == io::ExpansionBudget::max_depth) {
    throw os::FileError(
        "",
        cli::format("it lies within {} archives, which is the limit; unpack the outer ones", levels_.size()));
  }
  levels_.push_back(std::make_unique<Level>(*input, member.path, budget_));
  levels_.back()->nested = std::move(input);
  in_member_ = false;
  return false;
}

// Where a member cannot be skipped without being decompressed, it is read, so that it counts towards the
// limit.
void ArchiveWalk::pass_over() {
  constexpr std::size_t block_size = std::size_t{64} << 10;
  Level& level = *levels_.back();
  if (!std::exchange(in_member_, false)) return;
  if (level.bytes.random_access() && level.bytes.packing() != io::Packing::seven_zip) return;
  Buffer unused;
  unused.resize(block_size);
  try {
    while (level.reader.read({unused.data(), unused.size()}) > 0) continue;
  } catch (const os::FileError&) {
    // The member is not wanted, or its fault has been told. If the rest is lost too, the reader says so next.
    if (budget_.exceeded()) throw;
  }
}

}  // namespace dowse::overlap
