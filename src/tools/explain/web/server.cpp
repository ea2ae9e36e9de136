// cpp-httplib parses, routes and answers the requests. What it cannot do is bound a client: release 0.11
// keeps a line of any length and any number of headers, and every release times each read but not the whole
// request. So the library reads and writes through a stream of ours, which counts what passes and keeps the
// deadlines. A connection carries one request.
#include "tools/explain/web/page.hpp"

#include <httplib.h>

#include <cerrno>
#include <cstring>

#include "cli/format.hpp"
#include "io/output/output.hpp"
#include "os/socket.hpp"
#include "tools/explain/web/page_data.hpp"

namespace dowse::explain {
namespace {

using httplib::Request;
using httplib::Response;
using Outcome = httplib::Server::HandlerResponse;

constexpr const char* loopback = "127.0.0.1";
/// The page's largest example fits in a body, even if JSON spends six bytes on each of its bytes.
constexpr std::size_t max_body_bytes = 150'000;
/// The limit on the request line and on each header includes its line end.
constexpr std::size_t max_line_bytes = 8'192;
constexpr std::size_t max_headers = 100;
/// A client has this long to send its whole request, and as long again to take the whole response.
constexpr std::chrono::seconds transfer_time{10};
/// A client that is still sending has this long to notice the response.
constexpr std::chrono::seconds closing_time{1};
/// Further connections wait unread. A browser opens up to six, and leaves some of them idle.
constexpr std::size_t max_connections = 16;

/// Reading fails once the request is too long or too late, and writing fails once the response is too late.
class BoundedStream final : public httplib::Stream {
 public:
  explicit BoundedStream(int socket) : socket_(socket) {}

  // Releases differ in which of these functions they declare, so none can say `override`.
  // NOLINTBEGIN(modernize-use-override, readability-convert-member-functions-to-static)
  ssize_t read(char* into, std::size_t size) {
    // The head is read a byte at a time, as the library asks for it anyway.
    size = in_head_ ? 1 : std::min(size, body_budget_);
    const std::size_t count = size > 0 ? os::receive(socket_, {into, size}, read_deadline_) : 0;
    if (in_head_) return count > 0 ? count_head_byte(*into) : refuse("408 Request Timeout");
    body_budget_ -= count;
    return count > 0 ? static_cast<ssize_t>(count) : -1;
  }
  ssize_t write(const char* bytes, std::size_t size) {
    if (refused_) return -1;
    if (!write_deadline_) write_deadline_ = os::deadline_in(transfer_time);
    return os::send_all(socket_, {bytes, size}, *write_deadline_) ? static_cast<ssize_t>(size) : -1;
  }
  [[nodiscard]] bool is_readable() const { return true; }
  [[nodiscard]] bool is_writable() const { return true; }
  [[nodiscard]] bool wait_readable() const { return true; }
  [[nodiscard]] bool wait_writable() const { return true; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
  [[nodiscard]] int socket() const { return socket_; }
  [[nodiscard]] time_t duration() const { return 0; }
  // NOLINTEND(modernize-use-override, readability-convert-member-functions-to-static)

 private:
  /// Counts a byte of the request line or the headers, and returns what `read` is to return.
  ssize_t count_head_byte(char byte) {
    constexpr std::string_view too_large = "431 Request Header Fields Too Large";
    if (++line_bytes_ > max_line_bytes) return refuse(lines_ == 0 ? "414 URI Too Long" : too_large);
    if (byte != '\n') return 1;
    in_head_ = line_bytes_ > std::strlen("\r\n");
    if (in_head_ && lines_ > max_headers) return refuse(too_large);
    line_bytes_ = 0;
    ++lines_;
    return 1;
  }

  /// Sends `status` in place of the library's own response. A client that has sent nothing gets no response.
  ssize_t refuse(std::string_view status) {
    const std::string head =
        cli::format("HTTP/1.1 {}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n", status);
    if (lines_ + line_bytes_ > 0) write(head.data(), head.size());
    refused_ = true;
    return -1;
  }

  int socket_;
  bool in_head_ = true;
  bool refused_ = false;
  std::size_t lines_ = 0;
  std::size_t line_bytes_ = 0;
  std::size_t body_budget_ = max_body_bytes;
  os::Deadline read_deadline_ = os::deadline_in(transfer_time);
  std::optional<os::Deadline> write_deadline_;
};

/// Drops two wishes that a server may ignore. Release 0.11 does not check ranges against the body's size, and
/// compressing a response takes far longer than sending it over the loopback does.
void ignore_ranges_and_compression(Request& request) {
  request.ranges.clear();
  request.headers.erase("Accept-Encoding");
}

class BoundedServer final : public httplib::Server {
  /// Calls `process_request`, to which later releases also pass both ends' addresses. `self` is `*this`: as a
  /// template's parameter, it lets the call that this release lacks go uncompiled.
  static bool process(auto& self, httplib::Stream& stream) {
    bool closed = false;
    if constexpr (requires { self.process_request(stream, true, closed, nullptr); }) {
      return self.process_request(stream, true, closed, ignore_ranges_and_compression);
    } else {
      return self.process_request(stream, "", 0, "", 0, true, closed, ignore_ranges_and_compression);
    }
  }

  bool process_and_close_socket(int socket) override {
    const os::Descriptor connection(socket);
    BoundedStream stream(connection.get());
    const bool answered = process(*this, stream);
    os::finish_connection(connection.get(), os::deadline_in(closing_time));
    return answered;
  }
};

void reply(Response& response, int status, const std::string& body,
           const char* type = "text/plain; charset=utf-8") {
  response.status = status;
  response.set_content(body, type);
}

/// A request for any other name is DNS rebinding: another site has pointed its own name at this machine. Any
/// port is allowed, so that the page can be reached through a tunnel.
bool names_this_machine(std::string_view host) {
  const std::size_t colon = host.find_last_not_of("0123456789");
  if (colon != npos && host[colon] == ':') host = host.substr(0, colon);
  return host == loopback || host == "localhost" || host == "[::1]";
}

/// Refuses a request by its headers, before any of its body is read. The library itself would read a body
/// that is too long to its end before refusing it.
Outcome check_headers(const Request& request, Response& response) {
  const std::string length = request.get_header_value("Content-Length");
  const bool local = names_this_machine(request.get_header_value("Host"));
  if (local && (request.method == "GET" || request.method == "HEAD")) return Outcome::Unhandled;
  if (!local) {
    reply(response, 403, "this server answers only to localhost and 127.0.0.1");
  } else if (request.method != "POST") {
    reply(response, 405, "only GET and POST are served");
  } else if (length.empty() || request.has_header("Transfer-Encoding")) {
    reply(response, 411, "a request must give its length");
  } else if (std::strtoull(length.c_str(), nullptr, 10) > max_body_bytes) {
    reply(response, 413,
          cli::format("the page takes {} bytes of text, in a request of at most {}; --compare takes more",
                      cli::grouped(max_page_text_bytes), cli::grouped(max_body_bytes)));
  } else if (!request.get_header_value("Content-Type").starts_with("application/json") ||
             request.has_header("Content-Encoding")) {
    // Another site's page can send this type only after a CORS preflight, which is refused above.
    reply(response, 415, "a request must be uncompressed application/json");
  } else {
    return Outcome::Unhandled;
  }
  return Outcome::Handled;
}

void answer(const Request& request, Response& response) {
  try {
    reply(response, 200, answer_request(request.path.substr(1), request.body), "application/json");
  } catch (const std::length_error& error) {
    reply(response, 413, error.what());
  } catch (const std::exception& error) {
    reply(response, 400, error.what());
  }
}

}  // namespace

void serve(std::uint16_t port, const std::string& page) {
  BoundedServer server;
  server.new_task_queue = [] { return new httplib::ThreadPool(max_connections); };
  server.set_payload_max_length(max_body_bytes);
  // The library's default, SO_REUSEPORT, would let two servers share a port.
  server.set_socket_options(os::reuse_address);
  server.set_tcp_nodelay(true);
  server.set_default_headers({{"Cache-Control", "no-store"}, {"X-Content-Type-Options", "nosniff"}});
  server.set_pre_routing_handler(check_headers);
  server.Get("/", [&page](const Request& /*request*/, Response& response) {
    reply(response, 200, page, "text/html; charset=utf-8");
  });
  server.Post("/run", answer).Post("/compare", answer);

  int bound = port;
  if (port == 0 ? (bound = server.bind_to_any_port(loopback)) < 0 : !server.bind_to_port(loopback, port)) {
    throw std::runtime_error(
        cli::format("port {}: {}; --serve=0 takes any free port", port, std::strerror(errno)));
  }
  io::standard_output().write(cli::format("Serving on http://{}:{}/ until Ctrl-C\n", loopback, bound));
  io::standard_output().flush();
  if (!server.listen_after_bind())
    throw std::runtime_error(cli::format("port {}: {}", bound, std::strerror(errno)));
}

}  // namespace dowse::explain
