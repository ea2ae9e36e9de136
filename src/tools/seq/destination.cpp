#include "tools/seq/destination.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

#include "cli/format.hpp"
#include "cli/messages.hpp"
#include "io/error.hpp"

namespace dowse::seq {

Destination::Destination(const std::string& path) : path_(path) {
  for (const auto& [suffix, program] :
       {std::pair{".gz", "gzip"}, {".xz", "xz"}, {".zst", "zstd"}, {".bz2", "bzip2"}}) {
    if (path.ends_with(suffix)) compressor_ = program;
  }
  if (compressor_ != nullptr) {
    start_compressor();
  } else if (path != "-") {
    file_.emplace(path);
  }
}

Destination::~Destination() {
  if (process_ != 0 && !compressor_succeeds()) cli::report(path_, std::string(compressor_) + " failed");
}

void Destination::close() {
  output().close();
  if (process_ != 0 && !compressor_succeeds()) throw io::Error(path_, std::string(compressor_) + " failed");
}

void Destination::start_compressor() {
  const auto file = io::Descriptor::open(AT_FDCWD, path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  std::array<int, 2> ends{};
  if (!file || ::pipe2(ends.data(), O_CLOEXEC) != 0) throw io::Error(path_, errno);
  const io::Descriptor reading_end(ends[0]);
  pipe_ = io::Descriptor(ends[1]);
  file_.emplace(pipe_.get(), path_);
  // A compressor that dies must be reported, not take this program with it; and its status must be kept.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, reading_end.get(), STDIN_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, file.get(), STDOUT_FILENO);
  const std::array<char*, 2> arguments{const_cast<char*>(compressor_), nullptr};
  const int error = ::posix_spawnp(&process_, compressor_, &actions, nullptr, arguments.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw io::Error(path_, cli::format("cannot run {}: {}", compressor_, std::strerror(error)));
}

bool Destination::compressor_succeeds() {
  pipe_ = io::Descriptor();
  const pid_t process = std::exchange(process_, 0);
  int status = -1;
  while (::waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

}  // namespace dowse::seq
