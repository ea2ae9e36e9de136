#include "tools/seq/output/tie_breaker.hpp"

#include <algorithm>
#include <limits>

namespace dowse::seq {
namespace {

// With this many letters, a flank is the usual one by chance at one place in 256.
constexpr std::size_t flank_letters = 4;

// All positions from 32,767 on count as this one, which is never the usual position.
constexpr std::uint16_t far = std::numeric_limits<std::uint16_t>::max();

bool agree(std::span<const Candidate> candidates) {
  return std::ranges::all_of(candidates, [&](const Candidate& candidate) {
    return candidate.name != Candidate::several && candidate.name == candidates.front().name;
  });
}

void count_at(std::vector<std::uint64_t>& counts, std::size_t index) {
  if (index >= counts.size()) counts.resize(index + 1);
  ++counts[index];
}

}  // namespace

Candidate::Candidate(std::uint32_t name_number, std::string_view record, std::size_t begin, std::size_t end,
                     bool on_minus_strand)
    : name(name_number),
      position(
          static_cast<std::uint16_t>(std::min<std::size_t>(2 * begin + (on_minus_strand ? 1 : 0), far))) {
  // The flank is read along the strand that matches, with the two bits of packed_text.hpp for a letter. A
  // leading 1 tells how many letters there are.
  const std::size_t size = std::min(flank_letters, on_minus_strand ? record.size() - end : begin);
  unsigned bits = 1;
  for (std::size_t i = 0; i < size; ++i)
    bits = bits << 2 | (on_minus_strand ? (record[end + i] >> 1 & 3) ^ 2 : record[begin - 1 - i] >> 1 & 3);
  flank = static_cast<std::uint16_t>(bits);
}

void TieBreaker::add(std::span<const Candidate> record, std::span<std::uint64_t> counts) {
  if (agree(record)) {
    ++counts[record.front().name];
    ++counted_;
    count_at(flanks_, record.front().flank);
    if (record.front().position != far) count_at(positions_, record.front().position);
  } else if (std::ranges::count(record, Candidate::several, &Candidate::name) == std::ssize(record)) {
    ++unsettled_;
  } else {
    const std::size_t size = record.size();
    ties_.append({reinterpret_cast<const char*>(&size), sizeof size});
    ties_.append({reinterpret_cast<const char*>(record.data()), record.size_bytes()});
  }
}

std::uint64_t TieBreaker::settle(std::span<std::uint64_t> counts) {
  std::vector<Candidate> candidates;
  const auto prefer_usual = [&](std::uint16_t Candidate::*place, const std::vector<std::uint64_t>& records) {
    const auto is_unusual = [&](const Candidate& candidate) {
      return candidate.*place >= records.size() || 2 * records[candidate.*place] <= counted_;
    };
    if (!std::ranges::all_of(candidates, is_unusual)) std::erase_if(candidates, is_unusual);
  };
  std::uint64_t at = 0;
  const auto take = [&](void* into, std::size_t size) {
    at += ties_.read(at, at + size).copy(static_cast<char*>(into), size);
  };
  while (at < ties_.end()) {
    std::size_t size = 0;
    take(&size, sizeof size);
    candidates.resize(size);
    take(candidates.data(), size * sizeof(Candidate));
    prefer_usual(&Candidate::flank, flanks_);
    prefer_usual(&Candidate::position, positions_);
    ++(agree(candidates) ? counts[candidates.front().name] : unsettled_);
  }
  return unsettled_;
}

}  // namespace dowse::seq
