// StringZilla's search, with this CPU's best instruction set and with AVX2.
#include <stringzilla/find.h>

const char* stringzilla_find(const char* text, size_t size, const char* pattern, size_t pattern_size) {
  return sz_find(text, size, pattern, pattern_size);
}

const char* stringzilla_find_avx2(const char* text, size_t size, const char* pattern, size_t pattern_size) {
#if SZ_USE_HASWELL
  return sz_find_haswell(text, size, pattern, pattern_size);
#else
  return sz_find(text, size, pattern, pattern_size);
#endif
}
