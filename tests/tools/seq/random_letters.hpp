#pragma once

#include <cstddef>
#include <random>
#include <string>
#include <string_view>

#include "engine/every_isa.hpp"

namespace dowse::seq {

using test::EveryIsa;
using test::isa_name;
using test::supported_isas;
using test::thinning;

/// A source of test inputs with a fixed seed.
class RandomLetters {
 public:
  std::size_t below(std::size_t bound) { return engine_() % bound; }

  std::string of(std::string_view alphabet, std::size_t size) {
    std::string letters(size, 0);
    for (char& letter : letters) letter = alphabet[below(alphabet.size())];
    return letters;
  }

 private:
  std::mt19937 engine_{1};
};

}  // namespace dowse::seq
