#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/file.hpp"

namespace dowse::replace {

/// Bytes that are kept for later: in memory while they are few, then in a nameless file under TMPDIR.
class Spool {
 public:
  void append(std::string_view bytes);
  /// Hands over all bytes, in pieces, and is then empty.
  void drain(const std::function<void(std::string_view)>& use);
  void clear();

  [[nodiscard]] bool empty() const { return recent_.empty() && !file_; }

 private:
  void spill(std::string_view bytes);

  std::optional<io::File> file_;
  std::string recent_;
};

}  // namespace dowse::replace
