#include "io/encoding/checks.hpp"

#include "io/encoding/encoding_kernels.hpp"
#include "text/utf8.hpp"

namespace dowse::io {

void Utf8Check::feed(std::string_view bytes) {
  for (; valid_ && !unfinished_.empty() && !bytes.empty(); bytes.remove_prefix(1)) {
    unfinished_ += bytes.front();
    if (detail::is_utf8(unfinished_)) unfinished_.clear();
    valid_ = unfinished_.size() < detail::longest_character;
  }
  if (!valid_ || bytes.empty()) return;
  if (!wide_) bytes.remove_prefix(detail::ascii_prefix(bytes));
  wide_ |= !bytes.empty();
  bytes.remove_prefix(simd::valid_utf8_prefix(bytes));
  valid_ = bytes.size() < detail::longest_character;
  if (valid_) unfinished_ = bytes;
}

}  // namespace dowse::io
