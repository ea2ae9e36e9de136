#include "tools/replace/reprieve.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <stdexcept>

namespace dowse::replace {
namespace {

// Each side writes its own and then reads the other's, so at least one of them sees both.
std::atomic<int> reprieves = 0;
std::atomic<int> pending_signal = 0;

void die(int signal) {
  std::signal(signal, SIG_DFL);
  ::kill(::getpid(), signal);
}

void on_signal(int signal) {
  pending_signal = signal;
  if (reprieves == 0) die(signal);
}

void release() {
  if (--reprieves == 0 && pending_signal != 0) die(pending_signal);
}

}  // namespace

Reprieve::Reprieve() {
  ++reprieves;
  try {
    check();
  } catch (...) {
    release();
    throw;
  }
}

Reprieve::~Reprieve() {
  release();
}

void Reprieve::check() {
  if (pending_signal != 0) throw std::runtime_error("interrupted");
}

void Reprieve::install() {
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU}) {
    struct sigaction action {};
    if (::sigaction(signal, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART;
    ::sigaction(signal, &action, nullptr);
  }
}

}  // namespace dowse::replace
