#include "tools/overlap/read/converters.hpp"

#include <utility>

#include "cli/format.hpp"
#include "tools/overlap/read/encoding.hpp"
#include "tools/overlap/read/limits.hpp"
#include "tools/overlap/read/subprocess.hpp"

namespace dowse::overlap {

// The document goes in on standard input, so no file's name can be taken for an option or an address.
Buffer convert(const std::vector<std::string>& command, std::string_view package, std::string_view bytes,
               const ReadOptions& reading) {
  Filtered result = run_filter(command, bytes, reading.timeout, max_expanded_bytes(bytes.size()));
  const std::string& program = command[0];
  switch (result.ending) {
    case Filtered::Ending::not_installed:
      throw os::FileError("", cli::format("reading it needs {}: install the package {}", program, package));
    case Filtered::Ending::timed_out:
      throw os::FileError("", cli::format("{} took longer than {} s; --timeout allows more", program,
                                          reading.timeout.count()));
    case Filtered::Ending::failed:
      throw os::FileError("", cli::format("{} could not read it: {}", program, result.error_line));
    case Filtered::Ending::too_much_output:
    case Filtered::Ending::succeeded:
      break;
  }
  check_size(result.output.size(), bytes.size());
  replace_invalid_utf8(result.output);
  return std::move(result.output);
}

Text from_pandoc(std::string_view format, std::string_view bytes, const ReadOptions& reading) {
  // The sandbox keeps pandoc from fetching what a document refers to.
  return {.origin = Text::Origin::document,
          .content = convert({"pandoc", "--sandbox", "--quiet", "--from", std::string(format), "--to",
                              "plain", "--wrap=none"},
                             "pandoc", bytes, reading)};
}

}  // namespace dowse::overlap
