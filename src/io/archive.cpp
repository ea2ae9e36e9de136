// A `MemberReader` turns libarchive's entries into the members of one archive. The walk is a stack of such
// readers, each of which reads from the current member of the one below it.
#include "io/archive.hpp"

#include <optional>
#include <utility>

#include "io/encoding.hpp"
#include "io/libarchive.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

// The directories of zip and 7z archives lie at their ends, so one that is nested, compressed or piped is
// held in memory, up to these sizes. A larger zip archive is read from start to end, without its directory.
constexpr std::size_t max_held_zip = std::size_t{16} << 20;
constexpr std::size_t max_held_seven_zip = std::size_t{256} << 20;
constexpr std::size_t stored_chunk_size = std::size_t{64} << 10;

// A shortened hole still keeps the bytes on its two sides further apart than any likely pattern reaches.
constexpr std::uint64_t short_hole = std::uint64_t{64} << 10;
// A hole is not data, but a header may claim one of exabytes. So this many of its zeros cost one byte.
constexpr std::uint64_t hole_bytes_per_byte = 1024;

// Opening an archive again after a fault costs a pass over the headers so far.
constexpr std::size_t max_reopenings = 100;

// What the forks of a walk may read of a zip file's directory together. libarchive keeps up to three times
// as much.
constexpr std::uint64_t max_directory_bytes = std::uint64_t{8} << 20;

StoredArchive store(Input& input, Buffer& held) {
  const Packing packing = input.format().packing;
  if (input.seekable() || (packing != Packing::zip && packing != Packing::seven_zip)) return {{}, &input};
  while (held.size() < (packing == Packing::zip ? max_held_zip : max_held_seven_zip)) {
    held.reserve(held.size() + stored_chunk_size);
    const std::size_t count = input.read({held.data() + held.size(), stored_chunk_size});
    if (count == 0) return {held.view()};
    held.resize(held.size() + count);
  }
  if (packing == Packing::zip) return {held.view(), &input};
  throw os::FileError("", "a 7z archive of over 256 MiB can be read only from a file of its own");
}

}  // namespace

// The members of one archive. As a `Source`, it reads the current one.
class MemberReader final : public Source {
 public:
  MemberReader(const StoredArchive& stored, Packing packing, ExpansionBudget& budget, bool whole_holes)
      : stored_(stored), packing_(packing), budget_(budget), whole_holes_(whole_holes) {
    open();
  }

  // Sets all of `member` but `name` and `paths`, and returns false at the end. A fault that libarchive can
  // pass is a member, and any other is thrown.
  bool next(Member& member) {
    pass_rest_of_member();
    if (broken_) reopen();
    data_ = {};
    hole_ = position_ = 0;
    if (std::exchange(prefix_size_, 0) == 0 && !read_header(member))
      return member.kind == Member::Kind::fault;
    if (prefix_size_ > 0) return true;
    while (!describe(member)) {
      if (!read_header(member)) return member.kind == Member::Kind::fault;
    }
    return true;
  }

  // It fills `into`, so that what `Input` takes for a member's head does not depend on libarchive's buffers.
  std::size_t read(std::span<char> into) override {
    std::size_t filled = 0;
    while (filled < into.size()) {
      const std::span<char> rest = into.subspan(filled);
      if (hole_ > 0) {
        const std::size_t count = std::min<std::uint64_t>(hole_, rest.size());
        budget_.charge(count / hole_bytes_per_byte);
        std::fill_n(rest.data(), count, '\0');
        hole_ -= count;
        filled += count;
      } else if (!data_.empty()) {
        const std::size_t count = data_.copy(rest.data(), rest.size());
        data_.remove_prefix(count);
        filled += count;
      } else if (!read_data()) {
        break;
      }
    }
    return filled;
  }

  // How much libarchive reads before it has the first header, which is mostly a zip file's directory.
  [[nodiscard]] std::uint64_t directory_size() const {
    ArchiveHandle handle(stored_, packing_);
    archive_entry* first = nullptr;
    if (handle.open()) handle.read_header(first);
    return handle.bytes_read();
  }

 private:
  void open() {
    if (handle_.emplace(stored_, packing_).open()) return;
    const std::string cause = handle_->error();
    throw os::FileError("",
                        packing_ == Packing::zip ? cause + "; if it is split, join its parts first" : cause);
  }

  // libarchive gives up on a whole archive after some faults of one member, such as bad deflate data.
  void reopen() {
    if (!stored_.random_access() || ++reopenings_ > max_reopenings)
      throw os::FileError("", "what follows the damage cannot be read");
    open();
    for (std::size_t skipped = 0; skipped < headers_; ++skipped) handle_->read_header(entry_);
    broken_ = false;
  }

  // Where a member cannot be skipped without being decompressed, it is read, and so charged to the budget.
  void pass_rest_of_member() {
    try {
      const bool skips_freely = stored_.random_access() && packing_ != Packing::seven_zip;
      while (!skips_freely && read_data()) continue;
    } catch (const os::FileError&) {
      // Nobody wants the member, so its fault matters only if it loses the following ones too.
      if (budget_.exceeded() || (broken_ && !stored_.random_access())) throw;
    }
    has_data_ = false;
  }

  // Returns false at the end, or else with a fault in `member`.
  bool read_header(Member& member) {
    for (;;) {
      const int status = handle_->read_header(entry_);
      ++headers_;
      if (status == ARCHIVE_EOF) {
        check_end();
        return false;
      }
      if (status == ARCHIVE_FATAL) throw os::FileError("", handle_->error());
      const bool follows_damage = std::exchange(in_damage_, status != ARCHIVE_OK && status != ARCHIVE_WARN);
      if (!in_damage_) break;
      // After a damaged tar header, libarchive asks for a retry at every block until it meets a sound one.
      if (!follows_damage) {
        member = {.kind = Member::Kind::fault, .fault = handle_->error()};
        return false;
      }
      budget_.charge(ExpansionBudget::member_bytes);
    }
    if (headers_ == 1 && packing_ == Packing::zip && stored_.random_access())
      prefix_size_ = zip_prefix_size();
    return true;
  }

  // libarchive passes over whatever precedes a zip archive: a script, a program, or another zip archive. It
  // stands just after the first member's header, whose signature tells where the archive begins.
  std::uint64_t zip_prefix_size() {
    constexpr std::uint64_t usual_header_size = 4096;
    constexpr std::uint64_t mark_of_split_archive = 4;
    const std::uint64_t begin = handle_->position() - std::min(handle_->position(), usual_header_size);
    const std::size_t at = stored_.read(begin, handle_->position() - begin, room_).rfind("PK\3\4");
    return at == std::string_view::npos || begin + at <= mark_of_split_archive ? 0 : begin + at;
  }

  // Returns false for a folder, a device or the like.
  bool describe(Member& member) {
    const os::Utf8Locale locale;
    const auto type = DOWSE_LIBARCHIVE(archive_entry_filetype)(entry_);
    const char* const hard_link = DOWSE_LIBARCHIVE(archive_entry_hardlink)(entry_);
    if (type == AE_IFLNK) {
      member.kind = Member::Kind::symbolic_link;
      member.link_target = path_from(DOWSE_LIBARCHIVE(archive_entry_symlink)(entry_));
    } else if (hard_link != nullptr) {
      if (DOWSE_LIBARCHIVE(archive_entry_size)(entry_) == 0) member.kind = Member::Kind::hard_link;
      member.link_target = path_from(hard_link);
    } else if (type != AE_IFREG) {
      return false;
    }
    if (packing_ != Packing::stream)
      member.path = path_from(DOWSE_LIBARCHIVE(archive_entry_pathname)(entry_));
    has_data_ = member.kind == Member::Kind::file;
    return true;
  }

  // By the specification, a zip file's names are in code page 437 unless a flag says UTF-8. Many programs
  // write UTF-8 without the flag.
  [[nodiscard]] std::string path_from(const char* name) const {
    if (name == nullptr || *name == '\0') return "(no name)";
    if (packing_ != Packing::zip || detail::is_utf8(name)) return name;
    return std::string(decode(name, "CP437").text.view());
  }

  // Sets `data_` to the member's next bytes, and `hole_` to the zeros before them. Returns false at the end.
  bool read_data() {
    if (prefix_size_ > 0) {
      data_ = stored_.read(position_, std::min<std::uint64_t>(stored_chunk_size, prefix_size_ - position_),
                           room_);
      position_ += data_.size();
      return !data_.empty();
    }
    if (!std::exchange(has_data_, false)) return false;
    if (DOWSE_LIBARCHIVE(archive_entry_is_encrypted)(entry_) != 0)
      throw os::FileError("", member_is_encrypted);
    const void* bytes = nullptr;
    std::size_t size = 0;
    la_int64_t offset = 0;
    const int status = DOWSE_LIBARCHIVE(archive_read_data_block)(handle_->get(), &bytes, &size, &offset);
    broken_ = status == ARCHIVE_FATAL;
    if (status < ARCHIVE_OK) throw os::FileError("", handle_->error());
    // At the end only tar gives an offset, which lies beyond the data if the member ends in a hole.
    if (status == ARCHIVE_EOF && handle_->format() != ARCHIVE_FORMAT_TAR) return false;
    const std::uint64_t gap = std::max<std::uint64_t>(offset, position_) - position_;
    hole_ = whole_holes_ ? gap : std::min(gap, short_hole);
    data_ = {static_cast<const char*>(bytes), size};
    position_ += gap + size;
    budget_.charge(size);
    has_data_ = status == ARCHIVE_OK;
    return true;
  }

  void check_end() {
    const int format = handle_->format();
    // libarchive accepts a tar file that ends between two members, without the zeros that end a whole one.
    const std::uint64_t last_header = DOWSE_LIBARCHIVE(archive_read_header_position)(handle_->get());
    if (format == ARCHIVE_FORMAT_TAR && last_header == handle_->position())
      throw os::FileError("", "the archive is cut short");
    // libarchive reads on after the end mark of a tar archive, but not after that of a cpio archive. A stream
    // of any format is read to its end, so that its checksum is checked.
    if (format != ARCHIVE_FORMAT_CPIO && stored_.random_access()) return;
    if (handle_->is_followed_by_data() && format == ARCHIVE_FORMAT_CPIO)
      throw os::FileError("", "the archive is followed by other bytes, which were not read");
  }

  StoredArchive stored_;
  Packing packing_;
  ExpansionBudget& budget_;
  bool whole_holes_;
  std::optional<ArchiveHandle> handle_;
  std::size_t headers_ = 0;
  std::size_t reopenings_ = 0;
  bool broken_ = false;     // Whether libarchive has given up.
  bool in_damage_ = false;  // Whether the last header was damaged.
  Buffer room_;

  // Of the current member:
  archive_entry* entry_ = nullptr;
  std::uint64_t prefix_size_ =
      0;                        // Unless 0, the member is the bytes before a zip archive, and `entry_` waits.
  bool has_data_ = false;       // Whether libarchive may have more of it.
  std::uint64_t position_ = 0;  // The offset after `data_`.
  std::uint64_t hole_ = 0;
  std::string_view data_;
};

struct ArchiveWalk::Level {
  Level(Member as_member, const StoredArchive& bytes, Packing kind, const ArchiveWalk& walk)
      : archive(std::move(as_member)),
        stored(bytes),
        packing(kind),
        reader(stored, packing, *walk.budget_, walk.options_.whole_holes) {}
  Level(Member as_member, Input& input, const ArchiveWalk& walk)
      : archive(std::move(as_member)),
        stored(store(input, held)),
        packing(input.format().packing),
        reader(stored, packing, *walk.budget_, walk.options_.whole_holes) {}

  Member archive;
  std::unique_ptr<Input> nested;  // The input, unless it is the outermost, which the caller owns.
  Buffer held;
  StoredArchive stored;
  Packing packing;
  MemberReader reader;
  std::size_t members = 0;  // How many the reader has given.
  bool ended = false;
};

ArchiveWalk::ArchiveWalk(std::shared_ptr<ExpansionBudget> budget, const ArchiveOptions& options)
    : budget_(std::move(budget)), options_(options) {}

ArchiveWalk::ArchiveWalk(Input& archive, std::string name, const ArchiveOptions& options)
    : ArchiveWalk(std::make_shared<ExpansionBudget>(archive, options.limit), options) {
  levels_.push_back(std::make_unique<Level>(Member{.name = std::move(name)}, archive, *this));
}

ArchiveWalk::ArchiveWalk(std::string_view zip, const ArchiveOptions& options)
    : ArchiveWalk(std::make_shared<ExpansionBudget>(zip.size(), options.limit), options) {
  levels_.push_back(std::make_unique<Level>(Member{}, StoredArchive{zip}, Packing::zip, *this));
}

// Each level reads from the one before it, so the innermost must go first.
ArchiveWalk::~ArchiveWalk() {
  while (depth() > 0) leave();
}

void ArchiveWalk::leave() {
  content_.reset();
  levels_.pop_back();
}

bool ArchiveWalk::next() {
  content_.reset();
  while (depth() > 0) {
    Level& level = *levels_.back();
    if (level.ended) {
      leave();
      continue;
    }
    if (depth() == 1 && level.members >= end_) return false;
    const bool is_wanted = depth() > 1 || level.members >= begin_;
    ++level.members;
    if (step(is_wanted) && (is_wanted || budget_->exceeded())) return true;
  }
  return false;
}

// Moves the innermost reader on, and returns whether that has set `member_`.
bool ArchiveWalk::step(bool is_wanted) {
  Level& level = *levels_.back();
  level.ended = true;  // An archive that throws cannot be read any further.
  member_ = {};
  try {
    budget_->charge(is_wanted ? ExpansionBudget::member_bytes : 0);
    if (!level.reader.next(member_)) return false;
    level.ended = false;
  } catch (const os::FileError& error) {
    member_ = {.kind = Member::Kind::fault, .fault = std::string(error.cause())};
  }
  if (budget_->exceeded()) {
    member_ = {.kind = Member::Kind::fault, .fault = std::string(options_.limit.refusal)};
    while (depth() > 1) leave();
    levels_.back()->ended = true;
  }
  const Member& archive = levels_.back()->archive;
  member_.name = member_.path.empty() ? archive.name : archive.name + '!' + member_.path;
  member_.paths = archive.paths;
  if (!member_.path.empty()) member_.paths.push_back(member_.path);
  return true;
}

Input& ArchiveWalk::open(const InputOptions& options) {
  content_ = std::make_unique<Input>(levels_.back()->reader, member_.name, options);
  return *content_;
}

void ArchiveWalk::enter() {
  if (depth() == ExpansionBudget::max_depth)
    throw os::FileError("", "it lies within " + std::to_string(depth()) + " archives, which is the limit");
  levels_.push_back(std::make_unique<Level>(member_, *content_, *this));
  levels_.back()->nested = std::move(content_);
}

std::unique_ptr<ArchiveWalk> ArchiveWalk::fork() const {
  const Level& outermost = *levels_.front();
  std::unique_ptr<ArchiveWalk> walk(new ArchiveWalk(budget_, options_));
  walk->levels_.push_back(
      std::make_unique<Level>(outermost.archive, outermost.stored, outermost.packing, *walk));
  return walk;
}

std::size_t ArchiveWalk::max_forks() const {
  const Level& outermost = *levels_.front();
  if (outermost.packing != Packing::zip || !outermost.stored.random_access()) return 1;
  return std::max<std::size_t>(2, max_directory_bytes / (outermost.reader.directory_size() + 1));
}

void ArchiveWalk::restrict_to(std::size_t begin, std::size_t end) {
  begin_ = begin;
  end_ = end;
}

}  // namespace dowse::io
