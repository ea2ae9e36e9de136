// The passes over one text: inspecting it, rewriting it, and comparing it with its result.
//
// Where no match holds a line end, a chunk of whole lines is a text of its own, which any thread can do.
// Other chunks go through one inspector, in order.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "cli/hints.hpp"
#include "io/encoding.hpp"
#include "io/output/output.hpp"
#include "io/parallel/chunks.hpp"
#include "tools/replace/edit/diff.hpp"
#include "tools/replace/edit/inspector.hpp"

namespace dowse::replace {

/// Turns decoded text back into the encoding that its input had. Throws `os::FileError` at a character that
/// the encoding cannot hold exactly.
class Encoder {
 public:
  explicit Encoder(const io::Input& input) : input_(input) {
    if (input.format().encoding.empty()) return;
    converter_.emplace("UTF-8", input.format().encoding);
    // A mark names UTF-16 or UTF-32, which can hold every character.
    if (input.format().bom.empty()) round_trip_.emplace("UTF-8", input.format().encoding);
  }

  /// `text` may be cut inside a character, unless it is at its `end`. The result is valid until the next
  /// call.
  [[nodiscard]] std::string_view encode(std::string_view text, bool end = false) {
    if (!converter_) return text;
    encoded_.clear();
    std::string_view rest = pending_.append(text);
    if (converter_->convert(rest, encoded_) == io::Converter::Stop::invalid || (end && !rest.empty()))
      refuse(rest);
    if (end) converter_->finish(encoded_);
    const std::string_view used(pending_.data(), pending_.size() - rest.size());
    if (round_trip_ && !round_trip_->agrees(used, encoded_.view(), end)) refuse({});
    pending_.erase(0, used.size());
    return encoded_.view();
  }

  /// The bytes that end the text.
  [[nodiscard]] std::string_view finish() { return encode({}, true); }

 private:
  [[noreturn]] void refuse(std::string_view text) const {
    const auto [code, size] = text.empty() ? detail::Character{} : detail::decode_utf8(text, 0);
    const std::string what =
        size == 0 ? "a character" : cli::format("'{}' (U+{:04X})", text.substr(0, size), std::uint32_t{code});
    throw os::FileError(input_.name(), cli::format("the replacement has {}, which {} cannot hold", what,
                                                   input_.format().encoding));
  }

  const io::Input& input_;
  std::optional<io::Converter> converter_;
  std::optional<io::RoundTrip> round_trip_;
  std::string pending_;
  Buffer encoded_;
};

/// Receives the result in order, on any thread but one at a time.
using Sink = std::function<void(std::string_view)>;

// A chunk's result can be any number of times its size. Past this, it waits for its turn and is written.
inline constexpr std::size_t result_limit = std::size_t{768} << 10;

struct NoEdits {
  void keep(std::string_view /*text*/) {}
  void change(std::string_view /*match*/, std::string_view /*replacement*/) {}
};

// Collects a chunk's result in a buffer.
struct CollectedEdits {
  void keep(std::string_view text) {
    if (result.size() + text.size() <= result_limit) [[likely]]
      return result.append(text);
    turn.wait();
    sink(result.view());
    sink(text);
    result.clear();
  }
  void change(std::string_view /*match*/, std::string_view replacement) { keep(replacement); }

  Buffer& result;
  io::Turn& turn;
  const Sink& sink;
};

// The old and the new text each have an encoder: where an encoding shifts, kept text can differ as bytes.
struct EncodedEdits {
  void keep(std::string_view text) { change(text, text); }
  void change(std::string_view match, std::string_view replacement) {
    diff.change(before.encode(match), after.encode(replacement));
  }

  Encoder& before;
  Encoder& after;
  Diff& diff;
};

/// Reads one input after another to its end, and keeps its buffers in between. Each kind of pass returns what
/// the text has shown.
class Rewriter {
 public:
  /// What else a caller may want to be told. Each may be left unset.
  struct Hooks {
    /// Sees the text, for the hints.
    cli::TextObserver* observer = nullptr;
    /// Receives what the text has shown so far, before the result of that part is written. The check
    /// stops the pass by throwing.
    std::function<void(const Inspection&)> check{};
    /// As in `io::ChunkOptions`.
    std::function<void()> on_idle{};
    /// Receives, in place of the sink, the number of zeros that are skipped in a sparse file's hole.
    std::function<void(std::uint64_t zeros)> on_hole{};
  };

  Rewriter(const Rules& rules, unsigned threads, cli::Progress& progress)
      : rules_(rules), progress_(progress), chunks_(threads), threads_(threads) {}

  /// Only finds out what the text shows.
  Inspection inspect(io::Input& input, cli::TextObserver* observer) {
    return pass(input, false, {.observer = observer, .on_hole = [](std::uint64_t) {}}, {},
                [](Buffer&, io::Turn&) { return NoEdits(); });
  }

  /// Gives the result as UTF-8.
  Inspection rewrite(io::Input& input, const Sink& sink, const Hooks& hooks) {
    return pass(input, false, hooks, sink, [&](Buffer& result, io::Turn& turn) {
      result.reserve(result_limit);  // Growing by steps would touch new pages each time.
      return CollectedEdits{result, turn, sink};
    });
  }

  /// Writes the result as the input was saved, compression apart.
  Inspection rewrite_encoded(io::Input& input, io::Output& output, const Hooks& hooks) {
    Encoder encoder(input);
    output.write(input.format().bom);
    Inspection found = rewrite(
        input, [&](std::string_view text) { output.write(encoder.encode(text)); }, hooks);
    output.write(encoder.finish());
    return found;
  }

  /// Hands `diff` the edits, as bytes in the input's own encoding.
  Inspection compare(io::Input& input, Diff& diff, const Hooks& hooks) {
    Encoder before(input);
    Encoder after(input);
    diff.keep(input.format().bom);
    Inspection found = pass(input, true, hooks, {}, [&](Buffer&, io::Turn&) {
      return EncodedEdits{before, after, diff};
    });
    diff.change(before.finish(), after.finish());
    diff.finish();
    return found;
  }

 private:
  struct Result {
    Buffer text;
    Inspection found;
  };

  /// `make_edits(buffer, turn)` gives the receiver of one chunk's edits, and `sink` gets what that leaves in
  /// the buffer. With `in_order`, no chunk is begun before its turn.
  Inspection pass(io::Input& input, bool in_order, const Hooks& hooks, const Sink& sink, auto make_edits) {
    if (const auto error = rules_.settings.has_fields() ? io::json_layout_error(input.head()) : std::nullopt)
      throw os::FileError(input.name(), *error);
    const Rule& rule = rules_.for_text(input);
    const bool by_lines = !rules_.spans_lines;
    // One for each thread, and a last for the chunks that depend on their neighbours.
    std::vector<std::optional<Inspector>> inspectors(threads_ + 1);
    Inspection all;
    std::uint64_t consumed = 0;
    std::uint64_t delivered_to = input.text_begin();

    const auto process = [&](const io::Chunk& chunk, Result& result, io::Turn& turn) {
      result.text.clear();
      result.found = {};
      const bool alone = by_lines && !chunk.continued && !chunk.continues;
      if (!alone || in_order) turn.wait();
      std::optional<Inspector>& own = inspectors[alone ? turn.thread() : threads_];
      if (!own) own.emplace(rules_, rule);
      auto edits = make_edits(result.text, turn);
      // A chunk after a gap is in the middle of a line of zeros, so it has waited. Whatever the inspector
      // still holds back belongs before the gap.
      if (!alone && chunk.offset > delivered_to) {
        own->feed({}, true, edits, result.found);
        if (sink) sink(result.text.view());
        result.text.clear();
        hooks.on_hole(chunk.offset - delivered_to);
      }
      own->feed(chunk, by_lines ? !chunk.continues : chunk.text.empty(), edits, result.found);
    };
    const auto deliver = [&](const io::Chunk& chunk, Result& result) {
      delivered_to = chunk.offset + chunk.text.size();
      all.add(result.found);
      if (hooks.check) hooks.check(all);
      if (sink) sink(result.text.view());
      if (hooks.observer != nullptr) hooks.observer->look_at(chunk);
      const std::uint64_t now = std::max(consumed, input.consumed());
      progress_.advance(now - std::exchange(consumed, now));
      return true;
    };
    io::ChunkOptions options = rules_.chunk_options(input, hooks.on_hole != nullptr);
    options.on_idle = hooks.on_idle;
    chunks_.run(input, options, process, deliver);
    if (!by_lines) {  // An empty chunk ends the text.
      Result last;
      io::Turn turn;
      process({}, last, turn);
      deliver({}, last);
    }
    all.is_whole = true;
    return all;
  }

  const Rules& rules_;
  cli::Progress& progress_;
  io::Chunks<Result> chunks_;
  unsigned threads_;
};

}  // namespace dowse::replace
