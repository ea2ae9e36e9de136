// The C interface. Each function checks its pointers and flags, calls the C++ API, and turns exceptions into
// statuses.
#include <dowse/dowse.h>

#include <algorithm>
#include <exception>
#include <new>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include <dowse/dowse.hpp>

#include "engine/planner/plan.hpp"

struct dowse_finder {
  dowse::Finder finder;
};

struct dowse_stream {
  dowse::Stream stream;
};

namespace dowse {
namespace {

bool lacks(const void* bytes, std::size_t size) {
  return bytes == nullptr && size > 0;
}

std::string_view view(const void* bytes, std::size_t size) {
  return {bytes == nullptr ? "" : static_cast<const char*>(bytes), size};
}

// `lacks_any` and `view_at` take an array of strings. If `sizes` is null, each string ends at a NUL.

bool lacks_any(const char* const* strings, const std::size_t* sizes, std::size_t count) {
  if (lacks(strings, count)) return true;
  for (std::size_t i = 0; i < count; ++i) {
    if (lacks(strings[i], sizes == nullptr ? 1 : sizes[i])) return true;
  }
  return false;
}

std::string_view view_at(const char* const* strings, const std::size_t* sizes, std::size_t index) {
  return sizes == nullptr ? strings[index] : view(strings[index], sizes[index]);
}

std::optional<Options> options_of(unsigned flags) {
  constexpr unsigned modes = DOWSE_LEFTMOST_FIRST | DOWSE_OVERLAPPING;
  constexpr unsigned cases = DOWSE_IGNORE_ASCII_CASE | DOWSE_IGNORE_CASE;
  constexpr unsigned words = DOWSE_ASCII_WORDS | DOWSE_SPACED_WORDS;
  constexpr unsigned forms = DOWSE_NORMALIZE_CANONICAL | DOWSE_NORMALIZE_COMPATIBLE | DOWSE_IGNORE_ACCENTS;
  constexpr unsigned known = modes | cases | DOWSE_WHOLE_WORDS | words | forms;
  const auto has = [flags](unsigned all) { return (flags & all) == all; };
  if ((flags & ~known) != 0 || has(modes) || has(cases) || has(words)) return std::nullopt;
  Options options{.whole_words = has(DOWSE_WHOLE_WORDS)};
  if (has(DOWSE_LEFTMOST_FIRST)) options.mode = Mode::leftmost_first;
  if (has(DOWSE_OVERLAPPING)) options.mode = Mode::overlapping;
  if (has(DOWSE_IGNORE_ASCII_CASE)) options.ignore_case = Case::ascii;
  if (has(DOWSE_IGNORE_CASE)) options.ignore_case = Case::unicode;
  if (has(DOWSE_ASCII_WORDS)) options.words = Words::ascii;
  if (has(DOWSE_SPACED_WORDS)) options.words = Words::spaced;
  if (has(DOWSE_NORMALIZE_CANONICAL)) options.normalize = Normalize::canonical;
  if (has(DOWSE_NORMALIZE_COMPATIBLE)) options.normalize = Normalize::compatible;
  if (has(DOWSE_IGNORE_ACCENTS)) options.normalize = Normalize::ignore_accents;
  return options;
}

// Thrown to end a search when the callback asks for that. A stream then starts afresh, as after any
// exception.
struct Stop {};

struct Callback {
  dowse_on_match on_match;
  void* context;

  void operator()(Match match) const {
    const dowse_match plain{match.begin, match.end, match.pattern};
    if (on_match(&plain, context) != 0) throw Stop{};
  }
};

template <class Work>
dowse_status guarded(Work work) {
  try {
    work();
    return DOWSE_OK;
  } catch (const Stop&) {
    return DOWSE_STOPPED;
  } catch (const std::bad_alloc&) {
    return DOWSE_ERROR_MEMORY;
  } catch (const std::length_error&) {
    return DOWSE_ERROR_LIMIT;
  } catch (...) {
    // glibc unwinds a cancelled thread with an object that is not a C++ exception, and aborts if a handler
    // swallows it.
    if (!std::current_exception()) throw;
    return DOWSE_ERROR_EXCEPTION;
  }
}

}  // namespace
}  // namespace dowse

using dowse::Callback, dowse::guarded, dowse::lacks, dowse::view;

void* dowse_memmem(const void* text, size_t text_size, const void* pattern, size_t pattern_size) {
  const std::size_t at =
      pattern_size == 0 ? 0 : dowse::find(view(text, text_size), view(pattern, pattern_size));
  return at == dowse::npos ? nullptr : const_cast<char*>(static_cast<const char*>(text)) + at;
}

dowse_status dowse_finder_new(const void* pattern, size_t size, unsigned flags, dowse_finder** finder) {
  const char* bytes = static_cast<const char*>(pattern);
  return dowse_finder_any_of(&bytes, &size, 1, flags, finder);
}

dowse_status dowse_finder_any_of(const char* const* patterns, const size_t* sizes, size_t count,
                                 unsigned flags, dowse_finder** finder) {
  if (finder == nullptr) return DOWSE_ERROR_NULL;
  *finder = nullptr;
  if (lacks(patterns, count)) return DOWSE_ERROR_NULL;
  if (count > dowse::detail::PatternList::max_patterns) return DOWSE_ERROR_LIMIT;
  const auto pattern = [&](std::size_t i) { return dowse::view_at(patterns, sizes, i); };
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (lacks(patterns[i], sizes ? sizes[i] : 1)) return DOWSE_ERROR_NULL;
    const std::size_t size = sizes ? sizes[i] : pattern(i).size();
    if (size > dowse::detail::PatternList::max_bytes - bytes) return DOWSE_ERROR_LIMIT;
    bytes += size;
  }
  const auto options = dowse::options_of(flags);
  if (!options) return DOWSE_ERROR_FLAGS;
  return guarded([&] {
    dowse::detail::PatternList list;
    list.reserve(count, bytes);
    for (std::size_t i = 0; i < count; ++i) list.add(pattern(i));
    *finder = new dowse_finder{dowse::detail::Plan::make_finder(std::move(list), *options)};
  });
}

void dowse_finder_free(dowse_finder* finder) {
  delete finder;
}

dowse_status dowse_finder_find(const dowse_finder* finder, const void* text, size_t size, size_t from,
                               dowse_match* match) {
  if (finder == nullptr || lacks(text, size) || match == nullptr) return DOWSE_ERROR_NULL;
  std::optional<dowse::Match> found;
  const dowse_status status = guarded([&] { found = finder->finder.find(view(text, size), from); });
  if (found) *match = {found->begin, found->end, found->pattern};
  return status == DOWSE_OK && !found ? DOWSE_NO_MATCH : status;
}

dowse_status dowse_contains(const dowse_finder* finder, const void* text, size_t size, int* found) {
  if (finder == nullptr || lacks(text, size) || found == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] { *found = finder->finder.contains(view(text, size)) ? 1 : 0; });
}

dowse_status dowse_contains_each(const dowse_finder* finder, const char* const* texts, const size_t* sizes,
                                 size_t count, unsigned char* found) {
  if (finder == nullptr || lacks(found, count) || dowse::lacks_any(texts, sizes, count))
    return DOWSE_ERROR_NULL;
  return guarded([&] {
    // The texts are searched in groups that are small enough for their views to stay in the L2 cache.
    constexpr std::size_t at_once = 8192;
    std::vector<std::string_view> views;
    for (std::size_t first = 0; first < count; first += at_once) {
      views.resize(std::min(at_once, count - first));
      for (std::size_t i = 0; i < views.size(); ++i) views[i] = dowse::view_at(texts, sizes, first + i);
      finder->finder.contains_each(views, std::span(found + first, views.size()));
    }
  });
}

dowse_status dowse_finder_count(const dowse_finder* finder, const void* text, size_t size, size_t* count) {
  if (finder == nullptr || lacks(text, size) || count == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] { *count = finder->finder.count(view(text, size)); });
}

dowse_status dowse_finder_matches(const dowse_finder* finder, const void* text, size_t size,
                                  dowse_on_match on_match, void* context) {
  if (finder == nullptr || lacks(text, size) || on_match == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] {
    for (const dowse::Match match : finder->finder.matches(view(text, size)))
      Callback{on_match, context}(match);
  });
}

dowse_status dowse_stream_new(const dowse_finder* finder, dowse_stream** stream) {
  if (stream == nullptr) return DOWSE_ERROR_NULL;
  *stream = nullptr;
  if (finder == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] { *stream = new dowse_stream{dowse::Stream(finder->finder)}; });
}

void dowse_stream_free(dowse_stream* stream) {
  delete stream;
}

dowse_status dowse_stream_feed(dowse_stream* stream, const void* chunk, size_t size, dowse_on_match on_match,
                               void* context) {
  if (stream == nullptr || lacks(chunk, size) || on_match == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] { stream->stream.feed(view(chunk, size), Callback{on_match, context}); });
}

dowse_status dowse_stream_finish(dowse_stream* stream, dowse_on_match on_match, void* context) {
  if (stream == nullptr || on_match == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] { stream->stream.finish(Callback{on_match, context}); });
}

const char* dowse_status_message(dowse_status status) {
  switch (status) {
    case DOWSE_OK:
      return "success";
    case DOWSE_NO_MATCH:
      return "no match";
    case DOWSE_STOPPED:
      return "stopped by the callback";
    case DOWSE_ERROR_NULL:
      return "a pointer that is needed is NULL";
    case DOWSE_ERROR_FLAGS:
      return "a flag is unknown, or two flags exclude each other";
    case DOWSE_ERROR_LIMIT:
      return "the patterns are past a limit: 1,073,741,824 of them, or 2 GiB in all";
    case DOWSE_ERROR_MEMORY:
      return "out of memory";
    case DOWSE_ERROR_EXCEPTION:
      return "a C++ exception ended the call";
  }
  return "unknown status";
}

const char* dowse_version(void) {
  return dowse::version().data();  // The version is a string literal, so it ends in a NUL.
}
