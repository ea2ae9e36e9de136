#include "engine/search/streams.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "engine/search/forward_search.hpp"

namespace dowse::detail {
namespace {

// A tail of up to `short_tail` bytes is searched again after every chunk. A longer one is searched again only
// once it has grown by one part in `growth_divisor`, which keeps a stream of tiny chunks linear.
constexpr std::size_t short_tail = 256;
constexpr std::size_t growth_divisor = 4;

// Calls `search(text, offset, limit)` for one or two pieces of the stream that cover its tail and the chunk,
// unless the first call returns false. A large chunk is searched where it lies. Its first positions depend on
// the tail, so they are searched in a copy of the tail, with enough of the chunk to decide those before
// `limit`. The last piece has no limit.
template <class SearchPiece>
[[gnu::always_inline]] inline void for_each_piece(StreamState& stream, std::string_view chunk,
                                                  SearchPiece search) {
  const std::size_t held = stream.tail.size();
  std::array<char, longest_short_text> joined;
  std::string_view text = chunk;
  std::uint64_t offset = stream.offset;
  if (held + chunk.size() <= joined.size()) {
    stream.tail.copy(joined.data(), held);
    text = {joined.data(), held + chunk.copy(joined.data() + held, chunk.size())};
  } else {
    // The first two characters may look different without the tail, so the steps begin after those.
    const std::size_t first = std::min(chunk.size(), 2 * longest_character);
    const std::size_t limit = stream.plan->step_forward(chunk, first, 2 * Plan::lookbehind);
    const std::size_t head = stream.plan->context_end(chunk, limit);
    if (chunk.size() <= 2 * head) {
      text = stream.tail.append(chunk);
    } else {
      if (!search(stream.tail.append(chunk.substr(0, head)), offset, held + limit)) return;
      offset += held;
    }
  }
  search(text, offset, npos);
}

// Makes the tail the bytes of `text` from `first` on. `text` begins at `offset`, and may be the tail itself.
void keep_tail(StreamState& stream, std::string_view text, std::uint64_t offset, std::size_t first) {
  stream.tail.assign(text.substr(first));
  stream.offset = offset + first;
  if (stream.tail.capacity() > 2 * stream.tail.size() + std::string().capacity()) stream.tail.shrink_to_fit();
}

// A cursor learns what is rare in its text, and a new one for each chunk would learn it again. So each thread
// keeps the cursor of its last `Stream` for the next call. A call takes the cursor out meanwhile, since its
// callback may feed another stream.
struct SpareCursor {
  std::weak_ptr<const Plan> plan;
  std::unique_ptr<Cursor> cursor;
};

// The thread's spare cursor, or null in a destructor that runs after the thread has freed it.
[[gnu::noinline]] SpareCursor* spare_cursor() {
  thread_local bool is_freed = false;
  struct Holder : SpareCursor {
    ~Holder() { is_freed = true; }
  };
  thread_local Holder holder;
  return is_freed ? nullptr : &holder;
}

// The size of `text` without a last character that more bytes could complete.
std::size_t without_incomplete_character(std::string_view text) {
  for (std::size_t size = 1; size < longest_character && size <= text.size(); ++size) {
    if (static_cast<simd::Byte>(text[text.size() - size]) < 0x80) break;
    // One of these two fillers fits the range that each lead allows for its second byte.
    for (const char filler : {'\x80', '\xA0'}) {
      std::array<char, longest_character> completed{filler, filler, filler, filler};
      text.copy(completed.data(), size, text.size() - size);
      if (decode_utf8({completed.data(), completed.size()}, 0).size > size) return text.size() - size;
    }
  }
  return text.size();
}

// Whether the last `size` bytes of `text` only lengthen a long run of spacing, or a letter that already has
// very many marks. Each is folded as a whole, so one that grows is left until it ends. The empty pattern
// matches between a letter's marks, so it does not wait for those. A run's first white space does more than
// lengthen it, since it may end a word.
bool only_lengthens(const Plan& plan, std::string_view text, std::size_t size) {
  constexpr std::size_t long_letter = (max_dropped_accents + 2) * longest_character;
  const std::uint8_t marks = NormalRule(plan.options().normalize, Case::sensitive).marks;
  bool is_letter = plan.normalizes() && !plan.empty_pattern();
  bool is_run = plan.ignores_spacing();
  bool has_white = false;
  const std::size_t end = without_incomplete_character(text);
  for (std::size_t at = character_start(text, text.size() - size - long_letter);
       at < end && (is_letter || is_run);) {
    const Character character = decode_utf8(text, at);
    const Look look = plan.ignores_spacing() ? look_at(text, at) : Look::visible;
    is_letter = is_letter && ((normal_form(character.code).flags & marks) != 0 || look == Look::invisible);
    at += character.size;
    has_white = has_white || (look == Look::white && at + size <= text.size());
    is_run = is_run && (look == Look::invisible || (look == Look::white && has_white));
  }
  return is_letter || is_run;
}

// For each `Wait`, an offset in a stream. An occurrence is certain if it ends before the limit for its wait.
using Limits = std::array<std::uint64_t, static_cast<std::size_t>(Wait::character_after_colon) + 1>;

// Sets the limits, up to the plan's longest wait, once `text`, which begins at `offset`, ends the stream.
[[gnu::always_inline]] inline void set_limits(Limits& limits, const Plan& plan, std::string_view text,
                                              std::uint64_t offset) {
  limits[0] = offset + text.size() + 1;
  if (plan.wait() == Wait::nothing) return;
  std::size_t size = without_incomplete_character(text);
  if (plan.ignores_spacing()) {
    // A last run may grow. Its white space decides all that ends before it, and its invisible characters
    // nothing.
    const Run run = run_before(text, size);
    if (run.has_white && !run.is_long) return limits.fill(offset + run.begin + 1);
    if (!run.is_long) size = run.begin;
  }
  std::size_t last = size == 0 ? 0 : character_start(text, size - 1);
  // The normal form of a character beyond ASCII may be a dot or a colon.
  const bool is_dot = text.substr(last).starts_with('.') || (plan.normalizes() && size - last > 1);
  const bool is_colon = text.substr(last).starts_with(':');
  if (plan.ignores_spacing()) last = before_invisible(text, last);
  limits = {limits[0], offset + size + 1, offset + size, offset + (is_dot ? last : size),
            offset + (is_dot || is_colon ? last : size)};
}

// One call of an eager stream.
class EagerFeed {
 public:
  EagerFeed(StreamState& stream, bool end, MatchSink sink)
      : stream_(stream), plan_(*stream.plan), end_(end), sink_(sink) {
    limits_.fill(npos);
  }

  Progress run(std::string_view chunk) {
    const std::size_t held = stream_.tail.size();
    if (!stream_.forward && held > short_tail && chunk.size() < held / growth_divisor && !end_)
      stream_.forward.reset(new ForwardSearch(plan_, first_position(), held + held / growth_divisor));
    const std::size_t searched = held - (stream_.forward ? std::exchange(stream_.forward->unsearched, 0) : 0);
    const bool follows = stream_.forward && held + chunk.size() < stream_.forward->last_size() && !end_;
    if (follows && only_lengthens(plan_, stream_.tail.append(chunk), chunk.size())) {
      stream_.forward->unsearched = stream_.tail.size() - searched;
      return total_;
    }
    // Before the first byte, not even the empty pattern has been reported.
    if (stream_.offset + searched > 0)
      set_limits(old_limits_, plan_, {stream_.tail.data(), searched}, stream_.offset);
    if (follows) return follow(stream_.tail);
    stream_.forward.reset();
    std::uint64_t next = stream_.offset + first_position();
    for_each_piece(stream_, chunk, [&](std::string_view text, std::uint64_t offset, std::size_t limit) {
      if (limit == npos && !end_) set_limits(limits_, plan_, text, offset);
      plan_.tail_bounds().prefetch(text);
      const Progress progress =
          search_range(plan_, plan_.selection(), text, next - offset, limit,
                       [&](std::span<Match> matches) { return report(matches, offset); });
      total_.stopped = progress.stopped;
      total_.work += progress.work;
      if (limit == npos && !end_) {
        const std::size_t first = tail_begin(text, limit_for(plan_) - offset);
        keep_tail(stream_, text, offset,
                  plan_.wait() == Wait::nothing ? first : plan_.context_begin(text, first));
      }
      next = offset + limit;
      return !progress.stopped;
    });
    return total_;
  }

 private:
  // The tail's bytes before this position are only context.
  [[nodiscard]] std::size_t first_position() const {
    const bool has_context = stream_.offset > 0 && plan_.wait() != Wait::nothing;
    return has_context ? plan_.step_forward(stream_.tail, 0, Plan::lookbehind) : 0;
  }

  [[nodiscard]] std::uint64_t limit_for(const Plan& plan) const {
    return limits_[static_cast<std::size_t>(plan.wait())];
  }

  // No occurrence that ends at `limit` or later begins before the result.
  [[nodiscard]] std::size_t tail_begin(std::string_view text, std::size_t limit) const {
    if (limit == 0) return 0;
    if (plan_.mixed() == nullptr || !plan_.mixed()->needs_parts()) return tail_begin(plan_, text, limit - 1);
    for (const std::size_t at = limit - 1; const Plan::Part& part : plan_.parts())
      limit = std::min(limit, tail_begin(*part.plan, text, at));
    return limit;
  }

  // No occurrence that ends after `at` begins before the result.
  static std::size_t tail_begin(const Plan& plan, std::string_view text, std::size_t at) {
    const std::size_t begin = at - plan.tail_bounds()(text.substr(0, at));
    const bool keeps_offsets = plan.options().ignore_case != Case::unicode && !plan.normalizes();
    const std::string_view last_bytes = text.substr(std::min(begin, at - std::min(at, TailBounds::qgram)));
    if (!plan.ignores_spacing() && (keeps_offsets || is_ascii(last_bytes))) return begin;
    return folded_tail_begin(plan, text, at);
  }

  // As `tail_begin`, for a text whose last bytes must be folded to tell.
  [[gnu::noinline]] static std::size_t folded_tail_begin(const Plan& plan, std::string_view text,
                                                         std::size_t at) {
    const std::size_t earliest = plan.step_back(text, at, plan.lookahead());
    const std::size_t base = plan.context_begin(text, earliest);
    FoldedText folded;
    folded.assign(text.substr(base), plan.folding(), plan.boundaries());
    const std::size_t length = final_length(plan, folded, at - base);
    const std::size_t first = length - plan.tail_bounds()(folded.text().substr(0, length));
    return std::clamp(base + folded.original_edges(first).begin, earliest, at);
  }

  // Reports those of the occurrences that have become certain in this call.
  bool report(std::span<Match> occurrences, std::uint64_t offset) {
    const MixedRules* const mixed = plan_.mixed();
    std::size_t count = 0;
    for (const Match occurrence : occurrences) {
      const auto wait =
          static_cast<std::size_t>(mixed != nullptr ? mixed->wait(occurrence.pattern) : plan_.wait());
      if (occurrence.end + offset >= old_limits_[wait] && occurrence.end + offset < limits_[wait])
        occurrences[count++] = {occurrence.begin + offset, occurrence.end + offset, occurrence.pattern};
    }
    return count == 0 || sink_(occurrences.first(count));
  }

  // Searches the new end of the tail with the forward automata.
  [[gnu::noinline]] Progress follow(std::string_view tail) {
    set_limits(limits_, plan_, tail, stream_.offset);
    for (std::size_t index = 0; index < plan_.parts().size(); ++index)
      total_.work +=
          stream_.forward->advance(index, tail, limit_for(*plan_.parts()[index].plan) - stream_.offset);
    std::vector<Match> found = stream_.forward->take(limit_for(plan_) - stream_.offset);
    const bool wants_all = plan_.selection().duplicates == Duplicates::all && !plan_.next_equal().empty();
    for (std::size_t index = 0; wants_all && index < found.size(); ++index) {
      if (const std::size_t id = plan_.next_equal()[found[index].pattern]; id != 0)
        found.push_back({found[index].begin, found[index].end, id});
    }
    std::ranges::sort(found, InOrder());
    total_.stopped = !report({found.data(), select(found, plan_.selection())}, stream_.offset);
    return total_;
  }

  StreamState& stream_;
  const Plan& plan_;
  bool end_;
  MatchSink sink_;
  // The call reports the occurrences that end from the old limits on, and before the new ones.
  Limits old_limits_{};
  Limits limits_;
  Progress total_;
};

}  // namespace

void StreamState::Delete::operator()(ForwardSearch* search) const noexcept {
  delete search;
}

Progress feed_in_order(StreamState& stream, std::uint64_t& settled, std::string_view chunk, bool end,
                       const PieceSink& sink) {
  const Plan& plan = *stream.plan;
  const std::size_t lookahead = plan.lookahead();
  const std::size_t wait = lookahead <= short_tail ? 0 : lookahead / growth_divisor;
  // The cursor for very long patterns is too large to keep.
  SpareCursor* spare = lookahead <= longest_short_text ? spare_cursor() : nullptr;
  Progress total;
  // Runs of spacing may make the tail far longer than the lookahead. Such a tail is searched only when the
  // stream's size passes a multiple of `stride`.
  const std::size_t held = stream.tail.size();
  const std::size_t stride = held <= 2 * (lookahead + short_tail) ? 0 : std::bit_floor(held / growth_divisor);
  const std::uint64_t old_size = stream.offset + held;
  if (!end && (old_size + chunk.size() < settled + lookahead + wait ||
               (old_size ^ (old_size + chunk.size())) < stride)) {
    stream.tail.append(chunk);
    return total;
  }
  // A short chunk is searched on the stack, sooner than evict the cursor of another finder that is in use.
  SpareCursor taken;
  if (spare != nullptr && !spare->plan.owner_before(stream.plan) && !stream.plan.owner_before(spare->plan)) {
    taken = std::move(*spare);
  } else if (spare != nullptr && (spare->plan.expired() || chunk.size() > longest_short_text)) {
    taken = {stream.plan, std::make_unique<Cursor>(plan, plan.selection())};
  }
  for_each_piece(stream, chunk, [&](std::string_view text, std::uint64_t offset, std::size_t limit) {
    const bool is_last = limit == npos;
    if (is_last && !end) limit = plan.decided_limit(text);
    const Progress progress = search_range(
        plan, plan.selection(), text, settled - offset, std::max<std::size_t>(limit, settled - offset),
        [&](std::span<Match> matches) { return sink(text, offset, matches, 0); }, taken.cursor.get());
    total = {progress.stopped, 0, total.work + progress.work};
    settled = offset + progress.position;
    if (!progress.stopped) sink(text, offset, {}, progress.position);
    if (is_last && !end) keep_tail(stream, text, offset, plan.context_begin(text, progress.position));
    return !progress.stopped;
  });
  // A callback that is a fiber may have moved to another thread.
  if (taken.cursor && (spare = spare_cursor()) != nullptr) *spare = std::move(taken);
  return total;
}

Progress feed_eagerly(StreamState& stream, std::string_view chunk, bool end, MatchSink sink) {
  return chunk.empty() && !end ? Progress() : EagerFeed(stream, end, sink).run(chunk);
}

}  // namespace dowse::detail
