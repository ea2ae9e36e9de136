// How large one document or archive may be. A file past a limit is skipped, and the others are still
// compared.
#pragma once

#include <new>

#include "io/archive.hpp"
#include "os/resources.hpp"
#include "tools/overlap/read/text.hpp"

namespace dowse::overlap {

/// Offsets have 32 bits, and decoding can triple a file's size.
inline constexpr std::uint64_t max_document_bytes = std::uint64_t{1} << 30;

/// The most that a compressed file may expand by. Prose compresses to a third, and logs to a twentieth.
inline constexpr std::uint64_t max_expansion = 100;

/// What a compressed file, a converter's output or an archive within another may grow to from `stored` bytes.
constexpr std::uint64_t max_expanded_bytes(std::uint64_t stored) {
  return std::clamp(stored * max_expansion, std::uint64_t{64} << 20, max_document_bytes);
}

inline constexpr std::string_view expands_too_far =
    "it expands to over 64 MB and 100 times its size; if that is right, unpack it";

/// The limit for an archive, with all that is nested in it.
inline constexpr io::ExpansionLimit archive_limit{
    .min_bytes = std::uint64_t{256} << 20,
    .max_ratio = max_expansion,
    .refusal = "the archive expands to over 256 MB and 100 times its size; if that is right, unpack it"};

/// Only what a document's XML has beyond this size counts towards the limit of the archive that it lies in. A
/// class's documents may all have the same megabyte of styles, which an archive stores once.
inline constexpr std::uint64_t usual_xml_bytes = std::uint64_t{2} << 20;

/// How deeply the elements of XML and HTML, and the groups of RTF, may nest.
inline constexpr std::size_t max_nesting = 1000;
inline constexpr std::string_view too_deep = "its markup is nested over 1,000 deep; save it as plain text";

/// The bytes of memory that the process may use.
inline std::uint64_t usable_memory() {
  static const std::uint64_t limit = os::memory_limit();
  return limit;
}

/// The most words in one document. Comparing takes up to 30 bytes a word, and an array that grows may reserve
/// twice its size.
inline std::uint64_t max_document_words() {
  return usable_memory() / 64;
}

/// Throws unless `size` bytes, which came of `stored` bytes, are within the limits.
inline void check_size(std::uint64_t size, std::uint64_t stored) {
  // A file is held as it is read, as it is decoded, and in the vocabulary or the report.
  constexpr std::uint64_t copies_of_text = 4;
  if (size > max_document_bytes) throw Unreadable("larger than 1 GB, the limit for one document");
  if (size * copies_of_text > usable_memory()) throw std::bad_alloc();
  if (size > max_expanded_bytes(stored)) throw Unreadable(expands_too_far);
}

}  // namespace dowse::overlap
