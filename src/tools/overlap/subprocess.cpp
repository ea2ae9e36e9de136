#include "tools/overlap/subprocess.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <optional>
#include <thread>

#include "cli/format.hpp"
#include "cli/output.hpp"
#include "io/error.hpp"
#include "io/file.hpp"

namespace dowse::overlap {
namespace {

using Clock = std::chrono::steady_clock;
using Ending = Filtered::Ending;

constexpr std::size_t pipe_size = std::size_t{64} << 10;
constexpr std::size_t longest_complaint = 200;

// Unlike a pipe, a file in memory needs nobody to feed or drain it, and a reader can seek in it.
io::Descriptor memory_file(std::string_view content) {
  io::Descriptor file(::memfd_create("dowse-overlap", MFD_CLOEXEC));
  if (!file) throw io::Error("", errno);
  cli::Output output(file.get(), "(temporary file)");
  output.write(content);
  output.flush();
  ::lseek(file.get(), 0, SEEK_SET);
  return file;
}

// A process that does not outlive this object.
class Child {
 public:
  Child() = default;
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ == 0) return;
    ::kill(id_, SIGKILL);
    while (::waitpid(id_, nullptr, 0) < 0 && errno == EINTR) continue;
  }

  // `streams` become its descriptors 0, 1 and 2. Returns an `errno` value, or 0.
  int start(std::vector<std::string>& command, std::array<int, 3> streams) {
    std::vector<char*> arguments(command.size() + 1);
    for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < std::ssize(streams); ++i) ::posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    std::signal(SIGCHLD, SIG_DFL);  // If our own parent ignored it, the child's status would be lost.
    const int error = ::posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    if (error != 0) id_ = 0;
    return error;
  }

  // Its status, unless it is still running at `deadline`.
  std::optional<int> wait(Clock::time_point deadline) {
    for (int status = 0; Clock::now() < deadline; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
      if (::waitpid(id_, &status, WNOHANG) != id_) continue;
      id_ = 0;
      return status;
    }
    return std::nullopt;
  }

 private:
  pid_t id_ = 0;
};

Ending drain(io::File& pipe, Clock::time_point deadline, std::size_t most, io::Buffer& into) {
  while (into.size() <= most) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
    if (left <= 0) return Ending::timed_out;
    pollfd waiting{pipe.fd(), POLLIN, 0};
    if (::poll(&waiting, 1, static_cast<int>(left)) <= 0) continue;
    into.reserve(into.size() + pipe_size);
    const std::size_t count = pipe.read({into.data() + into.size(), pipe_size});
    if (count == 0) return Ending::succeeded;
    into.resize(into.size() + count);
  }
  return Ending::too_much_output;
}

std::string complaint(const io::Descriptor& errors, int status) {
  std::array<char, longest_complaint> bytes{};
  const ssize_t count = ::pread(errors.get(), bytes.data(), bytes.size(), 0);
  const std::string_view text(bytes.data(), count > 0 ? count : 0);
  if (const auto line = text.substr(0, text.find('\n')); !line.empty()) return std::string(line);
  return WIFEXITED(status) ? cli::format("status {}", WEXITSTATUS(status))
                           : cli::format("signal {}", WTERMSIG(status));
}

}  // namespace

Filtered run_filter(std::vector<std::string> command, std::string_view input, std::chrono::seconds timeout,
                    std::size_t most_output) {
  const io::Descriptor source = memory_file(input);
  const io::Descriptor errors = memory_file({});
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw io::Error("", errno);
  io::File pipe(io::Descriptor{ends[0]}, command[0]);

  Filtered result;
  Child child;
  const int error = child.start(command, {source.get(), io::Descriptor(ends[1]).get(), errors.get()});
  if (error != 0) {
    result.ending = error == ENOENT ? Ending::not_installed : Ending::failed;
    result.complaint = io::Error("", error).cause();
    return result;
  }
  const Clock::time_point deadline = Clock::now() + timeout;
  result.ending = drain(pipe, deadline, most_output, result.output);
  if (result.ending != Ending::succeeded) return result;
  const std::optional<int> status = child.wait(deadline);
  if (!status) {
    result.ending = Ending::timed_out;
  } else if (*status != 0) {
    result.ending = Ending::failed;
    result.complaint = complaint(errors, *status);
  }
  return result;
}

}  // namespace dowse::overlap
