// Connected sockets, on which no call waits past its deadline.
#pragma once

#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <chrono>

#include "os/file.hpp"

namespace dowse::os {

using Deadline = std::chrono::steady_clock::time_point;

inline Deadline deadline_in(std::chrono::seconds time) {
  return std::chrono::steady_clock::now() + time;
}

// Waits for the socket to be ready, and repeats `transfer` until it gives a count. Returns 0 on failure.
inline std::size_t transfer_by(Deadline deadline, pollfd request, auto transfer) {
  for (;;) {
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    if (left.count() <= 0) return 0;
    ::poll(&request, 1, static_cast<int>(left.count()));
    if (const ssize_t count = transfer(); count >= 0) return static_cast<std::size_t>(count);
    if (errno != EAGAIN && errno != EINTR) return 0;
  }
}

/// Returns the number of bytes that have arrived, which is 0 at the end, after an error, or past the
/// deadline.
[[nodiscard]] inline std::size_t receive(int socket, std::span<char> into, Deadline deadline) noexcept {
  return transfer_by(deadline, {socket, POLLIN, 0},
                     [&] { return ::recv(socket, into.data(), into.size(), MSG_DONTWAIT); });
}

/// Returns whether all of `bytes` were sent in time.
[[nodiscard]] inline bool send_all(int socket, std::string_view bytes, Deadline deadline) noexcept {
  const auto send_some = [&] {
    return ::send(socket, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  };
  while (!bytes.empty()) {
    const std::size_t sent = transfer_by(deadline, {socket, POLLOUT, 0}, send_some);
    if (sent == 0) return false;
    bytes.remove_prefix(sent);
  }
  return true;
}

/// Ends the sending, and discards what arrives until the peer closes. Closing with bytes unread would reset
/// the connection, and the peer could lose the reply.
inline void finish_connection(int socket, Deadline deadline) noexcept {
  ::shutdown(socket, SHUT_WR);
  std::array<char, 16384> discarded{};
  while (receive(socket, discarded, deadline) > 0) continue;
}

/// Lets a listening socket take a port whose last connections are still closing.
inline void reuse_address(int socket) noexcept {
  const int yes = 1;
  ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
}

}  // namespace dowse::os
