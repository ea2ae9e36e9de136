#include "code_units.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "text/utf8.hpp"

namespace dowse::python {
namespace {

template <class Unit>
Unit load(const char* at) {
  Unit unit;
  std::memcpy(&unit, at, sizeof unit);
  return unit;
}

char* encode(char32_t code, char* out) {
  detail::encode_utf8(code, out);
  return out + detail::utf8_size(code);
}

// Encodes characters below U+0800, and may write one byte too many. Letters and spaces alternate too
// unpredictably for a branch.
template <class Unit, std::size_t Size>
char* encode_below_u0800(const std::array<Unit, Size>& group, char* out) {
  std::array<std::uint16_t, Size> pairs;
  std::array<std::uint8_t, Size> sizes;
  for (std::size_t i = 0; i < Size; ++i) {
    const auto code = static_cast<std::int16_t>(group[i]);
    pairs[i] = static_cast<std::uint16_t>(code < 0x80 ? code : 0x80C0 | code >> 6 | (code & 0x3F) << 8);
    sizes[i] = code < 0x80 ? 1 : 2;
  }
  asm("" : "+m"(pairs), "+m"(sizes));  // Without this the loops merge, and are not vectorised.
#pragma GCC unroll 32
  for (std::size_t i = 0; i < Size; ++i) {
    std::memcpy(out, &pairs[i], sizeof pairs[i]);
    out += sizes[i];
  }
  return out;
}

// The loops over a group have a fixed length, so the compiler vectorises them.
template <class Unit>
char* encode_all(std::string_view bytes, char* out) {
  using Group = std::array<Unit, 32>;
  constexpr std::uint64_t ones = ~std::uint64_t{0} / static_cast<Unit>(-1);
  for (; bytes.size() >= sizeof(Group); bytes.remove_prefix(sizeof(Group))) {
    const auto group = load<Group>(bytes.data());
    std::uint64_t all = 0;
    for (std::size_t i = 0; i < sizeof(Group); i += sizeof all) all |= load<std::uint64_t>(bytes.data() + i);
    if ((all & ~(ones * 0x7F)) == 0) {
      out =
          std::transform(group.begin(), group.end(), out, [](Unit unit) { return static_cast<char>(unit); });
    } else if (sizeof(Unit) == 1 || (all & ~(ones * 0x7FF)) == 0) {
      out = encode_below_u0800(group, out);
    } else {
      for (const Unit unit : group) out = encode(unit, out);
    }
  }
  for (; !bytes.empty(); bytes.remove_prefix(sizeof(Unit))) out = encode(load<Unit>(bytes.data()), out);
  return out;
}

}  // namespace

void append_utf8(CodeUnits units, std::string& out) {
  if (units.searchable) {
    out.append(units.bytes);
    return;
  }
  const auto encode_block = units.width == 1   ? encode_all<std::uint8_t>
                            : units.width == 2 ? encode_all<std::uint16_t>
                                               : encode_all<std::uint32_t>;
  constexpr std::size_t block = 2048;
  std::array<char, block * detail::longest_character> encoded;
  for (std::size_t at = 0; at < units.size(); at += block)
    out.append(encoded.data(), encode_block(units.slice(at, at + block).bytes, encoded.data()));
}

std::string_view as_utf8(CodeUnits units, std::string& storage) {
  if (units.searchable) return units.bytes;
  storage.clear();
  storage.reserve(2 * units.size());
  append_utf8(units, storage);
  return storage;
}

void append_widened(CodeUnits units, std::size_t width, std::string& out) {
  if (units.width == width) {
    out.append(units.bytes);
    return;
  }
  // The machine is little-endian, so a wider unit is the same bytes and then zeros.
  const std::size_t start = out.size();
  out.resize(start + units.size() * width);
  char* to = out.data() + start;
  for (std::size_t at = 0; at < units.bytes.size(); at += units.width, to += width) {
    to[0] = units.bytes[at];
    if (units.width == 2) to[1] = units.bytes[at + 1];
  }
}

}  // namespace dowse::python
