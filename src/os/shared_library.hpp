// Loading a library when it is first needed, for one that would slow every start if it were linked.
#pragma once

#include <dlfcn.h>

#include <string>

#include "os/error.hpp"

namespace dowse::os {

/// The address of the function `name` in a library, which is loaded if need be and then stays. The library is
/// sought by its `soname` where the system looks, and then in `folder`. Throws `FileError`.
inline void* load_function(const char* soname, const char* folder, const char* name) {
  void* library = ::dlopen(soname, RTLD_LAZY);
  if (library == nullptr) library = ::dlopen((std::string(folder) + '/' + soname).c_str(), RTLD_LAZY);
  void* const function = library != nullptr ? ::dlsym(library, name) : nullptr;
  if (function == nullptr) throw FileError("", ::dlerror());
  return function;
}

}  // namespace dowse::os
