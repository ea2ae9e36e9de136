// What a search asks of an engine. An engine sees only folded bytes, and never the empty pattern. The engine
// for lists also applies the boundary rule and the mode, since that saves it work.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/core/match_buffer.hpp"

namespace dowse::detail {

/// Where a search keeps its state. One on the stack has a short text, and may not allocate.
enum class Memory { stack, heap };

/// The state of one search. It serves one thread, and keeps what it has learned from text to text.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Turns to a new text.
  virtual void start(std::string_view text) = 0;

  /// Fills the empty `found` with the occurrences that begin in [from, reached), in order of begin and then
  /// end, and returns `reached`, where `from <= reached <= to <= text.size()`. `from` never goes back within
  /// a text. In a leftmost mode, none overlaps an earlier one if `Plan::engine_applies_rules`.
  ///
  /// An engine for a list always leaves out what the boundary rule forbids, and in a leftmost mode gives only
  /// the best occurrence at each position.
  virtual std::size_t scan(std::size_t from, std::size_t to, MatchBuffer& found) = 0;

  /// The number of matches that begin in [from, to), if the engine can count them without listing them.
  virtual bool count(std::size_t /*from*/, std::size_t /*to*/, std::size_t& /*matches*/) { return false; }

  /// The bytes read and steps taken so far, by which tests prove the linear bound.
  [[nodiscard]] virtual std::uint64_t work() const = 0;

  /// The methods used so far, for people to read.
  [[nodiscard]] virtual std::string engine_names() const = 0;
};

}  // namespace dowse::detail
