/* dowse for C99 and later. Texts and patterns are bytes with a size, and may be NULL where that size is 0.
 * Every search takes O(text + patterns + matches) time. No C++ exception leaves these functions. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The result of a call. Errors are negative, and later releases may add some. */
typedef enum dowse_status {
  DOWSE_OK = 0,
  DOWSE_NO_MATCH = 1,         /* a search for one match found none */
  DOWSE_STOPPED = 2,          /* the callback asked to stop */
  DOWSE_ERROR_NULL = -1,      /* a pointer that is needed is NULL */
  DOWSE_ERROR_FLAGS = -2,     /* a flag is unknown or out of place, or two exclude each other */
  DOWSE_ERROR_LIMIT = -3,     /* more than 2^30 patterns, or 2 GiB of them */
  DOWSE_ERROR_MEMORY = -4,    /* memory ran out */
  DOWSE_ERROR_EXCEPTION = -5, /* any other C++ exception, such as a callback's */
  DOWSE_ERROR_MODE = -6       /* an eager stream's finder lacks DOWSE_OVERLAPPING */
} dowse_status;

/* A finder's flags, joined with `|`. With none, matches are leftmost-longest, and bytes match themselves. A
 * pattern may have flags of its own for case, place and the kind of words: see dowse_finder_with_rules. */
enum {
  /* The mode: at most one. */
  DOWSE_LEFTMOST_FIRST = 1, /* of matches that begin together, the earliest in the list */
  DOWSE_OVERLAPPING = 2,    /* every occurrence of every pattern */
  /* Case: at most one. */
  DOWSE_EXACT_CASE = 4096,     /* bytes match themselves; a finder's default */
  DOWSE_IGNORE_ASCII_CASE = 4, /* A to Z match a to z */
  DOWSE_IGNORE_CASE = 8,       /* simple case folding of UTF-8 */
  /* Place: at most one. */
  DOWSE_ANYWHERE = 8192,  /* a match may lie inside a word; a finder's default */
  DOWSE_WHOLE_WORDS = 16, /* no word character lies directly before or after a match */
  /* The kind of words, which counts only under DOWSE_WHOLE_WORDS: at most one. */
  DOWSE_UNICODE_WORDS = 16384, /* the letters, marks, digits and connectors of UTF-8; a finder's default */
  DOWSE_ASCII_WORDS = 32,      /* words are made of ASCII alone; DOWSE_IGNORE_CASE overrides this */
  DOWSE_SPACED_WORDS = 64,     /* Han, kana, Thai and the like part words */
  DOWSE_HOST_WORDS = 1024,     /* a match is a whole host, or a parent domain; implies whole words */
  /* Each of these three includes the ones before it. A match never parts a letter from its marks. */
  DOWSE_NORMALIZE_CANONICAL = 128,  /* composed and decomposed accents are equal */
  DOWSE_NORMALIZE_COMPATIBLE = 256, /* ligatures and the like equal their plain forms */
  DOWSE_IGNORE_ACCENTS = 512,       /* letters are equal whatever their accents */
  /* Any run of white space equals any other, and invisible characters count as nothing. */
  DOWSE_IGNORE_SPACING = 32768,
  /* Patterns that match the very same bytes give one match each, in the order of the list. */
  DOWSE_ALL_DUPLICATES = 2048
};

/* The bytes [begin, end) of the text, and the pattern's index in the list. Of equal patterns, only the first
 * is reported, unless the finder has DOWSE_ALL_DUPLICATES. */
typedef struct dowse_match {
  uint64_t begin;
  uint64_t end;
  size_t pattern;
} dowse_match;

/* Receives matches in order of `begin`, then `end`. Return 0 to go on, or anything else to stop. */
typedef int (*dowse_on_match)(const dowse_match* match, void* context);

/* Patterns prepared for searching. A finder owns its patterns and never changes, so threads may share one. */
typedef struct dowse_finder dowse_finder;

/* A search of a text that arrives in chunks. A stream serves one thread at a time. */
typedef struct dowse_stream dowse_stream;

/* As memmem: the first occurrence, `text` for an empty pattern, or NULL. It uses no heap. */
void* dowse_memmem(const void* text, size_t text_size, const void* pattern, size_t pattern_size);

/* These functions make a finder, or set `*finder` to NULL. Where `sizes` is NULL, the patterns end at a NUL.
 */
dowse_status dowse_finder_new(const void* pattern, size_t size, unsigned flags, dowse_finder** finder);
dowse_status dowse_finder_any_of(const char* const* patterns, const size_t* sizes, size_t count,
                                 unsigned flags, dowse_finder** finder);
/* As dowse_finder_any_of, for patterns with rules of their own. `rules[i]` holds the flags of pattern i: at
 * most one each for case, for place and for the kind of words. Where a pattern has none of a group, or
 * `rules` is NULL, the finder's `flags` decide. */
dowse_status dowse_finder_with_rules(const char* const* patterns, const size_t* sizes, const unsigned* rules,
                                     size_t count, unsigned flags, dowse_finder** finder);
/* The bytes that the finder holds, or 0 for NULL. A search may add tables on first need. */
size_t dowse_finder_memory_usage(const dowse_finder* finder);
/* Frees a finder, which may be NULL. The finder's streams stay usable. */
void dowse_finder_free(dowse_finder* finder);

/* The first match that begins at or after `from`, or DOWSE_NO_MATCH. */
dowse_status dowse_finder_find(const dowse_finder* finder, const void* text, size_t size, size_t from,
                               dowse_match* match);
/* The match that begins exactly at `at`, by the finder's mode, or DOWSE_NO_MATCH; under DOWSE_OVERLAPPING,
 * the longest. The call reads only as far as the longest pattern can reach. */
dowse_status dowse_finder_match_at(const dowse_finder* finder, const void* text, size_t size, size_t at,
                                   dowse_match* match);
/* The match of the first pattern that is the whole text, in any mode, or DOWSE_NO_MATCH. */
dowse_status dowse_finder_match_whole(const dowse_finder* finder, const void* text, size_t size,
                                      dowse_match* match);
/* What dowse_finder_match_at gives at the last position, up to `from`, where it gives a match. A `from` of
 * `size` or more searches the whole text. */
dowse_status dowse_finder_rfind(const dowse_finder* finder, const void* text, size_t size, size_t from,
                                dowse_match* match);
/* Sets `*count` to the number of patterns that occur anywhere, equal ones too, whatever the mode hides, and
 * writes their indices in ascending order. If `*count` exceeds `capacity`, only the first `capacity` were
 * written; room for the whole list is always enough. `indices` may be NULL where `capacity` is 0. */
dowse_status dowse_finder_which(const dowse_finder* finder, const void* text, size_t size, size_t* indices,
                                size_t capacity, size_t* count);
/* Sets `*found` to 1 if the text has any match, and to 0 if not. The search stops at the first occurrence. */
dowse_status dowse_contains(const dowse_finder* finder, const void* text, size_t size, int* found);
/* Sets `found[i]` likewise for each of `count` short texts, at about the speed of one long one. Where `sizes`
 * is NULL, the texts end at a NUL. */
dowse_status dowse_contains_each(const dowse_finder* finder, const char* const* texts, const size_t* sizes,
                                 size_t count, unsigned char* found);
/* The number of matches. */
dowse_status dowse_finder_count(const dowse_finder* finder, const void* text, size_t size, size_t* count);
/* Calls `on_match` for each match. */
dowse_status dowse_finder_matches(const dowse_finder* finder, const void* text, size_t size,
                                  dowse_on_match on_match, void* context);

/* Makes a stream, or sets `*stream` to NULL. Its memory is bounded by the longest pattern. */
dowse_status dowse_stream_new(const dowse_finder* finder, dowse_stream** stream);
/* Makes an eager stream, or sets `*stream` to NULL. An eager stream reports each occurrence in the feed that
 * brings its last byte or, under a word rule or a normal form, the next character. Order holds within one
 * feed. The stream keeps only the tail that may still begin a match, so a million can be open at once. The
 * result is DOWSE_ERROR_MODE unless the finder has DOWSE_OVERLAPPING. */
dowse_status dowse_stream_new_eager(const dowse_finder* finder, dowse_stream** stream);
/* Frees a stream, which may be NULL. */
void dowse_stream_free(dowse_stream* stream);

/* Adds a chunk, and reports the matches that later bytes cannot change, with offsets from the text's start.
 * `on_match` may not use this stream. After any result but DOWSE_OK and DOWSE_ERROR_NULL, a new text begins.
 */
dowse_status dowse_stream_feed(dowse_stream* stream, const void* chunk, size_t size, dowse_on_match on_match,
                               void* context);
/* Ends the text and reports the remaining matches. The stream is then ready for a new text. */
dowse_status dowse_stream_finish(dowse_stream* stream, dowse_on_match on_match, void* context);

/* What a status means, and the library's version as "major.minor.patch". The strings are static. */
const char* dowse_status_message(dowse_status status);
const char* dowse_version(void);

#ifdef __cplusplus
}
#endif
