#include "cli/messages.hpp"

#include <unistd.h>

#include <mutex>
#include <string>

#include "cli/format.hpp"
#include "cli/output.hpp"

namespace dowse::cli {
namespace {

std::string_view program_name = "dowse";
std::mutex stderr_mutex;
bool status_line_shown = false;

void emit(std::string_view text, bool is_status_line) {
  const std::lock_guard lock(stderr_mutex);
  try {
    Output errors(STDERR_FILENO, {});
    if (status_line_shown) errors.write("\r\33[K");
    errors.write(text);
    errors.flush();
  } catch (const WriteError&) {
    // There is nowhere left to say so.
  }
  status_line_shown = is_status_line;
}

}  // namespace

void set_program_name(std::string_view name) {
  program_name = name;
}

void report(std::string_view message) {
  print_to_stderr(format("{}: {}\n", program_name, message));
}

void report(std::string_view file, std::string_view cause) {
  report(format("{}: {}", file, cause));
}

void print_to_stderr(std::string_view text) {
  emit(text, false);
}

void show_status_line(std::string_view text) {
  emit(text.empty() ? std::string() : format("{}: {}", program_name, text), !text.empty());
}

}  // namespace dowse::cli
