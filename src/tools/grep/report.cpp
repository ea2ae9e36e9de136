#include "tools/grep/report.hpp"

#include <utility>

#include "cli/messages.hpp"
#include "cli/output.hpp"

namespace dowse::grep {

void Report::begin(io::Turn& turn, const bool& earlier_group) {
  buffer_.reserve(capacity);
  size_ = 0;
  awaited_ = &turn;
  earlier_group_ = &earlier_group;
  separator_ = {};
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

void Report::finish() {
  drain();
  if (!messages_.empty()) cli::standard_output().flush();
  for (const std::string& message : messages_) cli::report(message);
}

void Report::overflow(std::string_view bytes) {
  take_turn();
  drain();
  if (bytes.size() > capacity) return cli::standard_output().write(bytes);
  size_ = bytes.copy(buffer_.data(), bytes.size());
}

void Report::drain() {
  cli::Output& output = cli::standard_output();
  if (!separator_.empty() && *earlier_group_) output.write(separator_);
  separator_ = {};
  output.write({buffer_.data(), std::exchange(size_, 0)});
}

}  // namespace dowse::grep
