#include "tools/grep/print/print_buffer.hpp"

#include "cli/console.hpp"
#include "io/output/output.hpp"

namespace dowse::grep {

void OrderedOutput::begin(io::Turn& turn, const bool& earlier_group) {
  clear();
  awaited_ = &turn;
  earlier_group_ = &earlier_group;
  separator_ = {};
  has_group_ = false;
  messages_.clear();
}

void OrderedOutput::take_turn() {
  if (awaited_ != nullptr) std::exchange(awaited_, nullptr)->wait();
}

void OrderedOutput::flush() {
  take_turn();
  drain();
  io::standard_output().flush();
}

void OrderedOutput::begin_group(std::string_view separator) {
  if (std::exchange(has_group_, true)) {
    write(separator);
  } else {
    separator_ = separator;
  }
}

void OrderedOutput::overflow(std::string_view bytes) {
  take_turn();
  drain();
  bytes.size() > capacity / 2 ? io::standard_output().write(bytes) : write(bytes);
}

void OrderedOutput::drain() {
  io::Output& output = io::standard_output();
  const std::string_view text = held();
  clear();
  std::size_t done = 0;
  const auto write_up_to = [&](std::size_t end) {
    if (!separator_.empty() && *earlier_group_ && (end > 0 || messages_.empty()))
      output.write(std::exchange(separator_, {}));
    output.write(text.substr(done, end - done));
    done = end;
  };
  for (const auto& [place, message] : messages_) {
    write_up_to(place);
    output.flush();
    cli::report(message);
  }
  messages_.clear();
  write_up_to(text.size());
}

}  // namespace dowse::grep
