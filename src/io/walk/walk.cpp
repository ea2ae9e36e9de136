#include "io/walk/walk.hpp"

#include <algorithm>
#include <cerrno>
#include <set>
#include <utility>

#include "io/walk/ignore_rules.hpp"
#include "io/walk/version_control.hpp"

namespace dowse::io {
namespace {

// How many of the innermost folders stay open, in addition to the operand. Reopening one costs two system
// calls.
constexpr std::size_t open_folders = 4;

// Batches grow by one entry at each step, up to a size past which nothing is gained. A batch holds its
// folders open, so it may span only a few of them.
constexpr std::size_t batches_per_step = 16;
constexpr std::size_t largest_batch = 32;
constexpr std::size_t batch_folders = 4;

os::FileId id_of(const os::Descriptor& folder) {
  return os::status_of(folder.get()).value_or(os::FileStatus{}).id;
}

}  // namespace

os::File Entry::open() {
  const std::shared_ptr<const os::Descriptor> parent = std::move(folder);
  if (error != 0) throw fault();
  return named ? os::File(path) : os::File(os::open_file(parent->get(), name(), follow, regular), path);
}

class Walk::State {
 public:
  State(std::vector<std::string> operands, WalkOptions options)
      : operands_(std::move(operands)), options_(std::move(options)) {
    walks_working_folder_ = operands_.empty() && options_.directories == WalkOptions::Directories::recurse;
    if (operands_.empty()) operands_.emplace_back(walks_working_folder_ ? "." : "-");
    options_.filter.prepare();
  }

  bool next(Entry& entry) {
    for (;;) {
      entry.folder.reset();
      entry.error = 0;
      entry.cause.clear();
      entry.regular = entry.loop = entry.only_if_archive = false;
      entry.named = levels_.empty();
      entry.follow = entry.named || options_.follow_links;
      if (entry.named && next_operand_ == operands_.size()) return false;
      const std::size_t depth = levels_.size();
      try {
        if (!(entry.named ? visit_operand(entry) : visit_child(entry))) continue;
        has_given_ = has_given_ || !entry.only_if_archive;
        return true;
      } catch (const os::FileError& error) {
        // A folder whose ignore rules cannot be read is left out, and not searched whole.
        if (levels_.size() > depth) leave();
        entry.path = error.file();
        entry.cause = error.cause();
        return fail(entry, EIO);
      }
    }
  }

  [[nodiscard]] bool has_filtered_out_all() const { return has_filtered_ && !has_given_; }

 private:
  // A folder on the way from the operand to the current file.
  struct Level {
    std::shared_ptr<const os::Descriptor> folder;
    os::FileId id;
    std::size_t prefix = 0;  // The length of the folder's path, with a slash.
    os::Listing listing{};
    std::size_t next = 0;
    IgnoreRules rules{};
    bool is_repository = false;  // Whether the folder is a bare repository, under `for_editing`.
  };

  // `visit_operand`, `visit_child` and `enter` return whether `entry` is to be given to the caller.
  bool visit_operand(Entry& entry) {
    entry.path = operands_[next_operand_++];
    if (entry.path == "-") return true;
    const auto status = os::status_of(entry.path);
    if (!status) return fail(entry, errno);
    if (status->type != os::FileType::folder) return wanted(entry, status->type);
    if (options_.directories == WalkOptions::Directories::skip) return false;
    if (!walks_working_folder_ && !chosen(entry, true)) return false;
    if (options_.directories == WalkOptions::Directories::read) return true;
    while (entry.path.size() > 2 && entry.path.ends_with("//")) entry.path.pop_back();
    return enter(entry, os::working_folder);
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
    os::FileType type = level.listing.type(level.next++);
    if (level.is_repository && !is_work_tree(level.folder->get(), name)) return false;
    entry.path += name;
    if (type == os::FileType::unknown || (type == os::FileType::link && entry.follow)) {
      if (options_.refuses_link && options_.refuses_link(entry.path)) return fail(entry, EXDEV);
      const auto status = os::status_in(level.folder->get(), name, entry.follow);
      if (!status) return fail(entry, errno) && chosen(entry, false);
      type = status->type;
    }
    if (type == os::FileType::folder) return chosen(entry, true) && enter(entry, level.folder->get());
    entry.folder = level.folder;
    return type != os::FileType::link && wanted(entry, type);
  }

  // Whether the globs and the ignore rules let the entry in.
  bool chosen(Entry& entry, bool is_folder) {
    const bool skips_version_control = !entry.named && (options_.gitignore || options_.for_editing);
    if (skips_version_control && is_version_control_name(entry.name(), is_folder)) return false;
    const Choice choice = options_.filter.choose(entry.path, is_folder, entry.named);
    entry.only_if_archive = choice == Choice::not_included;
    const bool heeds_ignore_files =
        options_.gitignore && !entry.named && (choice != Choice::listed || options_.for_editing);
    const bool is_left_out =
        choice == Choice::excluded || (entry.only_if_archive && !options_.looks_for_archives) ||
        (heeds_ignore_files && levels_.back().rules.ignores(absolute(entry.path), is_folder));
    const bool is_excluded_by_name = choice == Choice::excluded && !options_.filter.has_path_globs();
    has_filtered_ = has_filtered_ || (is_left_out && !is_excluded_by_name) || entry.only_if_archive;
    return !is_left_out;
  }

  // The absolute form of a path below the operand. The result is valid until the next call.
  const std::string& absolute(const std::string& path) {
    absolute_.resize(absolute_operand_);
    return absolute_.append(path, levels_.front().prefix);
  }

  // Reads the ignore rules of the folder that has just been entered.
  void read_rules(const Entry& entry) {
    if (entry.named) {
      absolute_ = os::real_path(entry.path);
      if (!absolute_.ends_with('/')) absolute_ += '/';
      absolute_operand_ = absolute_.size();
    }
    Level& level = levels_.back();
    level.rules = entry.named ? IgnoreRules::above(absolute_, work_trees_, path_)
                              : levels_[levels_.size() - 2].rules.for_subfolder(absolute(entry.path));
    level.rules.enter(absolute(path_), level.folder->get(), level.listing, work_trees_, path_);
  }

  bool wanted(Entry& entry, os::FileType type) {
    entry.regular = type == os::FileType::regular;
    const bool reads_devices = options_.devices == WalkOptions::Devices::named
                                   ? entry.follow
                                   : options_.devices == WalkOptions::Devices::read;
    return (entry.regular || reads_devices) && chosen(entry, false);
  }

  static bool fail(Entry& entry, int error) {
    entry.error = error;
    return true;
  }

  bool enter(Entry& entry, int parent) {
    os::Descriptor folder = os::open_folder(parent, entry.name(), entry.follow);
    if (!folder) return fail(entry, errno);
    const os::FileId id = id_of(folder);
    if (!ancestors_.insert(id).second) {
      entry.loop = true;
      return fail(entry, ELOOP);
    }
    path_ = entry.named && walks_working_folder_ ? "" : entry.path;
    if (!path_.empty() && !path_.ends_with('/')) path_ += '/';
    levels_.push_back({std::make_shared<os::Descriptor>(std::move(folder)), id, path_.size()});
    if (levels_.size() > open_folders + 1) levels_[levels_.size() - open_folders - 1].folder.reset();
    entry.error = levels_.back().listing.read(levels_.back().folder->get(), options_.sorted);
    levels_.back().is_repository =
        options_.for_editing && !entry.named && is_bare_repository(levels_.back().folder->get(), ".");
    if (options_.gitignore) read_rules(entry);
    return entry.error != 0;
  }

  // Leaves the current folder. If its parent has been closed, ".." usually leads back there.
  void leave() {
    const std::shared_ptr<const os::Descriptor> child = std::move(levels_.back().folder);
    ancestors_.erase(levels_.back().id);
    levels_.pop_back();
    if (levels_.empty() || levels_.back().folder || !child) return;
    os::Descriptor parent = os::open_folder(child->get(), "..", false);
    if (parent && id_of(parent) == levels_.back().id) {
      levels_.back().folder = std::make_shared<os::Descriptor>(std::move(parent));
    }
  }

  // Opens the current folder by going down from the operand again, for when a link or a move has kept ".."
  // from leading back to it. Returns 0 or an `errno` value.
  int reopen() {
    std::shared_ptr<const os::Descriptor> folder = levels_.front().folder;
    for (std::size_t i = 1; i < levels_.size(); ++i) {
      const Level& parent = levels_[i - 1];
      os::Descriptor child =
          os::open_folder(folder->get(), parent.listing.name(parent.next - 1), options_.follow_links);
      if (!child) return errno;
      if (id_of(child) != levels_[i].id) return ENOENT;
      folder = std::make_shared<os::Descriptor>(std::move(child));
    }
    levels_.back().folder = folder;
    return 0;
  }

  std::vector<std::string> operands_;
  WalkOptions options_;
  bool walks_working_folder_ = false;
  bool has_filtered_ = false;
  bool has_given_ = false;
  std::size_t next_operand_ = 0;
  std::vector<Level> levels_;
  std::set<os::FileId> ancestors_;
  WorkTreeFinder work_trees_;
  std::string path_;      // The path of the folder that was entered last, with a slash.
  std::string absolute_;  // The operand's real path and a slash, followed by scratch space.
  std::size_t absolute_operand_ = 0;
};

Walk::Walk(std::vector<std::string> operands, WalkOptions options)
    : state_(std::make_unique<State>(std::move(operands), std::move(options))) {}

Walk::~Walk() = default;

bool Walk::next(Entry& entry) {
  return state_->next(entry);
}

bool Walk::has_filtered_out_all() const {
  return state_->has_filtered_out_all();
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
