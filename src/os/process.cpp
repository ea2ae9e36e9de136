#include "os/process.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <thread>

#include "os/config.hpp"

#if DOWSE_LINUX
#include <sys/prctl.h>
#endif

namespace dowse::os {
namespace {

// Runs in the child of a program with threads, so it allocates nothing. posix_spawn could set neither limit.
[[noreturn]] void become(char* const* arguments, std::array<int, 3> streams, std::uint64_t max_memory,
                         [[maybe_unused]] pid_t parent, int failure) {
#if DOWSE_LINUX
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
#endif
  // The limit on address space would not do: some runtimes reserve a terabyte that they never use.
  if (rlimit limit{}; ::getrlimit(RLIMIT_DATA, &limit) == 0) {
    limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, max_memory);
    ::setrlimit(RLIMIT_DATA, &limit);
  }
  for (int i = 0; i < std::ssize(streams); ++i) ::dup2(streams[i], i);
  ::execvp(arguments[0], arguments);
  const int error = errno;
  ::_exit(::write(failure, &error, sizeof error) > 0 ? 1 : 2);
}

}  // namespace

Pipe make_pipe() {
  int ends[2];
#if DOWSE_LINUX
  if (::pipe2(ends, O_CLOEXEC) != 0) throw FileError("", errno);
#else
  if (::pipe(ends) != 0) throw FileError("", errno);
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
#endif
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

Child::~Child() {
  if (id_ == 0) return;
  ::kill(static_cast<pid_t>(id_), SIGKILL);
  while (::waitpid(static_cast<pid_t>(id_), nullptr, 0) < 0 && errno == EINTR) continue;
}

int Child::start(std::vector<std::string> command, std::array<int, 3> streams, std::uint64_t max_memory) {
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  std::signal(SIGCHLD, SIG_DFL);  // If our own parent ignored it, the child's status would be lost.
  Pipe failure = make_pipe();     // closed by a successful exec
  const pid_t parent = ::getpid();
  const pid_t id = ::fork();
  if (id < 0) return errno;
  if (id == 0) become(arguments.data(), streams, max_memory, parent, failure.writing.get());
  id_ = id;
  failure.writing.close();
  int error = 0;
  while (::read(failure.reading.get(), &error, sizeof error) < 0 && errno == EINTR) continue;
  return error;
}

std::optional<Child::Ending> Child::wait(std::chrono::steady_clock::time_point deadline) {
  for (int status = 0; std::chrono::steady_clock::now() < deadline;
       std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    if (::waitpid(static_cast<pid_t>(id_), &status, WNOHANG) != id_) continue;
    id_ = 0;
    return WIFEXITED(status) ? Ending{false, WEXITSTATUS(status)} : Ending{true, WTERMSIG(status)};
  }
  return std::nullopt;
}

}  // namespace dowse::os
