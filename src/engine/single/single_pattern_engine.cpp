#include "engine/single/single_pattern_engine.hpp"

#include <array>
#include <bit>
#include <utility>

namespace dowse::detail {
namespace {

constexpr std::size_t max_hits = 32;
// Verifying one candidate costs as much as this many more probes on its block.
constexpr std::size_t probes_per_verification = 8;
// For a pattern that is one byte repeated, measuring the text's runs is about half as fast as the first two
// probes. It replaces the probes once they need a third, or once the work of verifying exceeds
// `run_verification_credit` plus one for every `bytes_per_run_verification` bytes.
constexpr std::uint64_t run_verification_credit = 512;
constexpr std::uint64_t bytes_per_run_verification = 32;

// Whether each byte equals the one `period` further on.
bool has_period(std::string_view pattern, std::size_t period) {
  const std::size_t size = pattern.size() - period;
  return simd::common_prefix(simd::bytes_of(pattern), simd::bytes_of(pattern) + period, size) == size;
}

}  // namespace

bool may_overlap_itself(std::string_view pattern) {
  for (std::size_t period = 1; period < pattern.size(); ++period) {
    if (has_period(pattern, period)) return true;
  }
  return false;
}

SinglePatternEngine::SinglePatternEngine(std::string_view pattern, bool overlapping, std::size_t id,
                                         const Overrides& overrides)
    : pattern_(pattern),
      id_(id),
      overlapping_(overlapping),
      is_run_(overrides.method == Overrides::Method::planned && pattern.size() > simd::Probes::most &&
              has_period(pattern, 1)),
      matches_wanted_(overrides, 1, 512),
      probes_(pattern),
      verifier_(pattern, overlapping),
      sampler_(pattern, overrides) {
  if (overrides.method == Overrides::Method::none) verifier_.use_two_way();
}

void SinglePatternEngine::start(std::string_view text) {
  text_ = text;
  next_ = 0;
  run_end_ = 0;
  probes_.start();
  verifier_.start();
}

std::size_t SinglePatternEngine::scan(std::size_t from, std::size_t to, MatchBuffer& found) {
  Sink sink{std::min(matches_wanted_.next(), found.wanted()), &found};
  run(from, to, sink);
  return sink.room == 0 ? sink.last + 1 : to;
}

bool SinglePatternEngine::count(std::size_t from, std::size_t to, std::size_t& matches) {
  Sink sink{.only_counts = true};
  run(from, to, sink);
  matches = Sink{}.room - sink.room;
  return true;
}

std::size_t SinglePatternEngine::first(std::size_t from, std::size_t to) {
  Sink sink{.room = 1};
  run(from, to, sink);
  return sink.last;
}

std::size_t SinglePatternEngine::last(std::size_t from, std::size_t to) {
  Sink sink;
  run(from, to, sink);
  return sink.last;
}

std::string SinglePatternEngine::engine_names() const {
  std::string names = std::to_string(probes_.probes().count) + "-byte probes";
  if (sampler_.used() == Sampling::words) names += ", word sampling";
  if (sampler_.used() == Sampling::qgrams) names += ", q-gram sampling";
  if (measuring_runs_) names += ", run lengths";
  if (verifier_.uses_two_way()) names += ", two-way";
  return names;
}

inline void SinglePatternEngine::report(std::size_t position, Sink& sink) const {
  --sink.room;
  sink.last = position;
  if (sink.found != nullptr) sink.found->push_back({position, position + pattern_.size(), id_});
}

void SinglePatternEngine::run(std::size_t from, std::size_t to, Sink& sink) {
  if (text_.size() < pattern_.size()) return;
  next_ = std::max(next_, from);
  end_ = std::min(to, text_.size() - pattern_.size() + 1);
  if (is_run_ && pattern_.size() >= simd::block) return find_long_runs(sink);
  if (next_ < end_ && verifier_.remembers(next_)) verify(next_, sink);
  while (next_ < end_ && sink.room > 0) {
    const std::size_t begin = next_;
    // A search for one match may end at any moment, so it looks ahead in proportion to how far it has come.
    const std::size_t ahead =
        sink.room > 1 ? end_ - begin
                      : std::min<std::size_t>(end_ - begin, 8 * (filtered_ + simd::quick_find_bytes));
    const std::size_t to_probe =
        measuring_runs_ ? ahead
                        : sampler_.positions_to_probe(simd::bytes_of(text_), begin, end_, filtered_ + ahead);
    if (to_probe > 0) {
      probe(begin, begin + std::min({to_probe, ahead, probes_.until_review()}), sink);
      probes_.probed(next_ - begin);
      sampler_.probed(next_ - begin, probes_.probes().count);
    } else {
      skip(begin + ahead, sink);
    }
  }
}

void SinglePatternEngine::skip(std::size_t to, Sink& sink) {
  const std::size_t room = sink.room;
  const QGramSampler::Remainder remainder = sampler_.sample(simd::bytes_of(text_), next_, to, room);
  filtered_ += remainder.reached - remainder.from;
  verifier_.earn(remainder.reached - remainder.from);
  for (const simd::Range range : remainder.ranges) {
    probe(range.begin, range.end, sink);
    if (sink.room == 0) break;
  }
  if (sink.room > 0) next_ = std::max(next_, remainder.reached);
  sampler_.sampled(remainder, room - sink.room);
}

void SinglePatternEngine::find_long_runs(Sink& sink) {
  measuring_runs_ = true;
  while (next_ < end_ && sink.room > 0) {
    const simd::Progress done = simd::find_long_run(as_run(), simd::bytes_of(text_), next_, end_, run_end_);
    filtered_ += done.reached - next_ + done.count;
    next_ = done.reached;
    if (next_ >= end_) return;
    report(next_, sink);
    run_end_ = next_ + pattern_.size();
    next_ += step();
  }
}

// Whether the search for a short run has changed from probes to measuring runs. That change is permanent.
bool SinglePatternEngine::measures_runs() {
  if (is_run_ && !measuring_runs_) {
    measuring_runs_ = probes_.probes().count > RareBytePrefilter::first_probes ||
                      verifier_.work() > run_verification_credit + filtered_ / bytes_per_run_verification;
  }
  return measuring_runs_;
}

void SinglePatternEngine::probe(std::size_t from, std::size_t to, Sink& sink) {
  const bool counts_in_kernel = sink.only_counts && pattern_.size() <= simd::Probes::most;
  std::array<simd::Hit, max_hits + simd::spare_hits> hits;
  next_ = std::max(next_, from);
  while (next_ < to) {
    const std::size_t begin = next_;
    const bool by_runs = measures_runs();
    const bool exact = by_runs || probes_.exact();
    if (counts_in_kernel && exact) {
      const std::size_t apart = may_overlap_itself(pattern_) ? step() : 1;
      const simd::Progress done = simd::count_probed(probes_.probes(), text_, begin, to, apart);
      sink.room -= done.count;
      filtered_ += to - begin;
      next_ = done.reached;
      return;
    }
    const std::size_t room = sink.room;
    const std::size_t wanted =
        std::min(room, !exact && probes_.learning() ? RareBytePrefilter::misses_to_learn : max_hits);
    const simd::Progress done = by_runs
                                    ? simd::list_short_runs(as_run(), text_, begin, to, hits.data(), wanted)
                                    : simd::probe(probes_.probes(), text_, begin, to, hits.data(), wanted);
    filtered_ += done.reached - begin;
    verifier_.earn(done.reached - begin);
    for (std::size_t i = 0; i < done.count; ++i) {
      exact ? take(hits[i], sink) : decide(hits[i], sink);
      if (sink.room == 0) return;
    }
    next_ = std::max(next_, done.reached);

    // Where stopping for matches costs more than the missing probes would, count them without stopping.
    const std::size_t matches = room - sink.room;
    const std::size_t missing = pattern_.size() - probes_.probes().count;
    if (counts_in_kernel && matches >= RareBytePrefilter::misses_to_learn / 2 &&
        matches * RareBytePrefilter::tolerable_miss_gap > missing * (next_ - begin)) {
      probes_.make_exact();
    }
  }
}

// The positions of `hit` that are not yet decided.
std::uint64_t SinglePatternEngine::undecided(const simd::Hit& hit) const {
  if (next_ <= hit.base) return hit.mask;
  return next_ - hit.base < simd::block ? hit.mask & ~simd::low_bits(next_ - hit.base) : 0;
}

// Takes positions that are known to be occurrences, of a pattern no longer than a block.
inline void SinglePatternEngine::take(const simd::Hit& hit, Sink& sink) {
  // These are local copies, since the compiler must assume that writing a match changes the originals.
  const std::size_t base = hit.base;
  const std::size_t distance = step();
  const std::uint64_t beyond = ~simd::low_bits(distance);
  Sink own = sink;
  std::size_t next = next_;
  for (std::uint64_t mask = undecided(hit); mask != 0 && own.room > 0;) {
    const int bit = std::countr_zero(mask);
    report(base + bit, own);
    next = base + bit + distance;
    mask &= beyond << bit;
  }
  next_ = next;
  sink.room = own.room;
  sink.last = own.last;
}

inline void SinglePatternEngine::decide(simd::Hit hit, Sink& sink) {
  const std::string_view prefix = pattern_.substr(0, simd::block);
  // The first candidate is always verified on its own, so that the probes go on learning.
  bool may_narrow = hit.base + simd::block + prefix.size() <= text_.size();
  for (hit.mask = undecided(hit); hit.mask != 0 && sink.room > 0;) {
    verify(hit.base + std::countr_zero(hit.mask), sink);
    hit.mask = undecided(hit);
    if (hit.mask == 0 || !std::exchange(may_narrow, false)) continue;
    if (std::popcount(hit.mask) * probes_per_verification < prefix.size()) continue;
    hit.mask = simd::narrow(hit.mask, simd::bytes_of(text_) + hit.base, prefix);
    filtered_ += simd::block;
    if (prefix.size() == pattern_.size()) return take(hit, sink);
  }
}

inline void SinglePatternEngine::verify(std::size_t position, Sink& sink) {
  do {
    const Verifier::Verdict verdict = verifier_.verify(simd::bytes_of(text_), position);
    if (verdict.found) {
      report(position, sink);
    } else {
      probes_.missed(text_, position, verdict.mismatch);
    }
    position += verdict.shift;
  } while (verifier_.remembers(position) && position < end_ && sink.room > 0);
  next_ = position;
}

}  // namespace dowse::detail
