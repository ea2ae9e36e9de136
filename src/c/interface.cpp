// The C interface. Each function checks its pointers and flags, calls the C++ API, and turns exceptions into
// statuses.
#include <dowse/dowse.h>

#include <algorithm>
#include <exception>
#include <new>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <dowse/dowse.hpp>

#include "engine/planner/plan.hpp"

struct dowse_finder : dowse::Finder {};
struct dowse_stream : std::variant<dowse::Stream, dowse::EagerStream> {};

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

// Removes the first flag of a group from `flags`, and returns what it stands for. A flag that is left when
// all groups have been taken is unknown, out of place, or the second of its group.
template <class Value>
std::optional<Value> take(unsigned& flags, std::initializer_list<std::pair<unsigned, Value>> group) {
  const auto chosen = std::ranges::find_if(group, [&](const auto& row) { return (flags & row.first) != 0; });
  if (chosen == group.end()) return std::nullopt;
  flags &= ~chosen->first;
  return chosen->second;
}

detail::OwnRules take_rules(unsigned& flags) {
  return {take<Case>(flags, {{DOWSE_EXACT_CASE, Case::sensitive},
                             {DOWSE_IGNORE_ASCII_CASE, Case::ascii},
                             {DOWSE_IGNORE_CASE, Case::unicode}}),
          take<bool>(flags, {{DOWSE_ANYWHERE, false}, {DOWSE_WHOLE_WORDS, true}}),
          take<Words>(flags, {{DOWSE_UNICODE_WORDS, Words::unicode},
                              {DOWSE_ASCII_WORDS, Words::ascii},
                              {DOWSE_SPACED_WORDS, Words::spaced},
                              {DOWSE_HOST_WORDS, Words::host}})};
}

Options take_options(unsigned& flags) {
  const auto has = [&](unsigned flag) { return take<bool>(flags, {{flag, true}}).has_value(); };
  const auto mode = take<Mode>(
      flags, {{DOWSE_LEFTMOST_FIRST, Mode::leftmost_first}, {DOWSE_OVERLAPPING, Mode::overlapping}});
  const detail::OwnRules rules = take_rules(flags);
  if (rules.whole_words == false && rules.words == Words::host)
    flags |= DOWSE_ANYWHERE;  // They exclude each other.
  Options options{mode.value_or(Mode::leftmost_longest), rules.ignore_case.value_or(Case::sensitive),
                  rules.whole_words.value_or(false), rules.words.value_or(Words::unicode)};
  if (has(DOWSE_NORMALIZE_CANONICAL)) options.normalize = Normalize::canonical;
  if (has(DOWSE_NORMALIZE_COMPATIBLE)) options.normalize = Normalize::compatible;
  if (has(DOWSE_IGNORE_ACCENTS)) options.normalize = Normalize::ignore_accents;
  if (has(DOWSE_ALL_DUPLICATES)) options.duplicates = Duplicates::all;
  options.ignore_spacing = has(DOWSE_IGNORE_SPACING);
  return options;
}

// A C callback in the form that the streams take: the result is false if the callback asks to stop.
auto callback(dowse_on_match on_match, void* context) {
  return [=](Match match) {
    const dowse_match plain{match.begin, match.end, match.pattern};
    return on_match(&plain, context) == 0;
  };
}

// Returns the status of an exception from `work`; or else `if_false`, if `work` returns false; or else
// DOWSE_OK.
template <dowse_status if_false = DOWSE_STOPPED, class Work>
dowse_status guarded(Work work) {
  try {
    if constexpr (std::is_void_v<decltype(work())>) {
      work();
      return DOWSE_OK;
    } else {
      return work() ? DOWSE_OK : if_false;
    }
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

// Runs `search`, a member of `Finder` that gives at most one match. `position` is its argument after the
// text, if it has one.
dowse_status find_one(auto search, const dowse_finder* finder, const void* text, std::size_t size,
                      dowse_match* match, auto... position) {
  if (finder == nullptr || lacks(text, size) || match == nullptr) return DOWSE_ERROR_NULL;
  return guarded<DOWSE_NO_MATCH>([&] {
    const std::optional<Match> found = (finder->*search)(view(text, size), position...);
    if (found) *match = {found->begin, found->end, found->pattern};
    return found.has_value();
  });
}

template <class Kind>
dowse_status new_stream(const dowse_finder* finder, dowse_stream** stream) {
  if (stream != nullptr) *stream = nullptr;
  if (finder == nullptr || stream == nullptr) return DOWSE_ERROR_NULL;
  const Mode mode = detail::Plan::of(*finder).options().mode;
  if (std::is_same_v<Kind, EagerStream> && mode != Mode::overlapping) return DOWSE_ERROR_MODE;
  return guarded([&] { *stream = new dowse_stream{Kind(*finder)}; });
}

}  // namespace
}  // namespace dowse

using dowse::callback, dowse::find_one, dowse::guarded, dowse::lacks, dowse::view;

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
  return dowse_finder_with_rules(patterns, sizes, nullptr, count, flags, finder);
}

dowse_status dowse_finder_with_rules(const char* const* patterns, const size_t* sizes, const unsigned* rules,
                                     size_t count, unsigned flags, dowse_finder** finder) {
  if (finder == nullptr) return DOWSE_ERROR_NULL;
  *finder = nullptr;
  if (count > dowse::detail::PatternList::max_patterns) return DOWSE_ERROR_LIMIT;
  if (dowse::lacks_any(patterns, sizes, count)) return DOWSE_ERROR_NULL;
  const dowse::Options options = dowse::take_options(flags);
  if (flags != 0) return DOWSE_ERROR_FLAGS;
  return guarded<DOWSE_ERROR_FLAGS>([&] {
    dowse::detail::PatternList list;
    list.reserve(count, sizes ? std::accumulate(sizes, sizes + count, std::size_t{0}) : 0);
    for (std::size_t i = 0; i < count; ++i) {
      unsigned own = rules ? rules[i] : 0;
      list.add(dowse::view_at(patterns, sizes, i), dowse::take_rules(own));
      if (own != 0) return false;
    }
    *finder = new dowse_finder{dowse::detail::Plan::make_finder(std::move(list), options)};
    return true;
  });
}

size_t dowse_finder_memory_usage(const dowse_finder* finder) {
  return finder == nullptr ? 0 : finder->memory_usage();
}

void dowse_finder_free(dowse_finder* finder) {
  delete finder;
}

dowse_status dowse_finder_find(const dowse_finder* finder, const void* text, size_t size, size_t from,
                               dowse_match* match) {
  return find_one(&dowse::Finder::find, finder, text, size, match, from);
}

dowse_status dowse_finder_match_at(const dowse_finder* finder, const void* text, size_t size, size_t at,
                                   dowse_match* match) {
  return find_one(&dowse::Finder::match_at, finder, text, size, match, at);
}

dowse_status dowse_finder_match_whole(const dowse_finder* finder, const void* text, size_t size,
                                      dowse_match* match) {
  return find_one(&dowse::Finder::match_whole, finder, text, size, match);
}

dowse_status dowse_finder_rfind(const dowse_finder* finder, const void* text, size_t size, size_t from,
                                dowse_match* match) {
  return find_one(&dowse::Finder::rfind, finder, text, size, match, from);
}

dowse_status dowse_finder_which(const dowse_finder* finder, const void* text, size_t size, size_t* indices,
                                size_t capacity, size_t* count) {
  if (finder == nullptr || lacks(text, size) || lacks(indices, capacity) || count == nullptr)
    return DOWSE_ERROR_NULL;
  return guarded([&] {
    const std::vector<std::size_t> found = finder->which(view(text, size));
    std::copy_n(found.begin(), std::min(found.size(), capacity), indices);
    *count = found.size();
  });
}

dowse_status dowse_contains(const dowse_finder* finder, const void* text, size_t size, int* found) {
  if (finder == nullptr || lacks(text, size) || found == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] { *found = finder->contains(view(text, size)) ? 1 : 0; });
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
      finder->contains_each(views, std::span(found + first, views.size()));
    }
  });
}

dowse_status dowse_finder_count(const dowse_finder* finder, const void* text, size_t size, size_t* count) {
  if (finder == nullptr || lacks(text, size) || count == nullptr) return DOWSE_ERROR_NULL;
  return guarded([&] { *count = finder->count(view(text, size)); });
}

dowse_status dowse_finder_matches(const dowse_finder* finder, const void* text, size_t size,
                                  dowse_on_match on_match, void* context) {
  if (finder == nullptr || lacks(text, size) || on_match == nullptr) return DOWSE_ERROR_NULL;
  const auto report = callback(on_match, context);
  return guarded([&] { return std::ranges::all_of(finder->matches(view(text, size)), report); });
}

dowse_status dowse_stream_new(const dowse_finder* finder, dowse_stream** stream) {
  return dowse::new_stream<dowse::Stream>(finder, stream);
}

dowse_status dowse_stream_new_eager(const dowse_finder* finder, dowse_stream** stream) {
  return dowse::new_stream<dowse::EagerStream>(finder, stream);
}

void dowse_stream_free(dowse_stream* stream) {
  delete stream;
}

dowse_status dowse_stream_feed(dowse_stream* stream, const void* chunk, size_t size, dowse_on_match on_match,
                               void* context) {
  if (stream == nullptr || lacks(chunk, size) || on_match == nullptr) return DOWSE_ERROR_NULL;
  const auto feed = [&](auto& either) { return either.feed(view(chunk, size), callback(on_match, context)); };
  return guarded([&] { return std::visit(feed, *stream); });
}

dowse_status dowse_stream_finish(dowse_stream* stream, dowse_on_match on_match, void* context) {
  if (stream == nullptr || on_match == nullptr) return DOWSE_ERROR_NULL;
  const auto finish = [&](auto& either) { return either.finish(callback(on_match, context)); };
  return guarded([&] { return std::visit(finish, *stream); });
}

const char* dowse_status_message(dowse_status status) {
  static constexpr std::pair<dowse_status, const char*> messages[] = {
      {DOWSE_OK, "success"},
      {DOWSE_NO_MATCH, "no match"},
      {DOWSE_STOPPED, "stopped by the callback"},
      {DOWSE_ERROR_NULL, "a pointer that is needed is NULL"},
      {DOWSE_ERROR_FLAGS, "a flag is unknown or out of place, or two flags exclude each other"},
      {DOWSE_ERROR_LIMIT, "the patterns are past a limit: 1,073,741,824 of them, or 2 GiB in all"},
      {DOWSE_ERROR_MEMORY, "out of memory"},
      {DOWSE_ERROR_EXCEPTION, "a C++ exception ended the call"},
      {DOWSE_ERROR_MODE, "an eager stream needs a finder with DOWSE_OVERLAPPING"}};
  const auto* row = std::ranges::find(messages, status, [](const auto& each) { return each.first; });
  return row == std::end(messages) ? "unknown status" : row->second;
}

const char* dowse_version(void) {
  return dowse::version().data();  // The version is a string literal, so it ends in a NUL.
}
