#include "io/walk.hpp"

#include <dirent.h>
#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <set>
#include <utility>

#include "io/error.hpp"
#include "io/listing.hpp"

namespace dowse::io {
namespace {

// How many of the innermost folders stay open, beside the operand. Reopening one costs two system calls.
constexpr std::size_t open_folders = 4;

// Batches grow by one entry every so often, up to a size past which nothing is gained. Each holds its
// folders open, so it may span only a few.
constexpr std::size_t batches_per_step = 16;
constexpr std::size_t largest_batch = 32;
constexpr std::size_t batch_folders = 4;

using Identity = std::pair<dev_t, ino_t>;

Identity identity_of(const Descriptor& folder) {
  struct stat status {};
  ::fstat(folder.get(), &status);
  return {status.st_dev, status.st_ino};
}

}  // namespace

const char* Entry::name() const noexcept {
  return path.c_str() + (named ? 0 : path.rfind('/') + 1);
}

File Entry::open() {
  const std::shared_ptr<const Descriptor> parent = std::move(folder);
  if (error != 0) throw Error(path, error);
  if (named) return File(path);
  // Without O_NONBLOCK, a file that has just been replaced by a FIFO would hold the walk up for good.
  const int flags = O_RDONLY | (follow ? 0 : O_NOFOLLOW) | (regular ? O_NONBLOCK : 0);
  Descriptor descriptor = Descriptor::open(parent->get(), name(), flags);
  if (!descriptor) throw Error(path, errno);
  return {std::move(descriptor), path};
}

class Walk::State {
 public:
  State(std::vector<std::string> operands, WalkOptions options)
      : operands_(std::move(operands)), options_(std::move(options)) {
    implied_ = operands_.empty() && options_.directories == WalkOptions::Directories::recurse;
    if (operands_.empty()) operands_.emplace_back(implied_ ? "." : "-");
  }

  bool next(Entry& entry) {
    for (;;) {
      entry.folder.reset();
      entry.error = 0;
      entry.regular = entry.loop = false;
      entry.named = levels_.empty();
      entry.follow = entry.named || options_.follow_links;
      if (entry.named && next_operand_ == operands_.size()) return false;
      if (entry.named ? visit_operand(entry) : visit_child(entry)) return true;
    }
  }

 private:
  // A folder on the way from the operand to the current file.
  struct Level {
    std::shared_ptr<const Descriptor> folder;
    Identity identity;
    std::size_t prefix = 0;  // the length of its path and a slash
    Listing listing{};
    std::size_t next = 0;
  };

  // The visits, and `enter`, say whether `entry` is one for the caller.
  bool visit_operand(Entry& entry) {
    entry.path = operands_[next_operand_++];
    if (entry.path == "-") return true;
    struct stat status {};
    if (::stat(entry.path.c_str(), &status) != 0) return fail(entry, errno);
    if (!S_ISDIR(status.st_mode)) return wanted(entry, IFTODT(status.st_mode));
    if (options_.directories == WalkOptions::Directories::skip) return false;
    if (!implied_ && options_.filter.skips_directory(entry.name(), true)) return false;
    if (options_.directories == WalkOptions::Directories::read) return true;
    while (entry.path.size() > 2 && entry.path.ends_with("//")) entry.path.pop_back();
    return enter(entry, AT_FDCWD);
  }

  bool visit_child(Entry& entry) {
    Level& level = levels_.back();
    if (level.next == level.listing.size()) {
      leave();
      return false;
    }
    entry.path.assign(path_, 0, level.prefix);
    if (const int error = level.folder ? 0 : reopen()) {
      level.next = level.listing.size();
      entry.path.pop_back();
      return fail(entry, error);
    }
    const char* name = level.listing.name(level.next);
    int type = level.listing.type(level.next++);
    entry.path += name;
    if (type == DT_UNKNOWN || (type == DT_LNK && entry.follow)) {
      struct stat status {};
      if (::fstatat(level.folder->get(), name, &status, entry.follow ? 0 : AT_SYMLINK_NOFOLLOW) != 0) {
        return fail(entry, errno) && !options_.filter.skips_file(name, false);
      }
      type = IFTODT(status.st_mode);
    }
    if (type == DT_DIR)
      return !options_.filter.skips_directory(name, false) && enter(entry, level.folder->get());
    entry.folder = level.folder;
    return type != DT_LNK && wanted(entry, type);
  }

  bool wanted(Entry& entry, int type) const {
    entry.regular = type == DT_REG;
    const bool reads_devices = options_.devices == WalkOptions::Devices::named
                                   ? entry.follow
                                   : options_.devices == WalkOptions::Devices::read;
    return (entry.regular || reads_devices) && !options_.filter.skips_file(entry.name(), entry.named);
  }

  static bool fail(Entry& entry, int error) {
    entry.error = error;
    return true;
  }

  static Descriptor open_folder(int parent, const char* name, bool follow) {
    return Descriptor::open(parent, name, O_RDONLY | O_DIRECTORY | (follow ? 0 : O_NOFOLLOW));
  }

  bool enter(Entry& entry, int parent) {
    Descriptor folder = open_folder(parent, entry.name(), entry.follow);
    if (!folder) return fail(entry, errno);
    const Identity identity = identity_of(folder);
    if (!ancestors_.insert(identity).second) {
      entry.loop = true;
      return fail(entry, ELOOP);
    }
    path_ = entry.named && implied_ ? "" : entry.path;
    if (!path_.empty() && !path_.ends_with('/')) path_ += '/';
    levels_.push_back({std::make_shared<Descriptor>(std::move(folder)), identity, path_.size()});
    if (levels_.size() > open_folders + 1) levels_[levels_.size() - open_folders - 1].folder.reset();
    entry.error = levels_.back().listing.read(levels_.back().folder->get(), options_.sorted);
    return entry.error != 0;
  }

  void leave() {
    const std::shared_ptr<const Descriptor> child = std::move(levels_.back().folder);
    ancestors_.erase(levels_.back().identity);
    levels_.pop_back();
    if (levels_.empty() || levels_.back().folder || !child) return;
    Descriptor parent = open_folder(child->get(), "..", false);
    if (parent && identity_of(parent) == levels_.back().identity) {
      levels_.back().folder = std::make_shared<Descriptor>(std::move(parent));
    }
  }

  // Where ".." does not lead back, after a link or a move, goes down from the operand again.
  int reopen() {
    std::shared_ptr<const Descriptor> folder = levels_.front().folder;
    for (std::size_t i = 1; i < levels_.size(); ++i) {
      const Level& parent = levels_[i - 1];
      Descriptor child =
          open_folder(folder->get(), parent.listing.name(parent.next - 1), options_.follow_links);
      if (!child) return errno;
      if (identity_of(child) != levels_[i].identity) return ENOENT;
      folder = std::make_shared<Descriptor>(std::move(child));
    }
    levels_.back().folder = folder;
    return 0;
  }

  std::vector<std::string> operands_;
  WalkOptions options_;
  bool implied_ = false;
  std::size_t next_operand_ = 0;
  std::vector<Level> levels_;
  std::set<Identity> ancestors_;
  std::string path_;
};

Walk::Walk(std::vector<std::string> operands, WalkOptions options)
    : state_(std::make_unique<State>(std::move(operands), std::move(options))) {}

Walk::~Walk() = default;

bool Walk::next(Entry& entry) {
  return state_->next(entry);
}

bool Walk::next(std::vector<Entry>& batch) {
  batch.resize(std::min(largest_batch, 1 + batches_ / batches_per_step));
  std::size_t count = 0;
  std::size_t folders = 0;
  while (count < batch.size() && folders < batch_folders && next(batch[count])) {
    const Entry& entry = batch[count++];
    if (entry.named) break;
    if (count == 1 || entry.folder != batch[count - 2].folder) ++folders;
  }
  batch.resize(count);
  batches_ += folders > 0 ? 1 : 0;
  return count > 0;
}

}  // namespace dowse::io
