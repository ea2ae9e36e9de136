#include "simd/starts.hpp"

#include "simd/list_prefilter.hpp"
#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/starts.cpp"
#include <hwy/foreach_target.h>

#include "simd/starts-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dowse::simd::HWY_NAMESPACE {
namespace {

std::uint64_t mark_starts(const StartRule& rule, std::string_view text, std::size_t at) {
  return starts_of_block(rule, text, at);
}

std::size_t mark_many_starts(const StartRule& shared_rule, std::string_view text, std::size_t from,
                             std::size_t to, std::size_t wanted, std::uint64_t* masks) {
  const StartRule rule = shared_rule;  // a copy cannot alias the masks
  std::size_t size = HWY_MIN(to - from, filter_chunk);
  if (rule.teddy != nullptr && from + size + filter_overread <= text.size()) {
    simd::teddy(*rule.teddy, bytes_of(text) + from, size, masks);
  } else {
    std::size_t at = 0;
    for (std::size_t count = 0; at < size && count <= wanted; at += block) {
      fetch_ahead(bytes_of(text) + from + at);
      count += hwy::PopCount(masks[at / block] = mark_by_bytes<true>(rule, text, from + at));
    }
    size = HWY_MIN(size, at);
  }
  masks[(size - 1) / block] &= low_bits((size - 1) % block + 1);
  return size;
}

std::size_t mark_breaks(const BreakRule& shared_rule, std::string_view text, std::size_t from, std::size_t to,
                        std::uint64_t* masks) {
  const BreakRule rule = shared_rule;  // a copy cannot alias the masks
  std::size_t count = 0;
  for (; from < to; from += block) {
    std::uint64_t spaces = 0;
    std::uint64_t before = 0;
    std::uint64_t after = 0;
    for_block<true>(bytes_of(text) + from, text.size() - from,
                    [&](Vector bytes, std::size_t offset) HWY_ATTR {
                      const SetLookup lookup(bytes);
                      spaces |= bits(tag, hn::Eq(bytes, splat(' '))) << offset;
                      before |= lookup.in(rule.before_space) << offset;
                      after |= lookup.in(rule.after_space) << offset;
                    });
    count += hwy::PopCount(*masks++ = (spaces & ~before << 1) | (spaces << 1 & ~after));
  }
  return count;
}

Hit take_marks(const std::uint64_t* masks, std::size_t size, std::size_t wanted) {
  Hit taken{0, 0};
  for (std::size_t index = 0, count = 0; taken.base < size; ++index, taken.base += block) {
    count += hwy::PopCount(masks[index]);
    if (count > wanted) break;
    taken.mask |= std::uint64_t{masks[index] != 0} << index;
  }
  return {HWY_MIN(taken.base, size), taken.mask};
}

}  // namespace
}  // namespace dowse::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dowse::simd {
constinit decltype(mark_starts) mark_starts = DOWSE_VERSIONS(mark_starts);
constinit decltype(mark_breaks) mark_breaks = DOWSE_VERSIONS(mark_breaks);
constinit decltype(take_marks) take_marks = DOWSE_VERSIONS(take_marks);
constinit decltype(mark_many_starts) mark_many_starts = DOWSE_VERSIONS(mark_many_starts);
}  // namespace dowse::simd
#endif
