#include "os/signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>
#include <utility>

namespace dowse::os {

struct RemoveOnSignal::Removal {
  Removal* previous;
  Removal* next_spare = nullptr;
  std::atomic<bool> is_due = false;
  int folder = -1;
  std::array<char, 32> name{};
};

namespace {

// Each side writes its own and then reads the other's, so at least one of them sees both.
std::atomic<int> deferrals = 0;
std::atomic<int> pending_signal = 0;

// How many deferrals this thread holds.
thread_local int own_deferrals = 0;

// A signal handler may not take a lock or follow a pointer that another thread frees. So the removals form a
// list that only grows, and those that are done with are kept for reuse.
std::atomic<RemoveOnSignal::Removal*> last_removal = nullptr;
std::mutex spare_mutex;
RemoveOnSignal::Removal* spare_removal = nullptr;

void die(int signal) {
  for (const auto* removal = last_removal.load(); removal != nullptr; removal = removal->previous) {
    if (removal->is_due) ::unlinkat(removal->folder, removal->name.data(), 0);
  }
  std::signal(signal, SIG_DFL);
  ::kill(::getpid(), signal);
}

void on_signal(int signal) {
  pending_signal = signal;
  if (deferrals == 0) die(signal);
}

bool install_handlers() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU}) {
    struct sigaction action {};
    if (::sigaction(signal, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART;
    ::sigaction(signal, &action, nullptr);
  }
  return true;
}

void release() {
  if (--deferrals == 0 && pending_signal != 0) die(pending_signal);
}

}  // namespace

DeferredSignals::DeferredSignals() {
  [[maybe_unused]] static const bool installed = install_handlers();
  // Once a signal has come, no further step begins: this thread waits for the others to end theirs, and the
  // program.
  ++deferrals;
  if (++own_deferrals > 1 || pending_signal == 0) return;
  release();
  for (;;) ::pause();
}

DeferredSignals::~DeferredSignals() {
  --own_deferrals;
  release();
}

RemoveOnSignal::RemoveOnSignal(int folder, std::string_view name) {
  const std::lock_guard lock(spare_mutex);
  if (spare_removal == nullptr) last_removal = spare_removal = new Removal{last_removal};
  removal_ = std::exchange(spare_removal, spare_removal->next_spare);
  removal_->folder = folder;
  removal_->name[name.copy(removal_->name.data(), removal_->name.size() - 1)] = '\0';
  removal_->is_due = true;
}

RemoveOnSignal::~RemoveOnSignal() {
  const std::lock_guard lock(spare_mutex);
  removal_->is_due = false;
  removal_->next_spare = std::exchange(spare_removal, removal_);
}

void ignore_file_size_signal() {
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace dowse::os
