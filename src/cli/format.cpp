#define FMT_HEADER_ONLY
#include "cli/format.hpp"

#include <fmt/format.h>

namespace dowse::cli {

std::string format_erased(fmt::string_view form, fmt::format_args values) {
  return fmt::vformat(form, values);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (end > 0) parts.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + separator.size(), text.size()));
  }
  return parts;
}

std::string grouped(std::uint64_t number) {
  return fmt::format("{}", fmt::group_digits(number));
}

std::string counted(std::uint64_t count, std::string_view noun, std::string_view many) {
  if (count != 1 && !many.empty()) return cli::format("{} {}", grouped(count), many);
  return cli::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

}  // namespace dowse::cli
