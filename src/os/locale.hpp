// The programs stay in the C locale. Some libraries convert names to the locale's character set, and so need
// a UTF-8 locale while they are called.
#pragma once

#include <clocale>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace dowse::os {

/// While this object lives, the calling thread's character set is UTF-8, if the system has such a locale.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t usual = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    static const locale_t locale =
        usual != nullptr ? usual : ::newlocale(LC_CTYPE_MASK, "en_US.UTF-8", nullptr);
    previous_ = ::uselocale(locale);  // This changes nothing if `locale` is null.
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { ::uselocale(previous_); }

 private:
  locale_t previous_;
};

}  // namespace dowse::os
