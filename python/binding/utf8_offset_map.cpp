#include "utf8_offset_map.hpp"

#include "simd/lines.hpp"
#include "text/utf8.hpp"

namespace dowse::python {

void Utf8OffsetMap::restart(std::uint64_t index) {
  bytes_.clear();
  lengths_.clear();
  counted_ = 0;
  index_ = index;
}

std::string_view Utf8OffsetMap::append(CodeUnits units) {
  const std::size_t before = bytes_.size();
  append_utf8(units, bytes_);
  return bytes().substr(before);
}

std::optional<std::uint64_t> Utf8OffsetMap::index_at(std::uint64_t offset) {
  index_ += simd::count_characters(bytes().substr(counted_, offset - counted_));
  counted_ = offset;
  if (offset < bytes_.size() && detail::is_continuation(bytes_[offset])) return std::nullopt;
  return index_;
}

}  // namespace dowse::python
