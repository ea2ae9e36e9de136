// --per-file reads a text twice: to find which terms it holds, and then, if it passes, for its lines.
#include <algorithm>
#include <optional>

#include "io/output/spill_buffer.hpp"
#include "tools/grep/search/record_check.hpp"
#include "tools/grep/search/search.hpp"
#include "tools/grep/search/selection.hpp"

namespace dowse::grep {
namespace {

// The text of an input that cannot be opened again.
class TextCopy final : public io::Source {
 public:
  io::SpillBuffer bytes{std::size_t{4} << 20};

  std::size_t read(std::span<char> into) override {
    const std::uint64_t end = std::min<std::uint64_t>(bytes.end(), at_ + into.size());
    const std::size_t count = at_ == end ? 0 : bytes.read(at_, end).copy(into.data(), into.size());
    at_ = end;
    return count;
  }

 private:
  std::uint64_t at_ = 0;
};

struct ChunkTerms {
  Records records;
  TermFlags found;
};

class PerFileSearch final : public Search {
 public:
  PerFileSearch(const Settings& settings, const Terms& terms, std::unique_ptr<Search> search,
                unsigned threads)
      : settings_(settings),
        terms_(terms),
        search_(std::move(search)),
        chunks_(threads),
        scanners_(threads) {}

  bool run(const Task& task) override {
    const os::File& file = task.input.file();
    std::optional<TextCopy> copy;
    if (!file.can_be_reopened())
      copy.emplace().bytes.append(task.input.text_begin() > 0 ? task.input.format().bom : "");
    const bool passes = satisfies_terms(task, copy ? &*copy : nullptr);
    if (!passes && !settings_.invert) return false;
    std::optional<io::Input> again;
    if (copy) {
      again.emplace(*copy, file.name(),
                    io::InputOptions{.decompress = false, .decode = task.input.text_begin() > 0});
    } else {
      again.emplace(file.reopened(), task.options);
    }
    return search_->run({*again, task.options, task.printer, task.findings, task.observer, task.check,
                         task.after_chunk, task.on_idle, !passes});
  }

 private:
  bool satisfies_terms(const Task& task, TextCopy* copy) {
    TermFlags held(terms_.size());
    // The threads read this copy of `held`, to skip the terms that have been found.
    std::vector<std::atomic<bool>> known(terms_.size());
    const auto search = [&](const io::Chunk& read, ChunkTerms& result, io::Turn& turn) {
      std::optional<TermScanners>& scanners = scanners_[turn.thread()];
      if (!scanners) scanners.emplace(terms_);
      if (settings_.has_fields()) result.records.decode(read, settings_);
      const io::Chunk chunk = settings_.has_fields() ? result.records.joined() : read;
      const std::size_t limit = match_limit(chunk, settings_.line_end);
      result.found.assign(terms_.size(), false);
      for (std::size_t term = 0; term < terms_.size(); ++term)
        result.found[term] = known[term] || scanners->holds(term, chunk.with_margins, chunk.lead(), limit);
    };
    const auto note = [&](const io::Chunk& chunk, const ChunkTerms& result) {
      settings_.has_fields() ? task.check.add(task, chunk, result.records) : task.observer.look_at(chunk);
      bool rejected = false;
      bool undecided = false;
      for (std::size_t term = 0; term < terms_.size(); ++term) {
        known[term] = held[term] = held[term] || result.found[term];
        rejected = rejected || (held[term] && terms_.negated(term));
        undecided = undecided || !held[term];
      }
      if (copy == nullptr || (rejected && !settings_.invert)) return undecided && !rejected;
      copy->bytes.append(chunk.text);
      return true;
    };
    io::ChunkOptions options = chunk_options(settings_, terms_, task);
    options.end = unlimited;  // The conditions hold for the whole file, whatever the range.
    if (chunks_.run(task.input, options, search, note)) task.check.finish(task);
    return terms_.satisfied_by(held);
  }

  const Settings& settings_;
  const Terms& terms_;
  std::unique_ptr<Search> search_;
  io::Chunks<ChunkTerms> chunks_;
  std::vector<std::optional<TermScanners>> scanners_;
};

}  // namespace

std::unique_ptr<Search> make_per_file_search(const Settings& settings, const Terms& terms,
                                             std::unique_ptr<Search> search, unsigned threads) {
  return std::make_unique<PerFileSearch>(settings, terms, std::move(search), threads);
}

}  // namespace dowse::grep
