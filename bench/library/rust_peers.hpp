// The C interface of rust_peers/src/lib.rs.
#pragma once

#include <cstddef>

#include "digest.hpp"

namespace dowse::bench::rust {

template <class T>
struct Slice {
  const T* data;
  std::size_t size;
};

enum class Kind { aho_corasick, aho_corasick_dfa, bytewise, charwise };

struct AutomatonOptions {
  Kind kind;
  bool leftmost;
  bool ignore_case;
  Bytes sample;  ///< If not empty, daachorse lays its states out for texts like this one.
};

struct Automaton;

extern "C" {
std::size_t memchr_count(Bytes text, Bytes pattern);
std::size_t memchr_find(Bytes text, Bytes pattern);
bool is_utf8(Bytes text);
/// Returns null if the crate cannot build the list.
Automaton* automaton_new(Slice<Bytes> patterns, const AutomatonOptions* options);
void automaton_free(Automaton* automaton);
Digest automaton_matches(const Automaton* automaton, Slice<Bytes> texts);
Digest automaton_contains(const Automaton* automaton, Slice<Bytes> texts);
}

}  // namespace dowse::bench::rust
