// The kernels of lines.hpp and skip.hpp, which count or mark one kind of byte, or skip what is ASCII or valid
// UTF-8. They use `skip_ascii_steps` of fold-inl.hpp.
#include "simd/lines.hpp"

#include <cstring>

#include "simd/skip.hpp"
#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

// Marks or counts the bytes whose `compared` bits equal `wanted`.
template <Byte compared>
class Marker {
 public:
  HWY_INLINE explicit Marker(Byte wanted) : wanted_(splat(wanted)) {}

  HWY_INLINE std::uint64_t of_block(const Byte* at) const {
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < block; i += lanes) mask |= of(load_vector(at + i)) << i;
    return mask;
  }

  HWY_INLINE std::uint64_t of_part(const Byte* at, std::size_t size) const {
    if (size == 0) return 0;
    std::uint64_t mask = 0;
    for_block(at, size, [&](Vector bytes, std::size_t offset) HWY_ATTR { mask |= of(bytes) << offset; });
    return mask & low_bits(size);
  }

  [[nodiscard]] HWY_INLINE std::size_t count(std::string_view text) const {
    const Byte* data = bytes_of(text);
    const std::size_t size = text.size();
    std::size_t at = size < 4 * block ? 0 : -reinterpret_cast<std::uintptr_t>(data) % block;
    std::size_t sum = hwy::PopCount(of_part(data, at));
    HWY_UNROLL(4)
    for (; at + block <= size; at += block) sum += hwy::PopCount(of_block(data + at));
    return sum + hwy::PopCount(of_part(data + at, size - at));
  }

 private:
  [[nodiscard]] HWY_INLINE std::uint64_t of(Vector bytes) const {
    return bits(tag, hn::Eq(compared == 0xFF ? bytes : hn::And(bytes, splat(compared)), wanted_));
  }

  Vector wanted_;
};

std::size_t count_byte(std::string_view text, char byte) {
  return Marker<0xFF>(static_cast<Byte>(byte)).count(text);
}

std::size_t count_characters(std::string_view text) {
  return text.size() - Marker<0xC0>(0x80).count(text);
}

void mark_byte(std::string_view text, char byte, std::uint64_t* masks) {
  const Byte* data = bytes_of(text);
  const Marker<0xFF> marker(static_cast<Byte>(byte));
  std::size_t at = 0;
  for (; at + block <= text.size(); at += block) *masks++ = marker.of_block(data + at);
  if (at < text.size()) *masks = marker.of_part(data + at, text.size() - at);
}

void mark_outside(std::string_view text, const AsciiSet& set, std::uint64_t* masks) {
  alignas(16) static constexpr Byte bit_of_nibble[16] = {1, 2, 4, 8, 16, 32, 64, 128};
  const NibbleTable rows(set.entries.data());
  const NibbleTable columns(bit_of_nibble);
  Byte last[block] = {};
  for (std::size_t at = 0; at < text.size(); at += block) {
    const Byte* data = bytes_of(text) + at;
    if (text.size() - at < block) data = static_cast<Byte*>(std::memcpy(last, data, text.size() - at));
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < block; i += lanes) {
      const Vector bytes = load_vector(data + i);
      mask |= zero_bits(hn::And(rows[low_nibbles(bytes)], columns[high_nibbles(bytes)])) << i;
    }
    *masks++ = mask;
  }
}

// The bytes that one branch of `skip_ascii` or `skip_utf8` decides.
constexpr std::size_t skip_stride = 2 * block;

std::size_t skip_ascii(std::string_view text) {
  return skip_ascii_steps<skip_stride>(text, 0);
}

// Keiser and Lemire's validation. Each fault of UTF-8 shows in a pair of bytes, and each kind of pair has a
// bit in three tables: of the first byte's two nibbles, and of the second byte's high nibble. The exception
// is two continuation bytes in a row, the top bit, which are right just where a lead of three or four asks
// for them.
alignas(16) constexpr auto utf8_faults = [] {
  // A row is a bit, the range of the first byte, and that of the second.
  constexpr unsigned rows[][5] = {
      {0, 0xC0, 0xFF, 0x00, 0x7F}, {0, 0xC0, 0xFF, 0xC0, 0xFF},   // A lead lacks its continuation.
      {1, 0x00, 0x7F, 0x80, 0xBF}, {7, 0x80, 0xBF, 0x80, 0xBF},   // A continuation may lack its lead.
      {2, 0xC0, 0xC1, 0x80, 0xBF}, {3, 0xE0, 0xE0, 0x80, 0x9F},   // These forms are overlong.
      {4, 0xF0, 0xF0, 0x80, 0x8F}, {6, 0xED, 0xED, 0xA0, 0xBF},   // An overlong form, and the surrogates.
      {4, 0xF5, 0xFF, 0x80, 0x8F}, {5, 0xF4, 0xFF, 0x90, 0xBF}};  // These lie past U+10FFFF.
  std::array<std::array<Byte, 16>, 3> tables{};
  for (const auto& [bit, first_low, first_high, second_low, second_high] : rows) {
    const auto mask = static_cast<Byte>(1U << bit);
    for (unsigned byte = first_low; byte <= first_high; ++byte) {
      tables[0][byte >> 4] |= mask;
      tables[1][byte & 15] |= mask;
    }
    for (unsigned byte = second_low; byte <= second_high; ++byte) tables[2][byte >> 4] |= mask;
  }
  return tables;
}();

std::size_t skip_utf8(std::string_view text, std::size_t from) {
  const NibbleTable first_high(utf8_faults[0].data());
  const NibbleTable first_low(utf8_faults[1].data());
  const NibbleTable second_high(utf8_faults[2].data());
  const Byte* const data = bytes_of(text);
  for (std::size_t at = from;; at += skip_stride) {
    if (data[at - 1] < 0x80) at += skip_ascii(text.substr(at));
    if (at + skip_stride > text.size()) return at;
    Vector faults = hn::Zero(tag);
    for (const Byte* next = data + at; next < data + at + skip_stride; next += lanes) {
      const Vector first = load_vector(next - 1);
      const Vector kinds = hn::And(hn::And(first_high[high_nibbles(first)], first_low[low_nibbles(first)]),
                                   second_high[high_nibbles(load_vector(next))]);
      const Vector asked = hn::Or(hn::SaturatedSub(load_vector(next - 2), splat(0xE0 - 0x80)),
                                  hn::SaturatedSub(load_vector(next - 3), splat(0xF0 - 0x80)));
      faults = hn::Or(faults, hn::Xor(kinds, hn::And(asked, splat(0x80))));
    }
    if (nonzero_bits(faults) != 0) return at;
  }
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
