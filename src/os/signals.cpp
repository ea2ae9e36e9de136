#include "os/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <mutex>
#include <set>
#include <utility>

namespace dowse::os {
namespace {

// The handler sets `pending_signal` and then reads `deferrals`. A thread that begins or ends a deferral does
// the reverse, so at least one of the two sees both values.
std::atomic<int> deferrals = 0;
std::atomic<int> pending_signal = 0;

// How many of the deferrals belong to this thread.
thread_local int own_deferrals = 0;

// The folder and name of each `TemporaryName`. The set changes only during a deferral, and `die` runs only
// when none is under way or can begin, so `die` needs no lock. The set is never destroyed, since a signal may
// come while the program exits.
auto& temporary_names = *new std::set<std::pair<int, std::string>>;
std::mutex temporary_names_mutex;

void die(int signal) {
  for (const auto& [folder, name] : temporary_names) ::unlinkat(folder, name.c_str(), 0);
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

void end_deferral() {
  if (--deferrals == 0 && pending_signal != 0) die(pending_signal);
}

}  // namespace

DeferredSignals::DeferredSignals() {
  [[maybe_unused]] static const bool installed = install_handlers();
  // Once a signal has come, no new deferral begins. This thread waits until the other threads have ended
  // theirs, which ends the program.
  ++deferrals;
  if (++own_deferrals > 1 || pending_signal == 0) return;
  end_deferral();
  for (;;) ::pause();
}

DeferredSignals::~DeferredSignals() {
  --own_deferrals;
  end_deferral();
}

TemporaryName::~TemporaryName() {
  if (name_.empty()) return;
  ::unlinkat(folder_, name_.c_str(), 0);
  release();
}

void TemporaryName::assign(int folder, std::string name) {
  const DeferredSignals deferred;
  const std::lock_guard lock(temporary_names_mutex);
  temporary_names.emplace(folder_ = folder, name_ = std::move(name));
}

std::string TemporaryName::release() {
  const DeferredSignals deferred;
  const std::lock_guard lock(temporary_names_mutex);
  temporary_names.erase({folder_, name_});
  return std::exchange(name_, {});
}

void ignore_file_size_signal() {
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace dowse::os
