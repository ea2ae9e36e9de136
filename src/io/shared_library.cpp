#include "io/shared_library.hpp"

#include <dlfcn.h>

#include <string>

#include "io/error.hpp"

namespace dowse::io {

SharedLibrary::SharedLibrary(const char* soname, const char* folder) : handle_(::dlopen(soname, RTLD_LAZY)) {
  if (handle_ != nullptr) return;
  const std::string cause = ::dlerror();
  handle_ = ::dlopen((std::string(folder) + '/' + soname).c_str(), RTLD_LAZY);
  if (handle_ == nullptr) throw Error("", cause);
}

void* SharedLibrary::address(const char* name) const {
  void* found = ::dlsym(handle_, name);
  if (found == nullptr) throw Error("", std::string("the library lacks ") + name);
  return found;
}

}  // namespace dowse::io
