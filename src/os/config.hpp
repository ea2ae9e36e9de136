// This folder holds every call to the operating system. Where Linux has a better call than POSIX, both forms
// are here, and DOWSE_LINUX chooses. -DDOWSE_POSIX_ONLY=ON builds the POSIX forms on Linux too.
#pragma once

#if defined(__linux__) && !defined(DOWSE_POSIX_ONLY)
#define DOWSE_LINUX 1
#else
#define DOWSE_LINUX 0
#endif
