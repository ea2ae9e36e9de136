#pragma once

namespace dowse::replace {

/// While one exists, a signal that asks the program to end is put off, so that a temporary file can be
/// removed first. The last one to go lets the signal take its course.
class Reprieve {
 public:
  /// Throws if such a signal has come.
  Reprieve();
  Reprieve(const Reprieve&) = delete;
  Reprieve& operator=(const Reprieve&) = delete;
  ~Reprieve();

  /// Throws if such a signal has come. Long work calls it often.
  static void check();

  /// Installs the handlers. It also makes a write past the file size limit an error rather than a signal.
  static void install();
};

}  // namespace dowse::replace
