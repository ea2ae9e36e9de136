#include "cli/console.hpp"

#include <cstdlib>
#include <mutex>

#include "cli/display.hpp"
#include "cli/format.hpp"
#include "cli/program.hpp"
#include "os/file.hpp"
#include "text/fold.hpp"

namespace dowse::cli {
namespace {

std::mutex stderr_mutex;
bool status_line_shown = false;

// Whatever is written erases the status line first.
void emit(std::string_view text, bool is_status_line) {
  const std::lock_guard lock(stderr_mutex);
  // If that fails, there is nowhere left to say so.
  (void)os::write_all(os::standard_error, std::string(status_line_shown ? "\r\33[K" : "").append(text));
  status_line_shown = is_status_line;
}

constexpr std::int64_t first_draw_ms = 1000;
constexpr std::int64_t redraw_ms = 200;

std::string amount(double bytes) {
  const char* prefix = "kMGTPE";
  for (bytes /= 1000; bytes >= 1000 && prefix[1] != '\0'; bytes /= 1000) ++prefix;
  return cli::format("{:.1f} {}B", bytes, *prefix);
}

// Whether `descriptor` is a terminal that understands escape sequences.
bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return kind != nullptr && std::string_view(kind) != "dumb" && os::is_terminal(descriptor);
}

}  // namespace

void report(std::string_view message) {
  print_to_stderr(cli::format("{}: {}\n", program_name, printable(message)));
}

void report(std::string_view file, std::string_view cause) {
  report(cli::format("{}: {}", file, cause));
}

void print_to_stderr(std::string_view text) {
  emit(text, false);
}

When parse_when(std::string_view text) {
  const std::string word = detail::fold(text, Case::ascii);
  const auto is = [&](const char* name) { return word == name; };
  if (is("always") || is("yes") || is("force")) return When::always;
  if (is("never") || is("no") || is("none")) return When::never;
  if (is("") || is("auto") || is("tty") || is("if-tty")) return When::automatic;
  refuse_choice(text, {"always", "never", "auto"});
}

bool use_colour(When when) {
  if (when != When::automatic) return when == When::always;
  const char* refusal = std::getenv("NO_COLOR");
  return (refusal == nullptr || *refusal == '\0') && is_capable_terminal(os::standard_output);
}

Progress::Progress(bool results_on_terminal)
    : enabled_(!results_on_terminal && is_capable_terminal(os::standard_error)),
      next_draw_ms_(first_draw_ms) {}

Progress::~Progress() {
  if (next_draw_ms_ != first_draw_ms) print_to_stderr({});
}

void Progress::set_total_of(const std::vector<std::string>& paths) {
  if (!enabled_) return;
  std::uint64_t total = 0;
  for (const std::string& path : paths) {
    const auto status = os::status_of(path, os::standard_input);
    if (!status || !status->regular()) return;
    total += status->size;
  }
  set_total(total);
}

void Progress::advance(std::uint64_t bytes) {
  if (!enabled_) return;
  const std::uint64_t done = done_ += bytes;
  const auto elapsed = std::chrono::steady_clock::now() - start_;
  const std::int64_t now_ms = std::chrono::duration_cast<std::chrono::milliseconds>(elapsed).count();
  std::int64_t due_ms = next_draw_ms_;
  if (now_ms < due_ms || !next_draw_ms_.compare_exchange_strong(due_ms, now_ms + redraw_ms)) return;
  // A job in the background must not draw over the shell's prompt.
  if (!os::in_background(os::standard_error))
    emit(cli::format("{}: {}", program_name, progress_text(done, total_, static_cast<double>(now_ms) / 1000)),
         true);
}

std::string progress_text(std::uint64_t done, std::uint64_t total, double seconds) {
  const auto bytes = static_cast<double>(done);
  const auto all = static_cast<double>(total);
  const std::string share = total > 0 && done <= total ? cli::format(" of {} ({}%)", amount(all),
                                                                     static_cast<int>(100 * bytes / all))
                                                       : "";
  return cli::format("{}{}, {}/s", amount(bytes), share, amount(bytes / seconds));
}

}  // namespace dowse::cli
