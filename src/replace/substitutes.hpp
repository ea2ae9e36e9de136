#pragma once

#include <cstddef>
#include <string_view>

#include <dowse/replace.hpp>

namespace dowse::detail {

/// Replacements that have been checked against their finder, by pattern.
class Substitutes {
 public:
  /// Throws `std::invalid_argument`.
  Substitutes(const Finder& finder, Replacements replacements);

  [[nodiscard]] std::string_view operator[](std::size_t pattern) const {
    return (*replacements_.list_)[replacements_.for_all_ ? 0 : pattern];
  }

 private:
  Replacements replacements_;
};

}  // namespace dowse::detail
