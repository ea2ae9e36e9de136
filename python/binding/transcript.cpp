#include "transcript.hpp"

#include "simd/lines.hpp"
#include "text/utf8.hpp"

namespace dowse::python {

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
  index_ += simd::count_characters(bytes().substr(counted_, at - counted_));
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
