#define FMT_HEADER_ONLY
#include "cli/format.hpp"

#include <fmt/format.h>

namespace dowse::cli {

std::string format_erased(fmt::string_view form, fmt::format_args values) {
  return fmt::vformat(form, values);
}

}  // namespace dowse::cli
