// Searches many short texts in one call, such as the rows of a column. The texts are copied end to end, a few
// hundred at a time, with a byte between them that no pattern holds, and the copy is searched as one text
// (record_cursor.hpp). So no match spans two texts, and a text's edge is a word's edge. If every such byte is
// in some pattern, or a pattern is empty, the texts are searched one by one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <dowse/finder.hpp>

#include "engine/planner/plan.hpp"
#include "engine/search/record_cursor.hpp"

namespace dowse::detail {

/// A `ColumnSearch` serves one thread, and reuses its buffers. Each call gives what the finder gives for each
/// text alone.
class ColumnSearch {
 public:
  using Texts = std::span<const std::string_view>;

  // The separator is a control character. Control characters are no part of a word or of a longer character,
  // no mark belongs to one, and folding neither makes nor changes them.
  explicit ColumnSearch(const Finder& finder) : finder_(finder) {
    const Plan& plan = Plan::of(finder);
    if (!plan.empty_pattern()) separator_ = plan.unused_control_character();
    if (separator_) records_.emplace(finder, *separator_);
  }

  /// `contains` and `count` set one result for each text.
  void contains(Texts texts, std::uint8_t* found) {
    const TinyPatterns& tiny = Plan::of(finder_).tiny_patterns();
    for_each_joined(
        texts,
        [&](std::size_t index) {
          found[index] = tiny.found_in(texts[index]) ? 1 : 0;
          return found[index] == 0;
        },
        [&](std::string_view joined) {
          records_->reset(joined);
          const Row* row = rows_.data();
          for (auto results = records_->next(); !results.empty(); results = records_->next()) {
            for (const std::size_t position : results) {
              while (row->end < position) ++row;
              found[row->index] = 1;
            }
          }
        },
        [&](std::size_t index) { found[index] = finder_.contains(texts[index]) ? 1 : 0; });
  }

  void count(Texts texts, std::size_t* counts) {
    std::fill_n(counts, texts.size(), 0);
    for_each_match(texts, [&](std::size_t index, const Match& /*match*/) { ++counts[index]; });
  }

  /// Appends the matches of all texts, with offsets in their own text, and sets each text's count of them.
  void matches(Texts texts, std::vector<Match>& matches, std::size_t* counts) {
    std::fill_n(counts, texts.size(), 0);
    for_each_match(texts, [&](std::size_t index, const Match& match) {
      ++counts[index];
      matches.push_back(match);
    });
  }

 private:
  // About this many bytes of texts are joined at a time, so that the copy stays in the L2 cache.
  static constexpr std::size_t joined_bytes = 1 << 16;

  // Where the text with `index` lies in `joined_`.
  struct Row {
    std::size_t index;
    std::size_t begin;
    std::size_t end;
  };

  // Joins the texts for which `wanted(index)` holds, and calls `search_joined(text)` each time that the
  // buffer is full. Calls `search_alone(index)` for the texts that cannot be joined. The calls come in the
  // order of the texts.
  template <class Wanted, class SearchJoined, class SearchAlone>
  void for_each_joined(Texts texts, Wanted wanted, SearchJoined search_joined, SearchAlone search_alone) {
    joined_.resize(joined_bytes + longest_short_text + 1);
    rows_.clear();
    std::size_t size = 0;
    const auto flush = [&] {
      if (size > 0) search_joined(std::string_view(joined_.data(), size));
      rows_.clear();
      size = 0;
    };
    for (std::size_t index = 0; index < texts.size(); ++index) {
      if (!wanted(index)) continue;
      const std::string_view text = texts[index];
      if (!separator_ || text.size() > longest_short_text) {
        flush();
        search_alone(index);
        continue;
      }
      rows_.push_back({index, size, size + text.size()});
      size += text.copy(&joined_[size], text.size());
      joined_[size++] = *separator_;
      if (size >= joined_bytes) flush();
    }
    flush();
  }

  template <class OnMatch>
  void for_each_match(Texts texts, OnMatch on_match) {
    for_each_joined(
        texts, [](std::size_t /*index*/) { return true; },
        [&](std::string_view joined) {
          Cursor& cursor = records_->all_matches();
          cursor.reset(joined);
          const Row* row = rows_.data();
          for (auto results = cursor.next(); !results.empty(); results = cursor.next()) {
            for (const Match& match : results) {
              while (row->end < match.begin) ++row;
              on_match(row->index, Match{match.begin - row->begin, match.end - row->begin, match.pattern});
            }
          }
        },
        [&](std::size_t index) {
          for (const Match match : finder_.matches(texts[index])) on_match(index, match);
        });
  }

  Finder finder_;
  std::optional<char> separator_;
  std::optional<RecordCursor> records_;  // if there is a separator
  std::string joined_;
  std::vector<Row> rows_;
};

}  // namespace dowse::detail
