// Numbers as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace dowse::cli {

/// With commas between the thousands.
std::string grouped(std::uint64_t number);

/// "1 letter", "2,000 letters"; `many` is for nouns that take more than an s.
std::string counted(std::uint64_t count, std::string_view noun, std::string_view many = {});

}  // namespace dowse::cli
