#include "os/subprocess.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <csignal>

#include "os/config.hpp"

#if DOWSE_LINUX
#include <sys/prctl.h>
#endif

extern char** environ;  // NOLINT(readability-redundant-declaration): not every C library declares it

namespace dowse::os {
namespace {

// The status of a child that could not start its program, as in the shell.
constexpr int not_found_status = 127;
constexpr std::size_t max_error_line_size = 200;

// This program's environment after the `changes`, in the form that exec takes.
std::vector<char*> environment_with(std::vector<std::string>& changes) {
  const auto name_of = [](std::string_view variable) { return variable.substr(0, variable.find('=')); };
  std::vector<char*> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (std::ranges::count(changes, name_of(*variable), name_of) == 0) variables.push_back(*variable);
  }
  for (std::string& change : changes) {
    if (name_of(change) != change) variables.push_back(change.data());
  }
  variables.push_back(nullptr);
  return variables;
}

void lower_limit(int resource, std::uint64_t value) {
  rlimit limit{};
  if (::getrlimit(resource, &limit) != 0) return;
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, value);
  ::setrlimit(resource, &limit);
}

// Runs between fork and exec in the child of a program with threads, so it must not allocate. posix_spawn
// could set none of these limits.
void limit_child(const SubprocessOptions& options, [[maybe_unused]] pid_t parent) {
#if DOWSE_LINUX
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
#endif
  // A limit on address space would not do, since some runtimes reserve a terabyte that they never use.
  lower_limit(RLIMIT_DATA, options.max_memory);
  // The one byte more shows that the limit was passed. The signal that follows must leave no core file.
  lower_limit(RLIMIT_FSIZE, std::max(options.max_output, options.max_output + 1));
  lower_limit(RLIMIT_CORE, 0);
  sigset_t none;
  sigemptyset(&none);
  ::sigprocmask(SIG_SETMASK, &none, nullptr);
  for (const int signal : {SIGALRM, SIGXFSZ}) std::signal(signal, SIG_DFL);
  ::alarm(static_cast<unsigned>(std::clamp<std::int64_t>(options.timeout.count(), 1, INT_MAX)));
}

}  // namespace

Subprocess::Subprocess(std::vector<std::string> command, SubprocessOptions options)
    : output_(open_memory_file(), command[0]),
      errors_(open_memory_file(), command[0]),
      max_output_(options.max_output) {
  const File input(open_memory_file(), command[0]);
  if (const int error = write_all(input.fd(), options.input)) throw FileError(command[0], error);
  seek(input.fd(), 0);
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  std::vector<char*> variables = environment_with(options.environment);

  std::signal(SIGCHLD, SIG_DFL);  // If this program's parent ignored it, the child's status would be lost.
  const pid_t parent = ::getpid();
  id_ = ::fork();
  if (id_ < 0) throw FileError(command[0], errno);
  if (id_ > 0) return;
  limit_child(options, parent);
  ::dup2(input.fd(), standard_input);
  ::dup2(output_.fd(), standard_output);
  ::dup2(errors_.fd(), standard_error);
  environ = variables.data();
  ::execvp(arguments[0], arguments.data());
  // EACCES also means that the program was not found, if a folder on PATH may not be searched.
  ::_exit(errno == ENOENT || errno == ENOTDIR || errno == EACCES ? not_found_status : 1);
}

Subprocess::~Subprocess() {
  if (id_ == 0) return;
  ::kill(id_, SIGKILL);
  while (::waitpid(id_, nullptr, 0) < 0 && errno == EINTR) continue;
}

Subprocess::Result Subprocess::wait() {
  int status = 0;
  while (::waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
  id_ = 0;
  const File output = output_.reopened();  // The size of `output_` is that from before the program ran.
  if (output.size() > max_output_) return {Ending::too_much_output, "", "too much output"};
  if (status == 0) return {Ending::succeeded, output.contents(), ""};
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) return {Ending::timed_out, "", "timed out"};

  std::string line(max_error_line_size, '\0');
  line.resize(errors_.read_at(0, line));
  line = line.substr(0, line.find('\n'));
  if (!line.empty()) return {Ending::failed, "", line};
  if (WIFSIGNALED(status)) return {Ending::failed, "", "signal " + std::to_string(WTERMSIG(status))};
  if (WEXITSTATUS(status) == not_found_status) return {Ending::not_installed, "", "not installed"};
  return {Ending::failed, "", "status " + std::to_string(WEXITSTATUS(status))};
}

}  // namespace dowse::os
