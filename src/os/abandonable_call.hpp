// Calls a C library that has no way to fail, so that a failed assertion, or a callback that meets a limit,
// ends only that call. A build without assertions follows a null pointer instead, so that is caught too.
// The call is left by `siglongjmp`, which runs no destructor. So the library must hold
// no lock, and all its memory must come from the caller.
#pragma once

#include <csetjmp>
#include <csignal>
#include <ctime>
#include <initializer_list>

namespace dowse::os {

/// Where this thread's abandonable call began, or null outside one.
inline thread_local sigjmp_buf* abandonable_call_start = nullptr;

/// Leaves this thread's abandonable call. Outside one, `signal` ends the program as usual.
inline void abandon_call(int signal = SIGABRT) {
  if (abandonable_call_start != nullptr) siglongjmp(*abandonable_call_start, 1);
  (void)std::signal(signal, SIG_DFL);
  (void)std::raise(signal);
}

/// Runs `call`, and returns false if it has crashed or called `abandon_call`. Such calls do not nest, and do
/// not throw.
template <class Call>
bool call_abandonably(Call call) {
  for (const int signal : {SIGABRT, SIGSEGV}) (void)std::signal(signal, abandon_call);
  sigjmp_buf start;
  if (sigsetjmp(start, 1) != 0) {
    abandonable_call_start = nullptr;
    return false;
  }
  abandonable_call_start = &start;
  call();
  abandonable_call_start = nullptr;
  return true;
}

/// The time that this thread has run. A limit on it does not depend on how busy the machine is.
inline double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace dowse::os
