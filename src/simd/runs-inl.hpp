// The kernels of runs.hpp, which find runs of one byte. They use the `Marker` of lines-inl.hpp.
#include "simd/runs.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

// As `Marker::of_block`, for the text's last, partial block.
HWY_NOINLINE std::uint64_t equal_until_end(std::string_view text, std::size_t at, Byte byte) {
  return at < text.size() ? Marker<0xFF>(byte).of_part(bytes_of(text) + at, text.size() - at) : 0;
}

Progress list_short_runs(Run run, std::string_view text, std::size_t at, std::size_t to, Hit* hits,
                         std::size_t wanted) {
  // `mask &= mask >> shift` turns the starts of runs of n into those of n + shift, for a shift of up to n.
  std::array<std::size_t, std::countr_zero(block)> shifts{};
  std::size_t covered = 1;
  for (std::size_t& shift : shifts) covered += shift = std::min(covered, run.size - covered);

  const Marker<0xFF> marker(run.byte);
  const auto equal_at = [&](std::size_t begin) HWY_ATTR {
    return HWY_LIKELY(begin + block <= text.size()) ? marker.of_block(bytes_of(text) + begin)
                                                    : equal_until_end(text, begin, run.byte);
  };
  std::size_t count = 0;
  for (std::uint64_t next = equal_at(at); at < to; at += block) {
    fetch_ahead(bytes_of(text) + at, 1024);
    std::uint64_t starts = next;
    next = equal_at(at + block);
    // One run may cross into the next block.
    const std::size_t tail = std::countl_one(starts);
    const std::size_t head = std::countr_one(next);
    for (const std::size_t shift : shifts) starts &= starts >> shift;
    if (HWY_LIKELY(starts == 0 && tail + head < run.size)) continue;
    if (tail > 0 && tail + head >= run.size)
      starts |= low_bits(std::min(tail, tail + head - run.size + 1)) << (block - tail);
    hits[count] = {at, starts & low_bits(std::min(block, to - at))};
    count += hits[count].mask != 0;
    if (count >= wanted) return {std::min(to, at + block), count};
  }
  return {to, count};
}

Progress find_long_run(Run run, const Byte* text, std::size_t at, std::size_t to, std::size_t known) {
  const Marker<0xFF> marker(run.byte);
  const Byte* last = text + run.size - 1;
  std::size_t compared = 0;
  while (at < to) {
    // A branch, unlike a computed shift, lets the CPU run ahead into the next windows.
    ++compared;
    fetch_ahead(last + at, 16 * run.size);
    if (last[at] != run.byte) {
      at += run.size;
      continue;
    }
    std::size_t begin = at + run.size;
    std::uint64_t others = 0;
    do {
      begin = std::max(begin, at + block) - block;
      others = ~marker.of_block(text + begin);
      compared += block;
    } while (others == 0 && begin > std::max(at, known));
    if (others == 0) break;
    at = begin + std::bit_width(others);
  }
  return {at, compared};
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
