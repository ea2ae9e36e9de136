#include "cli/numbers.hpp"

#include "cli/format.hpp"

namespace dowse::cli {

std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun, std::string_view many) {
  if (count != 1 && !many.empty()) return cli::format("{} {}", grouped(count), many);
  return cli::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

}  // namespace dowse::cli
