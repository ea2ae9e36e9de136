// Rewrites a set of files, all or none. Each is locked, and its new version is written beside it. Only when
// all of those are on the disk do they take their names, with signals put off. So a full disk, a failed write
// or Ctrl-C leaves no renaming half done.
//
// Every run locks files in the order of their folders and names, so two runs cannot wait for each other. A
// run that has waited starts from the other's result.
#pragma once

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "io/output/output_file.hpp"
#include "os/folder.hpp"
#include "os/resources.hpp"
#include "os/signals.hpp"
#include "text/fold.hpp"
#include "tools/replace/files/job.hpp"
#include "tools/replace/files/refusals.hpp"
#include "tools/replace/files/text_file.hpp"

namespace dowse::replace {

inline os::FileId folder_of(const os::FileLocation& location) {
  return os::status_of(location.folder->get()).value_or(os::FileStatus{}).id;
}

/// A file that has been inspected, and is to be rewritten. It holds no descriptor.
struct Target {
  static Target of(const os::File& file, const os::FileLocation& location, bool named) {
    return {file.name(),
            file.status().id,
            folder_of(location),
            location.name,
            detail::fold(location.name, Case::unicode),
            file.size(),
            named};
  }

  std::string path;
  os::FileId file;
  /// Where the file really is, behind any links.
  os::FileId folder;
  std::string name;
  /// A file system that ignores letter case shows one file under several names.
  std::string folded_name;
  std::uint64_t size;
  bool named;
};

// Each failed attempt means that another run has succeeded, so this is also how many runs may meet on one
// file.
inline constexpr unsigned max_attempts = 200;

// A file that waits holds open its folder, its old version and its new one. The rest of the program needs a
// few descriptors too.
inline constexpr std::uint64_t descriptors_for_a_file = 3;
inline constexpr std::uint64_t other_descriptors = 32;

inline constexpr std::string_view changed_meanwhile =
    "it changed while it was being rewritten, so it is left as it now is";

// Another run holds its locks for as long as it takes to write its files, on a slow disk too.
inline std::chrono::seconds lock_timeout_for(std::span<const Target> targets) {
  std::uint64_t bytes = 0;
  for (const Target& target : targets) bytes += target.size;
  return std::chrono::seconds(10 + bytes / 10'000'000 + targets.size() / 50);
}

// One file, from when it is locked until its new version takes its name. Each step throws `os::FileError`.
class Rewrite {
 public:
  Rewrite(const Target& target, Job& job, std::chrono::seconds timeout)
      : target_(target), job_(job), location_(os::locate(target.path)), original_(open_locked(timeout)) {}

  // Another run may have changed the file since it was inspected, so it is checked once more.
  void write(io::Turn& turn) {
    io::InputOptions options = job_.settings.reading();
    options.decompress = false;
    TextFile text_file(original_.reopened(), options, job_.rules);
    io::Input& input = text_file.input();
    refuse_packed(input);
    io::ReplacementFile& replacement = replacement_.emplace(location_, original_.name(), &original_);
    const auto add_hole = [&](std::uint64_t zeros) { replacement.add_hole(zeros); };
    found_ = job_.rewriter_for(original_, turn).rewrite_encoded(input, replacement, {.on_hole = add_hole});
    text_file.refuse_if_unsound(found_);
    refuse_binary(input, found_, target_.named, job_.settings);
    replacement.finish();
  }

  void check() const {
    if (!replacement_ || !replacement_->is_original_unchanged())
      throw os::FileError(target_.path, changed_meanwhile);
  }

  void publish() {
    if (!replacement_ || !replacement_->publish_if_unchanged())
      throw os::FileError(target_.path, changed_meanwhile);
    job_.count(found_.replacements);
  }

 private:
  [[nodiscard]] os::File open_locked(std::chrono::seconds timeout) const {
    const int folder = location_.folder->get();
    for (unsigned attempt = 0; attempt < max_attempts && folder_of(location_) == target_.folder; ++attempt) {
      os::Descriptor descriptor = os::open_to_lock(folder, location_.name.c_str());
      if (!descriptor) throw os::FileError(target_.path, errno);
      if (job_.settings.locks) os::lock_file(descriptor.get(), target_.path, timeout);
      os::File file(std::move(descriptor), target_.path);
      const auto now = os::status_in(folder, location_.name.c_str(), false);
      if (now && now->id == file.status().id && file.regular() && now->links <= 1) return file;
    }
    throw os::FileError(target_.path, changed_meanwhile);
  }

  const Target& target_;
  Job& job_;
  os::FileLocation location_;
  os::File original_;
  std::optional<io::ReplacementFile> replacement_;
  Inspection found_;
};

// With `keeps_going`, each file takes its name as soon as it is written, whatever becomes of the others.
inline void rewrite_together(std::span<const Target> targets, Job& job, bool keeps_going) {
  struct Slot {
    std::size_t index = 0;
    std::optional<os::FileError> fault;
  };
  const std::chrono::seconds timeout = lock_timeout_for(targets);
  std::vector<std::unique_ptr<Rewrite>> rewrites(targets.size());
  std::size_t next = 0;
  const auto lock = [&](Slot& slot) {
    if (next == targets.size()) return false;
    slot = {next++, std::nullopt};
    try {
      rewrites[slot.index] = std::make_unique<Rewrite>(targets[slot.index], job, timeout);
    } catch (const os::FileError& error) {
      slot.fault = error;
    }
    return true;
  };
  const auto write = [&](Slot& slot, io::Turn& turn) {
    job.attempt(targets[slot.index].path, turn, [&] {
      if (slot.fault) throw os::FileError(*slot.fault);
      std::unique_ptr<Rewrite> rewrite = std::move(rewrites[slot.index]);
      rewrite->write(turn);
      if (keeps_going) return rewrite->publish();
      rewrites[slot.index] = std::move(rewrite);
    });
  };
  io::Ordered<Slot>(job.settings.threads).run(lock, write, [&](Slot&) { return keeps_going || !job.failed; });
  if (keeps_going) return;

  io::Turn turn;
  for (std::size_t i = 0; i < targets.size() && !job.failed; ++i)
    job.attempt(targets[i].path, turn, [&] { rewrites[i]->check(); });
  if (job.failed) return;
  const os::DeferredSignals deferred;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const bool published = job.attempt(targets[i].path, turn, [&] { rewrites[i]->publish(); });
    if (!published && i == 0) return;
    rewrites[i].reset();
  }
}

// Past the limit on descriptors, the rest of the files are rewritten one by one.
/// A file that is among the `targets` several times is rewritten once. Faults go to `job`.
inline void rewrite_files(std::vector<Target> targets, Job& job) {
  // A file's number is no guide by itself: another run changes it, and the system reuses it.
  std::ranges::stable_sort(targets, {}, [](const Target& target) {
    return std::tie(target.folder, target.folded_name, target.name);
  });
  const auto is_same_file = [](const Target& a, const Target& b) {
    return a.folder == b.folder && a.folded_name == b.folded_name && (a.name == b.name || a.file == b.file);
  };
  targets.erase(std::unique(targets.begin(), targets.end(), is_same_file), targets.end());
  const std::uint64_t descriptors = std::max(os::raise_descriptor_limit(), other_descriptors);
  const std::size_t together =
      job.settings.keep_going ? 0
                              : std::min<std::uint64_t>(targets.size(), (descriptors - other_descriptors) /
                                                                            descriptors_for_a_file);
  rewrite_together(std::span(targets).first(together), job, false);
  if (job.failed && job.files == 0 && !job.settings.keep_going) return;
  rewrite_together(std::span(targets).subspan(together), job, true);
}

}  // namespace dowse::replace
