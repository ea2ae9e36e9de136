#include "transcript.hpp"

#include "text/utf8.hpp"

namespace dowse::python {
namespace {

std::size_t count_characters(std::string_view bytes) {
  // A sum that fits one byte lets the compiler add a whole vector at a time.
  constexpr std::size_t block = 240;
  std::size_t count = 0;
  for (std::size_t at = 0; at < bytes.size(); at += block) {
    std::uint8_t sum = 0;
    for (const char byte : bytes.substr(at, block))
      sum = static_cast<std::uint8_t>(sum + !detail::is_continuation(byte));
    count += sum;
  }
  return count;
}

}  // namespace

void Transcript::restart(std::uint64_t index) {
  bytes_.clear();
  forgotten_ = counted_ = 0;
  index_ = index;
}

std::string_view Transcript::append(Units units) {
  const std::size_t before = bytes_.size();
  append_utf8(units, bytes_);
  return bytes().substr(before);
}

std::optional<std::uint64_t> Transcript::index_at(std::uint64_t offset) {
  const std::size_t at = offset - forgotten_;
  index_ += count_characters(bytes().substr(counted_, at - counted_));
  counted_ = at;
  if (at < bytes_.size() && detail::is_continuation(bytes_[at])) return std::nullopt;
  return index_;
}

void Transcript::forget(std::uint64_t offset) {
  index_at(offset);
  if (counted_ <= bytes_.size() / 2) return;  // Moving the rest must not cost more than what goes.
  bytes_.erase(0, counted_);
  forgotten_ += counted_;
  counted_ = 0;
}

}  // namespace dowse::python
