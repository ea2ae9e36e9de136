#include "tools/replace/draft.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/format.hpp"
#include "io/error.hpp"
#include "tools/replace/metadata.hpp"

namespace dowse::replace {
namespace {

constexpr mode_t private_mode = 0600;

// A nameless file can be given a name only through /proc.
bool can_link_descriptors() {
  static const bool mounted = ::access("/proc/self/fd", X_OK) == 0;
  return mounted;
}

bool operator==(const timespec& a, const timespec& b) {
  return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

// A failed write of one file is that file's error, not the end of the program.
template <class Step>
void as_file_error(Step step) {
  try {
    step();
  } catch (const cli::WriteError& error) {
    throw io::Error("", error.what());
  }
}

}  // namespace

Draft::Draft(const io::File& original, const Place& place) : original_(original), place_(place) {
  // The system would allow it, but a file is made read-only to keep it from being changed.
  if (::faccessat(folder(), place.name.c_str(), W_OK, AT_EACCESS) != 0)
    throw io::Error(original.name(), errno);
  if (can_link_descriptors()) file_ = io::Descriptor::open(folder(), ".", O_TMPFILE | O_WRONLY, private_mode);
  if (!file_) {
    take_name([this](const char* name) {
      file_ = io::Descriptor::open(folder(), name, O_CREAT | O_EXCL | O_WRONLY, private_mode);
      return static_cast<bool>(file_);
    });
  }
  output_.emplace(file_.get(), original.name());
}

Draft::~Draft() {
  if (!name_.empty()) ::unlinkat(folder(), name_.c_str(), 0);
}

template <class Create>
void Draft::take_name(Create create) {
  static std::atomic<unsigned> serial = 0;
  reprieve_.emplace();
  for (;;) {
    std::string name = cli::format(".dowse-replace-{:08x}{:08x}", ::getpid(), serial++);
    if (create(name.c_str())) return name_.swap(name);
    if (errno != EEXIST) {
      throw io::Error(original_.name(),
                      cli::format("cannot make a new file beside it: {}", std::strerror(errno)));
    }
  }
}

void Draft::write(std::string_view bytes) {
  Reprieve::check();
  as_file_error([&] { output_->write(bytes); });
}

struct stat Draft::status() const {
  struct stat status {};
  if (::fstat(file_.get(), &status) != 0) throw io::Error(original_.name(), errno);
  return status;
}

void Draft::commit() {
  as_file_error([&] { output_->flush(); });
  copy_metadata(original_, file_.get());
  // Without this, a power cut could leave the name on a file whose bytes never arrived. Network file systems
  // also report a full disk only now.
  if (::fsync(file_.get()) != 0 && errno != EINVAL) throw io::Error(original_.name(), errno);
  if (name_.empty()) {
    const std::string self = "/proc/self/fd/" + std::to_string(file_.get());
    take_name([&](const char* name) {
      return ::linkat(AT_FDCWD, self.c_str(), folder(), name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  check_unchanged();
  if (::renameat(folder(), name_.c_str(), folder(), place_.name.c_str()) != 0)
    throw io::Error(original_.name(), errno);
  name_.clear();
  reprieve_.reset();
}

void Draft::check_unchanged() const {
  const struct stat& then = original_.status();
  struct stat now {};
  if (::fstatat(folder(), place_.name.c_str(), &now, AT_SYMLINK_NOFOLLOW) != 0 || now.st_dev != then.st_dev ||
      now.st_ino != then.st_ino || now.st_size != then.st_size || now.st_mtim != then.st_mtim ||
      now.st_ctim != then.st_ctim) {
    throw io::Error(original_.name(), "it changed while it was being rewritten, so it is left as it now is");
  }
}

}  // namespace dowse::replace
