#include "cli/progress.hpp"

#include "cli/colour.hpp"
#include "cli/format.hpp"
#include "cli/messages.hpp"
#include "os/descriptor.hpp"
#include "os/status.hpp"
#include "os/terminal.hpp"

namespace dowse::cli {
namespace {

constexpr std::int64_t first_draw_ms = 1000;
constexpr std::int64_t redraw_ms = 200;

std::string amount(double bytes) {
  const char* prefix = "kMGTPE";
  for (bytes /= 1000; bytes >= 1000 && prefix[1] != '\0'; bytes /= 1000) ++prefix;
  return cli::format("{:.1f} {}B", bytes, *prefix);
}

}  // namespace

Progress::Progress(bool results_on_terminal)
    : enabled_(!results_on_terminal && is_capable_terminal(os::standard_error)),
      next_draw_ms_(first_draw_ms) {}

Progress::~Progress() {
  if (next_draw_ms_ != first_draw_ms) show_status_line({});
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

void Progress::update(std::uint64_t bytes) {
  const std::uint64_t done = done_ += bytes;
  const auto elapsed = std::chrono::steady_clock::now() - start_;
  const std::int64_t now_ms = std::chrono::duration_cast<std::chrono::milliseconds>(elapsed).count();
  std::int64_t due_ms = next_draw_ms_;
  if (now_ms < due_ms || !next_draw_ms_.compare_exchange_strong(due_ms, now_ms + redraw_ms)) return;
  // A job in the background must not draw over the shell's prompt.
  if (!os::in_background(os::standard_error))
    show_status_line(progress_text(done, total_, static_cast<double>(now_ms) / 1000));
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
