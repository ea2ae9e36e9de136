// Keeps a signal that ends the program, such as SIGINT or SIGTERM, from leaving a step half done or a
// temporary file behind.
#pragma once

#include <string>

namespace dowse::os {

/// While any of these objects exists, such a signal is deferred. It takes effect when the last one is
/// destroyed. They are for short steps, and may nest.
class DeferredSignals {
 public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();
};

/// The name of a file that is removed when this object is destroyed, or when such a signal comes.
class TemporaryName {
 public:
  TemporaryName() = default;
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  /// Takes charge of the file `name` in `folder`, which must stay open. The object must be empty.
  void assign(int folder, std::string name);
  /// Leaves the file where it is, and returns its name. The object is then empty.
  std::string release();

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  int folder_ = -1;
  std::string name_;
};

/// Makes a write past the limit on a file's size fail with an error, rather than end the program.
void ignore_file_size_signal();

}  // namespace dowse::os
