#include "io/error.hpp"

#include <system_error>

namespace dowse::io {

Error::Error(std::string_view file, std::string_view cause)
    : std::runtime_error(std::string(file).append(file.empty() ? "" : ": ").append(cause)),
      file_size_(file.size()) {}

Error::Error(std::string_view file, int code) : Error(file, std::generic_category().message(code)) {
  code_ = code;
}

}  // namespace dowse::io
