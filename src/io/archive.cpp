// A `Level` turns libarchive's entries into the members of one archive. The walk is a stack of levels, each
// of which reads from the current member of the one before it.
#include "io/archive.hpp"

#include <utility>

#include "io/encoding.hpp"
#include "io/libarchive.hpp"
#include "text/utf8.hpp"

namespace dowse::io {
namespace {

// A shortened hole still keeps the bytes on its two sides further apart than any likely pattern reaches.
constexpr std::uint64_t short_hole = std::uint64_t{64} << 10;
// A hole is not data, but a header may claim one of exabytes. So its zeros are charged at this ratio.
constexpr std::uint64_t hole_bytes_per_byte = 1024;

// Opening an archive again after a fault costs a pass over the headers so far.
constexpr std::size_t max_reopenings = 100;

// What the forks of a walk may read of a zip file's directory together. libarchive keeps up to three times
// as much.
constexpr std::uint64_t max_directory_bytes = std::uint64_t{8} << 20;

StoredArchive stored_bytes_of(Input& input) {
  const Packing packing = input.format().packing;
  if (input.seekable() || (packing != Packing::zip && packing != Packing::seven_zip))
    return {.input = &input};
  const std::size_t limit = packing == Packing::zip ? max_held_zip : max_held_seven_zip;
  if (const std::string_view held = input.peek(limit); held.size() < limit) return {held};
  if (packing == Packing::zip) return {.input = &input};
  throw os::FileError("", "a 7z archive of over 256 MiB can be read only from a file of its own");
}

}  // namespace

// One open archive. As a `Source`, it reads its current member.
class ArchiveWalk::Level final : public Source {
 public:
  Level(Member as_member, const StoredArchive& stored, Packing packing, const ArchiveWalk& walk)
      : archive(std::move(as_member)),
        stored_(stored),
        packing_(packing),
        budget_(*walk.budget_),
        whole_holes_(walk.options_.whole_holes) {
    open();
  }

  // Sets all of `member` but `name` and `paths`, and returns false at the end. A fault that libarchive can
  // pass is a member, and any other is thrown.
  bool next(Member& member) {
    pass_rest_of_member();
    if (broken_) reopen();
    data_ = {};
    hole_ = position_ = outside_end_ = 0;
    while (!at_end_) {
      if (!std::exchange(entry_waits_, false)) {
        const int status = handle_->read_header(entry_);
        ++headers_;
        if (status == ARCHIVE_EOF) return finish();
        if (status == ARCHIVE_FATAL) throw os::FileError("", handle_->error());
        // After a damaged tar header, libarchive asks for a retry at every block until it meets a sound one.
        const bool follows_damage = std::exchange(in_damage_, status != ARCHIVE_OK && status != ARCHIVE_WARN);
        if (in_damage_ && follows_damage) continue;
        if (in_damage_) member = {.kind = Member::Kind::fault, .fault = handle_->error()};
        if (in_damage_ || (headers_ == 1 && finds_prefix())) return true;
      }
      if (describe(member)) return true;
    }
    return false;
  }

  // A read fills `into`, so that what `Input` takes for a member's head does not depend on libarchive's
  // buffers.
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

  // What libarchive reads before it has a zip file's first header is mostly the directory.
  [[nodiscard]] std::size_t max_forks() const {
    if (!is_whole_zip()) return 1;
    ArchiveHandle handle(stored_, packing_);
    archive_entry* first = nullptr;
    if (handle.open()) handle.read_header(first);
    return std::max<std::size_t>(2, max_directory_bytes / (handle.bytes_read() + 1));
  }

  [[nodiscard]] std::unique_ptr<Level> fork(const ArchiveWalk& walk) const {
    return std::make_unique<Level>(archive, stored_, packing_, walk);
  }

  const Member archive;           // The archive, as a member of the one around it.
  std::unique_ptr<Input> nested;  // The archive's input, unless that is the outermost, which the caller owns.
  std::size_t members = 0;        // How many members the walk has taken.
  bool ended = false;

 private:
  [[nodiscard]] bool is_whole_zip() const { return packing_ == Packing::zip && stored_.random_access(); }

  void open() {
    handle_ = std::make_unique<ArchiveHandle>(stored_, packing_);
    if (handle_->open()) return;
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

  // libarchive passes over whatever precedes a zip archive: a script, a program, or another zip archive.
  // Those bytes become a member, which ends at the signature of the first header, which libarchive has just
  // read.
  bool finds_prefix() {
    constexpr std::uint64_t usual_header_size = 4096;
    constexpr std::uint64_t mark_of_split_archive = 4;
    if (!is_whole_zip()) return false;
    const std::uint64_t begin = handle_->position() - std::min(handle_->position(), usual_header_size);
    const std::size_t at = dowse::rfind(stored_.read(begin, handle_->position() - begin, room_), "PK\3\4");
    entry_waits_ = at != std::string_view::npos && begin + at > mark_of_split_archive;
    if (entry_waits_) outside_end_ = begin + at;
    return entry_waits_;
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
    if (outside_end_ > 0) {
      constexpr std::uint64_t read_size = 64 << 10;
      data_ = stored_.read(position_, std::min(read_size, outside_end_ - position_), room_);
      position_ += data_.size();
      budget_.charge(data_.size());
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

  // Deals with what follows the last member, and returns true if that is a member too.
  bool finish() {
    at_end_ = true;
    if (is_whole_zip() && headers_ == 1) {
      // An empty zip archive is only the record that ends it, so all else precedes it.
      outside_end_ = stored_.size() - std::min<std::uint64_t>(stored_.size(), zip_end_record_size);
      return outside_end_ > 0;
    }
    if (is_whole_zip()) {
      outside_end_ = stored_.size();
      position_ = std::min(outside_end_, stored_.end_of_zip().value_or(outside_end_));
      const std::string_view suffix = stored_.read(position_, outside_end_ - position_, room_);
      return suffix.find_first_not_of('\0') != std::string_view::npos;
    }
    // libarchive accepts a tar file that ends between two members, without the zeros that end a whole one.
    const std::uint64_t last_header = DOWSE_LIBARCHIVE(archive_read_header_position)(handle_->get());
    if (handle_->format() == ARCHIVE_FORMAT_TAR && last_header == handle_->position())
      throw os::FileError("", "the archive is cut short");
    // libarchive reads on after the end mark of a tar archive, but not after that of a cpio archive. A stream
    // of any format is read to its end, so that its checksum is checked.
    const bool is_cpio = handle_->format() == ARCHIVE_FORMAT_CPIO;
    if ((is_cpio || !stored_.random_access()) && handle_->is_followed_by_data() && is_cpio)
      throw os::FileError("", "the archive is followed by other bytes, which were not read");
    return false;
  }

  StoredArchive stored_;
  Packing packing_;
  ExpansionBudget& budget_;
  bool whole_holes_;
  std::unique_ptr<ArchiveHandle> handle_;
  std::size_t headers_ = 0;
  std::size_t reopenings_ = 0;
  bool broken_ = false;     // Whether libarchive has given up.
  bool in_damage_ = false;  // Whether the last header was damaged.
  bool at_end_ = false;
  archive_entry* entry_ = nullptr;
  bool entry_waits_ = false;  // Whether `entry_` has been read, but is not the current member yet.
  Buffer room_;

  // Of the current member:
  std::uint64_t outside_end_ = 0;  // Unless 0, the member is bytes outside a zip archive, and ends here.
  bool has_data_ = false;          // Whether libarchive may have more of it.
  std::uint64_t position_ = 0;     // The offset after `data_`.
  std::uint64_t hole_ = 0;
  std::string_view data_;
};

ArchiveWalk::ArchiveWalk(std::shared_ptr<ExpansionBudget> budget, const ArchiveOptions& options)
    : budget_(std::move(budget)), options_(options) {}

ArchiveWalk::ArchiveWalk(Input& archive, std::string name, const ArchiveOptions& options)
    : ArchiveWalk(std::make_shared<ExpansionBudget>(archive, options.limit), options) {
  levels_.push_back(std::make_unique<Level>(Member{.name = std::move(name)}, stored_bytes_of(archive),
                                            archive.format().packing, *this));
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

// Moves the innermost level on, and returns whether that has set `member_`.
bool ArchiveWalk::step(bool is_wanted) {
  Level& level = *levels_.back();
  level.ended = true;  // An archive that throws cannot be read any further.
  member_ = {};
  try {
    budget_->charge(is_wanted ? ExpansionBudget::member_bytes : 0);
    if (!level.next(member_)) return false;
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

Input& ArchiveWalk::open(InputOptions options) {
  options.on_decompressed = [this](std::size_t count) { budget_->charge(count); };
  content_ = std::make_unique<Input>(*levels_.back(), member_.name, options);
  return *content_;
}

void ArchiveWalk::enter() {
  if (depth() == ExpansionBudget::max_depth)
    throw os::FileError("", "it lies within " + std::to_string(depth()) + " archives, which is the limit");
  levels_.push_back(
      std::make_unique<Level>(member_, stored_bytes_of(*content_), content_->format().packing, *this));
  levels_.back()->nested = std::move(content_);
}

std::unique_ptr<ArchiveWalk> ArchiveWalk::fork() const {
  std::unique_ptr<ArchiveWalk> walk(new ArchiveWalk(budget_, options_));
  walk->levels_.push_back(levels_.front()->fork(*walk));
  return walk;
}

std::size_t ArchiveWalk::max_forks() const {
  return levels_.front()->max_forks();
}

void ArchiveWalk::restrict_to(std::size_t begin, std::size_t end) {
  begin_ = begin;
  end_ = end;
}

}  // namespace dowse::io
