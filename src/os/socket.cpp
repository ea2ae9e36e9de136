#include "os/socket.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <cerrno>

namespace dowse::os {
namespace {

// Waits for the socket to be ready, and repeats `transfer` until it gives a count. Returns 0 on failure.
std::size_t transfer_by(Deadline deadline, pollfd request, auto transfer) {
  for (;;) {
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    if (left.count() <= 0) return 0;
    ::poll(&request, 1, static_cast<int>(left.count()));
    if (const ssize_t count = transfer(); count >= 0) return static_cast<std::size_t>(count);
    if (errno != EAGAIN && errno != EINTR) return 0;
  }
}

}  // namespace

std::size_t Connection::receive(std::span<char> into, Deadline deadline) const noexcept {
  return transfer_by(deadline, {fd(), POLLIN, 0},
                     [&] { return ::recv(fd(), into.data(), into.size(), MSG_DONTWAIT); });
}

bool Connection::send(std::string_view bytes, Deadline deadline) const noexcept {
  const auto send_some = [&] {
    return ::send(fd(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  };
  while (!bytes.empty()) {
    const std::size_t sent = transfer_by(deadline, {fd(), POLLOUT, 0}, send_some);
    if (sent == 0) return false;
    bytes.remove_prefix(sent);
  }
  return true;
}

void Connection::finish(Deadline deadline) const noexcept {
  ::shutdown(fd(), SHUT_WR);
  std::array<char, 16384> discarded{};
  while (receive(discarded, deadline) > 0) continue;
}

void reuse_address(int socket) noexcept {
  const int yes = 1;
  ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
}

}  // namespace dowse::os
