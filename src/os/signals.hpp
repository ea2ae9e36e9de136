// What happens to temporary files when a signal asks the program to end.
#pragma once

#include <string_view>

namespace dowse::os {

/// While one exists, such a signal is put off. The last one to go lets it take its course. For short steps
/// that must not be left half done. They may nest.
class DeferredSignals {
 public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();
};

/// While one exists, such a signal first removes the file `name`, of up to 31 bytes, from the open `folder`.
class RemoveOnSignal {
 public:
  struct Removal;

  RemoveOnSignal(int folder, std::string_view name);
  RemoveOnSignal(const RemoveOnSignal&) = delete;
  RemoveOnSignal& operator=(const RemoveOnSignal&) = delete;
  ~RemoveOnSignal();

 private:
  Removal* removal_;
};

/// Makes a write past the limit on a file's size an error, not the end of the program.
void ignore_file_size_signal();

}  // namespace dowse::os
