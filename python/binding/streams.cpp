#include "streams.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <utility>

#include "engine/planner/plan.hpp"
#include "engine/search/streams.hpp"
#include "match_lengths.hpp"
#include "simd/lines.hpp"
#include "text/utf8.hpp"

namespace dowse::python {
namespace {

// A bit for each of up to 64 bytes, which is set if the byte continues a character.
std::uint64_t continuation_bits(std::string_view bytes) {
  constexpr std::uint64_t high_bits = 0x8080808080808080;
  constexpr std::uint64_t gather_high_bits = 0x0002040810204081;  // The product has them in its top byte.
  std::array<std::uint64_t, 8> words{};
  bytes.copy(reinterpret_cast<char*>(words.data()), sizeof words);
  std::uint64_t bits = 0;
  for (std::size_t i = 0; 8 * i < bytes.size(); ++i)
    bits |= (words[i] & ~(words[i] << 1) & high_bits) * gather_high_bits >> 56 << 8 * i;
  return bits;
}

}  // namespace

EagerByteStream::EagerByteStream(const Finder& finder) : state_{detail::Plan::shared(finder)} {}

void EagerByteStream::advance(std::string_view chunk, bool end, detail::MatchSink sink) {
  // The state is taken out meanwhile, so that the stream starts afresh after its end or an exception.
  detail::StreamState state = std::exchange(state_, {state_.plan});
  detail::feed_eagerly(state, chunk, end, sink);
  if (!end) state_ = std::move(state);
}

// Converts the matches of one call from bytes to code points. They must come in order, so that each byte of
// the chunk is counted once. `earlier` covers what came before the chunk.
class ChunkOffsets {
 public:
  ChunkOffsets(const Patterns& patterns, const CharacterIndex& earlier, std::string_view chunk)
      : patterns_(patterns), earlier_(earlier), chunk_(chunk), rewrites_(patterns.rewrites()) {}

  // Drops a match inside a character, which only the empty pattern can have.
  void add(Match match, std::vector<Match>& found) {
    const std::uint64_t start = earlier_.size();
    const auto begin =
        match.begin < start ? earlier_.index_at(match.begin) : index_in_chunk(match.begin - start);
    if (!begin) return;
    std::uint64_t end = *begin + patterns_.lengths[match.pattern];
    if (rewrites_) {
      end = match.begin < start ? earlier_.characters_before(std::min(match.end, start)) : *begin;
      if (match.end > start)
        end += lengths_.of(chunk_, std::max(match.begin, start) - start, match.end - start);
    }
    found.push_back({*begin, end, match.pattern});
  }

 private:
  std::optional<std::uint64_t> index_in_chunk(std::size_t at) {
    characters_ += simd::count_characters(chunk_.substr(counted_, at - counted_));
    counted_ = at;
    if (at < chunk_.size() && detail::is_continuation(chunk_[at])) return std::nullopt;
    return characters_;
  }

  const Patterns& patterns_;
  const CharacterIndex& earlier_;
  std::string_view chunk_;
  bool rewrites_;
  MatchLengths lengths_;
  std::size_t counted_ = 0;  // How many of the chunk's bytes `characters_` includes.
  std::uint64_t characters_ = earlier_.characters_before(earlier_.size());
};

void CharacterIndex::append(std::string_view bytes, std::uint64_t earliest) {
  const std::size_t skipped = std::min<std::uint64_t>(bytes.size(), earliest - std::min(earliest, size_));
  if (skipped > 0 || groups_.empty()) skip(bytes.substr(0, skipped));
  add_bits(bytes.substr(skipped));
  // Erasing less than half would make the copying quadratic.
  const auto unneeded = static_cast<std::ptrdiff_t>(group_of(std::min(earliest, size_)));
  if (2 * unneeded > std::ssize(groups_)) groups_.erase(groups_.begin(), groups_.begin() + unneeded);
}

// Forgets all that came before, and takes only the count of the characters in `bytes`.
void CharacterIndex::skip(std::string_view bytes) {
  const std::uint64_t characters = characters_before(size_) + simd::count_characters(bytes);
  size_ += bytes.size();
  groups_.assign(1, {0, size_ - characters});
}

void CharacterIndex::add_bits(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, group_size - size_ % group_size);
    Group& last = groups_.back();
    last.continuations |= continuation_bits(piece) << size_ % group_size;
    bytes.remove_prefix(piece.size());
    size_ += piece.size();
    if (size_ % group_size == 0)
      groups_.push_back({0, last.continuations_before + std::popcount(last.continuations)});
  }
}

std::uint64_t CharacterIndex::characters_before(std::uint64_t offset) const {
  if (offset == 0) return 0;
  const Group& group = groups_.at(group_of(offset));
  const std::uint64_t below = (std::uint64_t{1} << offset % group_size) - 1;
  return offset - group.continuations_before - std::popcount(group.continuations & below);
}

std::optional<std::uint64_t> CharacterIndex::index_at(std::uint64_t offset) const {
  if ((groups_.at(group_of(offset)).continuations >> offset % group_size & 1) != 0) return std::nullopt;
  return characters_before(offset);
}

template <class ByteStream>
std::vector<Match> CodeUnitStream<ByteStream>::feed(const Patterns& patterns,
                                                    std::optional<CodeUnits> chunk) {
  std::vector<Match> found;
  const auto advance = [&](std::string_view bytes, auto on_match) {
    chunk ? stream_.feed(bytes, on_match) : stream_.finish(on_match);
  };
  try {
    std::string storage;
    const std::string_view bytes = chunk ? as_utf8(*chunk, storage) : "";
    if (!characters_) {
      advance(bytes, [&](Match match) { found.push_back(match); });
      return found;
    }
    ChunkOffsets offsets(patterns, *characters_, bytes);
    advance(bytes, [&](Match match) { offsets.add(match, found); });
    if (chunk) {
      characters_->append(bytes, stream_.settled());
    } else {
      characters_.emplace();
    }
  } catch (...) {
    if (characters_) characters_.emplace();
    stream_.finish([](Match) {});
    throw;
  }
  return found;
}

template class CodeUnitStream<Stream>;
template class CodeUnitStream<EagerByteStream>;

}  // namespace dowse::python
