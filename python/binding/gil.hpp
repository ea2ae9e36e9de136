// Releasing Python's global interpreter lock (GIL) during a search, and checking for signals.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <cstddef>
#include <thread>

namespace dowse::python {

/// Releases the GIL for its lifetime, unless the work is on so few `bytes` that taking the GIL back would
/// cost more.
class GilRelease {
 public:
  static constexpr std::size_t min_bytes = 4096;

  explicit GilRelease(std::size_t bytes = min_bytes)
      : state_(bytes >= min_bytes ? PyEval_SaveThread() : nullptr) {}
  GilRelease(const GilRelease&) = delete;
  GilRelease& operator=(const GilRelease&) = delete;
  ~GilRelease() {
    if (state_ != nullptr) take_back(state_);
  }

 private:
  // Before 3.14, a daemon thread that asks for the GIL while Python exits is ended with pthread_exit. The
  // exit unwinds the stack, which aborts the process at the first destructor. So the thread stops here, as it
  // does from 3.14 on.
  [[gnu::noinline]] static void take_back(PyThreadState* state) {
    struct StopIfUnwound {
      bool unwound = true;
      ~StopIfUnwound() {
        while (unwound) std::this_thread::sleep_for(std::chrono::hours(1));
      }
    } guard;
    PyEval_RestoreThread(state);
    guard.unwound = false;
  }

  PyThreadState* state_;
};

/// Throws what a signal's handler raises, such as `KeyboardInterrupt`.
inline void check_signals() {
  if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
}

}  // namespace dowse::python
