#include "engine/skipper.hpp"

#include <algorithm>

namespace dowse::detail {

using planner::Sampling;

Skipper::Skipper(std::string_view pattern, const planner::Overrides& overrides)
    : pattern_(pattern),
      kind_(planner::sampling_for(pattern.size(), overrides)),
      forced_(overrides.always_sample()) {}

std::size_t Skipper::pause(const simd::Byte* text, std::size_t from, std::size_t to, std::size_t horizon) {
  const std::size_t all = to - from;
  if (resting_ > 0) return std::min(resting_, all);
  if (kind_ == Sampling::none || (horizon < planner::shortest_sampled_text && !forced_)) return all;
  prepare(horizon);
  if (kind_ == Sampling::none || all < step_) return all;
  if (saving() <= 0 && !forced_) {
    rest();
    return std::min(resting_, all);
  }
  return kind_ == Sampling::words ? -reinterpret_cast<std::uintptr_t>(text + from + 7) % simd::block : 0;
}

Skipper::Windows Skipper::skip(const simd::Byte* text, std::size_t from, std::size_t to, std::size_t wanted) {
  wanted = std::min(wanted, most_windows);
  const bool words = kind_ == Sampling::words;
  const simd::Progress done = words ? simd::sample_words(words_, text, from, to, starts_.data(), wanted)
                                    : simd::sample_pieces(pieces_, text, from, to, starts_.data(), wanted);
  return {from, done.reached, words ? simd::block : step_, {starts_.data(), done.count}};
}

void Skipper::skipped(const Windows& windows, std::size_t matches) {
  const auto count = static_cast<float>(windows.starts.size());
  // The probes would have stopped for the matches too, though at about half the cost.
  const float stops = count - std::min(count, static_cast<float>(matches)) / 2;
  credit_ += static_cast<float>(windows.reached - windows.from) * saving() - stops * planner::window_cost -
             count * static_cast<float>(windows.width) * planner::probe_cost(probes_);
  if (credit_ >= planner::most_sampling_credit) {
    credit_ = planner::most_sampling_credit;
    next_rest_ = planner::shortest_rest;
  } else if (credit_ < 0 && !forced_) {
    rest();
  }
}

void Skipper::probed(std::size_t bytes, std::size_t probes) {
  if (resting_ == 0) return;
  resting_ -= std::min(resting_, bytes);
  probes_ = probes;
}

void Skipper::rest() {
  resting_ = next_rest_;
  next_rest_ = std::min(2 * next_rest_, planner::longest_rest);
  credit_ = 0;
}

// Cycles a byte that sampling saves where it rules everything out.
float Skipper::saving() const {
  const float own =
      kind_ == Sampling::words ? planner::word_table_cost : planner::piece_cost() / static_cast<float>(step_);
  return planner::probe_cost(probes_) - own;
}

void Skipper::prepare(std::size_t horizon) {
  if (kind_ == Sampling::words) {
    if (step_ == 0) build_word_table();
    return;
  }
  const planner::SampleShape shape = planner::shape_for(pattern_.size(), horizon);
  if (shape.stride < step_ + step_ / 2 + 1) return;
  step_ = shape.stride;
  const unsigned index_bits = std::min(planner::bloom_index_bits(2 * step_), planner::most_piece_index_bits);
  pieces_ = {simd::PieceHash(shape.piece), {bloom_words_.data(), index_bits}, step_};
  std::fill_n(bloom_words_.begin(), std::size_t{1} << index_bits, 0);
  std::array<std::uint32_t, simd::block> hashes{};
  for (std::size_t start = 0; start < step_; start += hashes.size()) {
    const std::size_t count = std::min(hashes.size(), step_ - start);
    pieces_.hash.of_each(simd::bytes_of(pattern_) + start, count, hashes.data());
    simd::add_hashes(pieces_.bloom, hashes.data(), count);
  }
}

// About one multiplier in eight puts eight words into sixteen slots without a collision.
void Skipper::build_word_table() {
  constexpr std::size_t tries = 256;
  std::array<std::uint64_t, 8> words{};
  for (std::size_t offset = 0; offset < words.size(); ++offset) {
    words[offset] = simd::load<std::uint64_t>(pattern_.data() + offset);
  }
  words_.multiplier = simd::multipliers[0];
  for (std::size_t attempt = 0; attempt < tries; ++attempt) {
    words_.multiplier = (words_.multiplier * simd::multipliers[1] + simd::multipliers[2]) | 1;
    const auto slot = [&](std::uint64_t word) -> std::uint64_t& {
      return words_.words[word * words_.multiplier >> (64 - simd::WordTable::index_bits)];
    };
    words_.words.fill(words[0]);  // no other word can equal it, so it marks a slot as empty
    for (const std::uint64_t word : words) slot(word) = word;
    if (std::all_of(words.begin(), words.end(), [&](std::uint64_t word) { return slot(word) == word; })) {
      step_ = simd::WordTable::step;
      return;
    }
  }
  kind_ = Sampling::none;
}

}  // namespace dowse::detail
