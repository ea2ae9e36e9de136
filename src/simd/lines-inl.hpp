// The kernels of lines.hpp, which count or mark one kind of byte.
#include "simd/lines.hpp"

#include <cstring>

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
#if DOWSE_AVX512
    return of(load_lanes(low_bits(size), at)) & low_bits(size);
#else
    Byte padded[block] = {};
    std::memcpy(padded, at, size);
    return of_block(padded) & low_bits(size);
#endif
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

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
