#include "engine/search/column_search.hpp"

#include <algorithm>

#include "engine/planner/plan.hpp"

namespace dowse::detail {
namespace {

// Texts are joined this many bytes at a time, which stay in the L2 cache.
constexpr std::size_t joined_bytes = 1 << 16;

}  // namespace

// Control characters are no part of a word or of a longer character, and folding neither makes nor changes
// them. No mark belongs to one.
ColumnSearch::ColumnSearch(const Finder& finder) : finder_(finder) {
  const Plan& plan = Plan::of(finder);
  if (!plan.empty_pattern()) separator_ = plan.unused_control_character();
  if (separator_) records_.emplace(finder, *separator_);
}

template <class Wanted, class SearchJoined, class SearchAlone>
void ColumnSearch::for_each_load(Texts texts, Wanted wanted, SearchJoined search_joined,
                                 SearchAlone search_alone) {
  joined_.resize(joined_bytes + longest_short_text + 1);
  rows_.clear();
  std::size_t size = 0;
  const auto search_load = [&] {
    if (size > 0) search_joined(std::string_view(joined_.data(), size));
    rows_.clear();
    size = 0;
  };
  for (std::size_t index = 0; index < texts.size(); ++index) {
    if (!wanted(index)) continue;
    const std::string_view text = texts[index];
    if (!separator_ || text.size() > longest_short_text) {
      search_load();
      search_alone(index);
      continue;
    }
    rows_.push_back({index, size, size + text.size()});
    size += text.copy(&joined_[size], text.size());
    joined_[size++] = *separator_;
    if (size >= joined_bytes) search_load();
  }
  search_load();
}

void ColumnSearch::contains(Texts texts, std::uint8_t* found) {
  const TinyPatterns& tiny = Plan::of(finder_).tiny_patterns();
  for_each_load(
      texts,
      [&](std::size_t index) {
        found[index] = tiny.found_in(texts[index]) ? 1 : 0;
        return found[index] == 0;
      },
      [&](std::string_view joined) {
        records_->reset(joined);
        const Row* row = rows_.data();
        for (auto batch = records_->next(); !batch.empty(); batch = records_->next()) {
          for (const std::size_t position : batch) {
            while (row->end < position) ++row;
            found[row->index] = 1;
          }
        }
      },
      [&](std::size_t index) { found[index] = finder_.contains(texts[index]) ? 1 : 0; });
}

template <class OnMatch>
void ColumnSearch::for_each_match(Texts texts, OnMatch on_match) {
  for_each_load(
      texts, [](std::size_t /*index*/) { return true; },
      [&](std::string_view joined) {
        Cursor& cursor = records_->all_matches();
        cursor.reset(joined);
        const Row* row = rows_.data();
        for (auto batch = cursor.next(); !batch.empty(); batch = cursor.next()) {
          for (const Match& match : batch) {
            while (row->end < match.begin) ++row;
            on_match(row->index, Match{match.begin - row->begin, match.end - row->begin, match.pattern});
          }
        }
      },
      [&](std::size_t index) {
        for (const Match match : finder_.matches(texts[index])) on_match(index, match);
      });
}

void ColumnSearch::count(Texts texts, std::size_t* counts) {
  std::fill_n(counts, texts.size(), 0);
  for_each_match(texts, [&](std::size_t index, const Match& /*match*/) { ++counts[index]; });
}

void ColumnSearch::matches(Texts texts, std::vector<Match>& matches, std::size_t* counts) {
  std::fill_n(counts, texts.size(), 0);
  for_each_match(texts, [&](std::size_t index, const Match& match) {
    ++counts[index];
    matches.push_back(match);
  });
}

}  // namespace dowse::detail
