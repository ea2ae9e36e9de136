// Connected sockets, on which no call waits past its deadline.
#pragma once

#include <chrono>

#include "os/file.hpp"

namespace dowse::os {

using Deadline = std::chrono::steady_clock::time_point;

inline Deadline deadline_in(std::chrono::seconds time) {
  return std::chrono::steady_clock::now() + time;
}

class Connection {
 public:
  explicit Connection(Descriptor socket) : socket_(std::move(socket)) {}

  [[nodiscard]] int fd() const noexcept { return socket_.get(); }

  /// Returns the number of bytes that have arrived, which is 0 at the end, after an error, or past the
  /// deadline.
  [[nodiscard]] std::size_t receive(std::span<char> into, Deadline deadline) const noexcept;

  /// Returns whether all of `bytes` were sent in time.
  [[nodiscard]] bool send(std::string_view bytes, Deadline deadline) const noexcept;

  /// Ends the sending, and discards what arrives until the peer closes. Closing with bytes unread would reset
  /// the connection, and the peer could lose the reply.
  void finish(Deadline deadline) const noexcept;

 private:
  Descriptor socket_;
};

/// Lets a listening socket take a port whose last connections are still closing.
void reuse_address(int socket) noexcept;

}  // namespace dowse::os
