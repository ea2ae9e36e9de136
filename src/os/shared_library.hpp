#pragma once

namespace dowse::os {

/// Where a library is. An empty `soname` says that it is linked into the program.
struct LibraryLocation {
  const char* soname;
  const char* folder;
};

/// A library that is loaded when it is first needed, and stays. Linking the four decompressors would make
/// every start pay for loading them.
class SharedLibrary {
 public:
  /// Looks for `soname` where the system does, then in `folder`. Throws `FileError`, as `function` does.
  explicit SharedLibrary(LibraryLocation location);

  template <class Function>
  [[nodiscard]] Function* function(const char* name) const {
    return reinterpret_cast<Function*>(address(name));
  }

 private:
  [[nodiscard]] void* address(const char* name) const;

  void* handle_ = nullptr;
};

/// The address of the function `name` in a library, which is loaded if need be. Throws `FileError`.
inline void* load_function(const char* soname, const char* folder, const char* name) {
  return SharedLibrary({soname, folder}).function<void>(name);
}

/// The base of a struct of imports.
template <const LibraryLocation& Location>
struct Imports {
  static constexpr bool linked = *Location.soname == '\0';
  SharedLibrary library{Location};
};

/// The one `Api`, a struct of imports, which is loaded at the first call.
template <class Api>
const Api& loaded() {
  static const Api api;
  return api;
}

}  // namespace dowse::os

/// Declares a member of a struct of `Imports` that points to the library's function `name`. The branch that
/// is discarded leaves no reference for the linker to resolve.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define DOWSE_IMPORT(name)                                    \
  decltype(&::name) name = [](const auto& from) {             \
    if constexpr (linked) {                                   \
      return &::name;                                         \
    } else {                                                  \
      return from.template function<decltype(::name)>(#name); \
    }                                                         \
  }(library)
// NOLINTEND(bugprone-macro-parentheses)
