#include "cli/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

namespace dowse::cli {
namespace {

constexpr std::string_view standard_output_name = "(standard output)";

}  // namespace

WriteError::WriteError(std::string_view name, int error_number)
    : std::runtime_error(std::string(name) + ": " + std::strerror(error_number)),
      error_number_(error_number) {}

bool WriteError::closed_pipe() const {
  return error_number_ == EPIPE;
}

Output::Output(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

Output::Output(const std::string& path) : Output(STDOUT_FILENO, std::string(standard_output_name)) {
  if (path == "-") return;
  name_ = path;
  descriptor_ = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw WriteError(name_, errno);
  owned_ = true;
}

Output::~Output() {
  if (owned_) ::close(descriptor_);
}

void Output::flush() {
  try {
    write_fully(pending_);
  } catch (const WriteError&) {
    pending_.clear();  // Part of it may be written, so a second try would repeat bytes.
    throw;
  }
  pending_.clear();
}

void Output::close() {
  flush();
  if (std::exchange(owned_, false) && ::close(descriptor_) != 0 && errno != EINTR)
    throw WriteError(name_, errno);
}

bool Output::is_terminal() const {
  return ::isatty(descriptor_) != 0;
}

void Output::write_through(std::string_view bytes) {
  flush();
  if (bytes.size() < capacity / 2) {
    pending_.append(bytes);
  } else {
    write_fully(bytes);
  }
}

void Output::write_fully(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written > 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (written == 0) {
      throw WriteError(name_, ENOSPC);
    } else if (errno == EAGAIN) {
      pollfd waiting{descriptor_, POLLOUT, 0};
      ::poll(&waiting, 1, -1);
    } else if (errno != EINTR) {
      throw WriteError(name_, errno);
    }
  }
}

Output& standard_output() {
  static Output output(STDOUT_FILENO, std::string(standard_output_name));
  return output;
}

}  // namespace dowse::cli
