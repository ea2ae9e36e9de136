#include "tools/grep/report.hpp"

#include <utility>

#include "cli/messages.hpp"
#include "cli/output.hpp"

namespace dowse::grep {

namespace {

/// Trades memory against how soon a thread stalls, and against the number of system calls.
constexpr std::size_t report_capacity = 256 << 10;
/// Room for all the lines of a chunk with ordinary prefixes.
constexpr std::size_t draft_capacity = 512 << 10;

}  // namespace

void Report::begin_draft() {
  buffer_.reserve(capacity_ = draft_capacity);
  size_ = 0;
  spoilt_ = false;
}

std::optional<std::string_view> Report::draft() const {
  return spoilt_ ? std::nullopt : std::optional(std::string_view(buffer_.data(), size_));
}

void Report::begin(io::Turn& turn, const bool& earlier_group) {
  buffer_.reserve(capacity_ = report_capacity);
  size_ = 0;
  awaited_ = &turn;
  earlier_group_ = &earlier_group;
  separator_ = {};
  has_group_ = false;
  messages_.clear();
}

void Report::take_turn() {
  if (awaited_ != nullptr) std::exchange(awaited_, nullptr)->wait();
}

void Report::flush() {
  take_turn();
  drain();
  cli::standard_output().flush();
}

void Report::begin_group(std::string_view separator) {
  if (std::exchange(has_group_, true)) {
    write(separator);
  } else {
    separator_ = separator;
  }
}

void Report::overflow(std::string_view bytes) {
  spoilt_ = earlier_group_ == nullptr;
  if (spoilt_) return;
  take_turn();
  drain();
  if (bytes.size() > capacity_ / 2) return cli::standard_output().write(bytes);
  size_ = bytes.copy(buffer_.data(), bytes.size());
}

void Report::drain() {
  cli::Output& output = cli::standard_output();
  std::size_t done = 0;
  const auto write_up_to = [&](std::size_t end) {
    if (!separator_.empty() && *earlier_group_ && (end > 0 || messages_.empty()))
      output.write(std::exchange(separator_, {}));
    output.write({buffer_.data() + done, end - done});
    done = end;
  };
  for (const auto& [place, message] : messages_) {
    write_up_to(place);
    output.flush();
    cli::report(message);
  }
  messages_.clear();
  write_up_to(std::exchange(size_, 0));
}

}  // namespace dowse::grep
