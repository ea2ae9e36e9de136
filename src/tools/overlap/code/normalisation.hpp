// A program as words that a disguise does not change.
//
//   import java.util.*;                                        (nothing)
//   double r, unused = 1;                                      (nothing)
//   final double area = r * r * 3.14;  // pi r^2               NAME = NAME * NAME * NUMBER
//   System.out.println("Area: " + area);                       System out println ( STRING + NAME )
//
// What is left out is what a copier can change without understanding the program: names, literals, comments,
// layout, imports, where a variable is declared, and stores that nothing reads. Choices that copiers mostly
// keep and independent authors make differently stay in: the kind of loop, braces, library calls.
#pragma once

#include "tools/overlap/code/languages.hpp"
#include "tools/overlap/words/words.hpp"

namespace dowse::overlap::code {

/// Appends the words of `text`, which is under 4 GB, to `words`, in linear time. Throws `std::bad_alloc` if
/// that would take more memory than `max_words` words of prose.
WordCounts split_program(std::string_view text, const Language& language, Words& words,
                         std::uint64_t max_words);

}  // namespace dowse::overlap::code
