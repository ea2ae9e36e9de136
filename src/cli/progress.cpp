#include "cli/progress.hpp"

#include <unistd.h>

#include "cli/colour.hpp"
#include "cli/format.hpp"
#include "cli/messages.hpp"

namespace dowse::cli {
namespace {

constexpr std::int64_t first_draw_ms = 1000;
constexpr std::int64_t redraw_ms = 200;

std::string amount(double bytes) {
  const char* prefix = "kMGTPE";
  for (bytes /= 1000; bytes >= 1000 && prefix[1] != '\0'; bytes /= 1000) ++prefix;
  return format("{:.1f} {}B", bytes, *prefix);
}

/// A job in the background must not draw over the shell's prompt.
bool in_background() {
  const pid_t foreground = ::tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != ::getpgrp();
}

}  // namespace

Progress::Progress(bool results_on_terminal)
    : enabled_(!results_on_terminal && is_capable_terminal(STDERR_FILENO)), next_draw_ms_(first_draw_ms) {}

Progress::~Progress() {
  if (next_draw_ms_ != first_draw_ms) show_status_line({});
}

void Progress::update(std::uint64_t bytes) {
  const std::uint64_t done = done_ += bytes;
  const auto elapsed = std::chrono::steady_clock::now() - start_;
  const std::int64_t now_ms = std::chrono::duration_cast<std::chrono::milliseconds>(elapsed).count();
  std::int64_t due_ms = next_draw_ms_;
  if (now_ms < due_ms || !next_draw_ms_.compare_exchange_strong(due_ms, now_ms + redraw_ms)) return;
  if (!in_background()) show_status_line(progress_text(done, total_, static_cast<double>(now_ms) / 1000));
}

std::string progress_text(std::uint64_t done, std::uint64_t total, double seconds) {
  const auto bytes = static_cast<double>(done);
  const auto all = static_cast<double>(total);
  const std::string share = total > 0 && done <= total
                                ? format(" of {} ({}%)", amount(all), static_cast<int>(100 * bytes / all))
                                : "";
  return format("{}{}, {}/s", amount(bytes), share, amount(bytes / seconds));
}

}  // namespace dowse::cli
