// Rabin-Karp's hash: a string read as a number in some radix, modulo q. Sliding a window by one letter takes
// off its leading digit and appends another, in constant time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <dowse/classic/detail/letters.hpp>
#include <dowse/classic/detail/modular.hpp>
#include <optional>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>

namespace dowse::classic {

struct HashOptions {
  /// Any number. By default it is drawn at random, so that no input is bad every time: with a prime modulus
  /// q above 256, two different strings of m bytes then collide with probability under m / (q - 2).
  std::optional<std::uint64_t> radix = std::nullopt;
  /// Any number from 2 up. The default is the prime 2^61 - 1.
  std::uint64_t modulus = detail::mersenne_61;
  /// If given, a byte's digit is its first position here, and that of any other byte is the alphabet's size.
  /// By default a byte's digit is its value.
  std::string alphabet = {};
};

class RollingHash {
 public:
  /// Throws `std::invalid_argument` for a modulus under 2, or aborts where exceptions are off.
  explicit RollingHash(const HashOptions& options = {}) : modulus_(options.modulus) {
#ifdef __cpp_exceptions
    if (modulus_ < 2) throw std::invalid_argument("the modulus must be at least 2");
#else
    if (modulus_ < 2) std::abort();
#endif
    radix_ = options.radix ? *options.radix : random_radix(modulus_);
    reduced_radix_ = radix_ % modulus_;
    const std::string& alphabet = options.alphabet;
    for (std::size_t byte = 0; byte < detail::byte_values; ++byte) {
      const std::size_t position = std::min(alphabet.find(static_cast<char>(byte)), alphabet.size());
      digits_[byte] = (alphabet.empty() ? byte : position) % modulus_;
    }
  }

  [[nodiscard]] std::uint64_t radix() const {
    return radix_;
  }
  [[nodiscard]] std::uint64_t modulus() const {
    return modulus_;
  }

  /// What `letter` counts for, modulo q.
  [[nodiscard]] std::uint64_t digit(unsigned char letter) const {
    return digits_[letter];
  }

  /// The hash of a whole string, by Horner's rule.
  [[nodiscard]] std::uint64_t of(std::string_view letters) const {
    std::uint64_t hash = 0;
    for (const char letter : letters) hash = append(hash, detail::to_byte(letter));
    return hash;
  }

  /// The weight of the first letter in a window: radix^(length - 1) mod q. O(length).
  [[nodiscard]] std::uint64_t leading_weight(std::size_t length) const {
    std::uint64_t weight = 1;
    for (; length > 1; --length) weight = detail::multiply_mod(weight, reduced_radix_, modulus_);
    return weight;
  }

  /// The hash with `letter` added at the end.
  [[nodiscard]] std::uint64_t append(std::uint64_t hash, unsigned char letter) const {
    return detail::add_mod(detail::multiply_mod(hash, reduced_radix_, modulus_), digit(letter), modulus_);
  }

  /// The hash with the first letter taken off, given that letter's `leading_weight`.
  [[nodiscard]] std::uint64_t drop(std::uint64_t hash, unsigned char letter, std::uint64_t weight) const {
    return detail::subtract_mod(hash, detail::multiply_mod(digit(letter), weight, modulus_), modulus_);
  }

 private:
  static std::uint64_t random_radix(std::uint64_t modulus) {
    thread_local std::random_device device;
    return std::uniform_int_distribution<std::uint64_t>(modulus > 2 ? 2 : 1, modulus - 1)(device);
  }

  std::uint64_t modulus_;
  std::uint64_t radix_;
  std::uint64_t reduced_radix_;
  std::array<std::uint64_t, detail::byte_values> digits_;
};

}  // namespace dowse::classic
