#include "tools/explain/input/loaded_example.hpp"

#include <stdexcept>

#include "cli/encoding_flags.hpp"
#include "cli/format.hpp"
#include "cli/numbers.hpp"
#include "io/input.hpp"
#include "tools/explain/input/letters.hpp"

namespace dowse::explain {
namespace {

constexpr std::string_view default_random_alphabet = "abcdefghijklmnopqrstuvwxyz";
constexpr std::size_t default_random_pattern = 6;
constexpr std::size_t read_block_bytes = std::size_t{1} << 16;

/// Why a text of `size` bytes or more is sure to be refused, or else nothing. The page and the trace make the
/// exact checks; this one only saves reading or generating gigabytes first.
std::string why_too_long(std::uint64_t size, const Settings& settings) {
  if (size > max_text_bytes) return cli::format("more than {} bytes", cli::grouped(max_text_bytes));
  // The margin is for a file's final line ends, which --alphabet drops.
  if ((settings.html || settings.serve) && size > max_page_text_bytes + read_block_bytes) {
    return cli::format("the page takes {} bytes of text, and this is far more; --compare takes more",
                       cli::grouped(max_page_text_bytes));
  }
  // Each shift takes two steps or more, and passes over at most one letter more than the pattern has.
  if (!settings.compare && !settings.example.first && size > max_steps * max_pattern_bytes) {
    return cli::format("a text this long takes more than {} steps, too many to show; --compare counts them",
                       cli::grouped(max_steps));
  }
  return {};
}

}  // namespace

LoadedExample::LoadedExample(const Settings& settings, cli::Operands operands) : example_(settings.example) {
  const std::optional<std::string> file = text_file(settings, operands);
  if (example_.patterns.empty() && !operands.empty()) {
    example_.patterns.emplace_back(operands.front());
    operands.erase(operands.begin());
  }
  if (example_.patterns.empty() && !settings.random) throw cli::UsageError("no pattern was given");
  const std::size_t texts = settings.file || settings.random ? 0 : 1;
  if (operands.size() < texts)
    throw cli::UsageError("no text was given: type one, or use --file or --random");
  if (operands.size() > texts)
    throw cli::UsageError(cli::format("{} is one argument too many", in_quotes(operands[texts])));

  if (settings.random) {
    if (const std::string why = why_too_long(*settings.random, settings); !why.empty())
      throw std::length_error(why);
    const std::string_view alphabet = example_.alphabet.empty() ? default_random_alphabet : example_.alphabet;
    text_ = random_text(*settings.random, alphabet, example_.seed);
    if (example_.patterns.empty()) example_.patterns = {excerpt(text_, default_random_pattern)};
  } else if (file) {
    read(*file, settings);
  } else {
    text_ = operands.front();
  }
  example_.text = text_;
  check_alphabet(example_);
}

void LoadedExample::read(const std::string& path, const Settings& settings) {
  cli::check_encodings(settings.encoding, settings.fallback_encoding);
  io::Input input(path, {.encoding = settings.encoding, .fallback_encoding = settings.fallback_encoding});
  const auto check = [&](std::uint64_t size) {
    if (const std::string why = why_too_long(size, settings); !why.empty())
      throw os::FileError(input.name(), why);
  };
  // Only a plain file's size is that of its text, but no file may be larger than the limit for all.
  if (input.seekable() || input.file().size() > max_text_bytes) check(input.file().size());
  text_.reserve(input.file().size());
  std::string block(read_block_bytes, '\0');
  while (const std::size_t size = input.read(block)) {
    check(text_.size() + size);
    text_.append(block, 0, size);
  }
  // Editors end the last line with a newline, which is not meant as a letter.
  const std::string& alphabet = example_.alphabet;
  if (!alphabet.empty() && alphabet.find('\n') == std::string::npos)
    text_.erase(text_.find_last_not_of("\r\n") + 1);
}

}  // namespace dowse::explain
