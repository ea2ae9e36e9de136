#include "cli/hints/near_misses.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "cli/hints/stops.hpp"
#include "engine/planner/plan.hpp"
#include "text/normal_forms.hpp"
#include "text/normalize.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {
namespace {

// A stop takes some 20 ns, and listing the suspects about as long as this many.
constexpr std::size_t stops_worth_a_list = 4096;

// `text` with a plain i for each Turkish one, or a space for each stray byte A0. `shortened` gets the
// positions in the result after which a byte was left out.
std::string respelled(std::string_view text, bool spaces, std::vector<std::size_t>& shortened) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = detail::decode_utf8(text, at);
    if (!spaces && is_turkish_i(code)) {
      shortened.push_back(result.size());
      result += 'i';
    } else {
      result +=
          spaces && size == 0 && text[at] == '\xA0' ? " " : text.substr(at, std::max<std::size_t>(size, 1));
    }
    at += std::max<std::size_t>(size, 1);
  }
  return result;
}

bool matches_whole(const Finder& finder, std::string_view text) {
  const std::optional<Match> match = finder.find(text);
  return match && match->end - match->begin == text.size();
}

bool is_word_at(std::string_view text, std::size_t at) {
  const auto [code, size] = detail::decode_utf8(text, detail::character_start(text, at));
  return size > 0 && detail::is_word_character(code);
}

}  // namespace

NearMisses::NearMisses(std::vector<const detail::PatternList*> patterns, const Settings& settings)
    : patterns_(std::move(patterns)),
      settings_(settings),
      first_stops_(stops_at_all_characters(settings.stops_at_faults)) {}

bool NearMisses::cares_for_forms() const {
  return settings_.matching.normalize == Normalize::none ||
         settings_.matching.normalize == Normalize::canonical;
}

bool NearMisses::cares_for_letter(char32_t code) const {
  return is_turkish_i(code) && settings_.matching.ignore_case == Case::unicode;
}

bool NearMisses::cares_for_scripts() const {
  return settings_.matching.whole_words && settings_.matching.words == Words::unicode &&
         !settings_.whole_lines;
}

const PatternProfile& NearMisses::profile() const {
  return profile_.get([this] { return PatternProfile(patterns_, settings_.matching.ignore_case); });
}

const simd::PairSet& NearMisses::stops(bool for_scripts, std::size_t so_far) const {
  if (so_far + stop_count_.load(std::memory_order_relaxed) < stops_worth_a_list) return first_stops_;
  const Stops& listed = listed_stops_.get([this] {
    const simd::PairSet pairs = stops_at_suspects(settings_.stops_at_faults, [this](char32_t code) {
      return cares_for_letter(code) ||
             (cares_for_forms() && may_be_other_form(code) && profile().is_relevant(code));
    });
    return Stops{pairs, with_unspaced_scripts(pairs)};
  });
  return listed[for_scripts && cares_for_scripts() ? 1 : 0];
}

detail::PatternList NearMisses::all_patterns(bool without_turkish_i) const {
  detail::PatternList all;
  std::vector<std::size_t> unused;
  for (const detail::PatternList* list : patterns_) {
    for (std::size_t i = 0; i < list->size(); ++i) {
      if ((*list)[i].empty()) continue;
      without_turkish_i ? all.add(respelled((*list)[i], false, unused)) : all.add((*list)[i]);
    }
  }
  return all;
}

Finder NearMisses::make_finder(detail::PatternList patterns, bool whole_words, Normalize normalize) const {
  Options options = settings_.matching;
  options.mode = Mode::leftmost_longest;
  options.whole_words = options.whole_words && whole_words;
  options.normalize = normalize;
  return detail::Plan::make_finder(std::move(patterns), options);
}

const Finder& NearMisses::exact() const {
  return exact_.get([this] { return make_finder(all_patterns(), false, settings_.matching.normalize); });
}

NearMisses::Stretch NearMisses::around(std::string_view text, std::size_t at, std::size_t& checked_to) const {
  const std::size_t reach = detail::max_normal_shrinkage(Normalize::compatible) * profile().longest() +
                            2 * detail::longest_character;
  checked_to = at + 2 * reach;
  const std::size_t end = checked_to + reach;
  return {detail::character_start(text, at - std::min(at, reach)),
          end < text.size() ? detail::character_start(text, end) : text.size()};
}

// Whether the search itself lacks this match, which a cure has found in the stretch that was `searched`.
bool NearMisses::is_missed(std::string_view text, Stretch searched, Stretch match) const {
  // What lies beyond the stretch might rule it out.
  if ((match.begin == searched.begin && match.begin > 0) ||
      (match.end == searched.end && match.end < text.size()))
    return false;
  if (settings_.whole_lines) {
    const auto is_end = [](char byte) { return byte == '\n' || byte == '\r' || byte == '\0'; };
    if ((match.begin > 0 && !is_end(text[match.begin - 1])) ||
        (match.end < text.size() && !is_end(text[match.end])))
      return false;
  }
  const std::string_view bytes = text.substr(match.begin, match.end - match.begin);
  return !matches_whole(exact(), bytes);
}

std::optional<Hint> NearMisses::search_forms(const Finder& finder, std::string_view text,
                                             Stretch stretch) const {
  // A chunk that is in place may change, which normalising does not allow for.
  const std::string copy(text.substr(stretch.begin, stretch.end - stretch.begin));
  for (const Match& match : finder.matches(copy)) {
    const Stretch place{stretch.begin + match.begin, stretch.begin + match.end};
    if (!is_missed(text, stretch, place)) continue;
    const std::string_view bytes = std::string_view(copy).substr(match.begin, match.end - match.begin);
    const Finder& canonical =
        canonical_.get([this] { return make_finder(all_patterns(), false, Normalize::canonical); });
    if (matches_whole(canonical, bytes)) return Hint{Cause::normal_form, "--normalize"};
    // Whoever looks for a comma or a space does not mean the full-width one too.
    const std::string_view pattern = detail::Plan::of(finder).patterns()[match.pattern];
    if (detail::decode_utf8(pattern, 0).size < pattern.size())
      return Hint{Cause::normal_form, "--normalize=compatible"};
  }
  return std::nullopt;
}

std::optional<Hint> NearMisses::in_other_form(std::string_view text, Suspect suspect,
                                              std::size_t& checked_to) const {
  if (!cares_for_forms() || !may_be_other_form(suspect.code)) return std::nullopt;
  const auto parts = detail::decomposition(detail::normal_form(suspect.code), true);
  const bool is_ascii = !parts.empty() && parts.front() < 0x80 && parts.back() < 0x80;
  if ((settings_.all_ascii && !is_ascii) || !profile().is_relevant(suspect.code)) return std::nullopt;
  if (is_ascii && !profile().fits_between(text, suspect.at, suspect.size, static_cast<char>(parts.front()),
                                          static_cast<char>(parts.back())))
    return std::nullopt;
  const Finder& finder =
      compatible_.get([this] { return make_finder(all_patterns(), true, Normalize::compatible); });
  return search_forms(finder, text, around(text, suspect.at, checked_to));
}

std::optional<Hint> NearMisses::of_unnormalized_patterns(std::string_view text) const {
  if (settings_.all_ascii || !cares_for_forms() || profile().unnormalized().size() == 0) return std::nullopt;
  const Finder& finder = unnormalized_.get(
      [this] { return make_finder(profile().unnormalized(), true, Normalize::compatible); });
  return search_forms(finder, text, {0, text.size()});
}

// Returns the bytes of a match that is missed.
std::optional<std::string_view> NearMisses::search_respelled(std::string_view text, Stretch stretch,
                                                             bool spaces) const {
  std::vector<std::size_t> shortened;
  const std::string copy =
      respelled(text.substr(stretch.begin, stretch.end - stretch.begin), spaces, shortened);
  const auto original = [&](std::size_t at) {
    return stretch.begin + at + (std::ranges::lower_bound(shortened, at) - shortened.begin());
  };
  const Finder& finder = respelled_.get([this] {
    return make_finder(all_patterns(cares_for_letter(U'ı')), true, settings_.matching.normalize);
  });
  for (const Match& match : finder.matches(copy)) {
    const Stretch place{original(match.begin), original(match.end)};
    if (is_missed(text, stretch, place)) return text.substr(place.begin, place.end - place.begin);
  }
  return std::nullopt;
}

std::optional<Hint> NearMisses::with_turkish_letter(std::string_view text, Suspect suspect,
                                                    std::size_t& checked_to) const {
  if (!cares_for_letter(suspect.code) || profile().has_turkish_i() ||
      !profile().fits_between(text, suspect.at, suspect.size, 'i', 'i'))
    return std::nullopt;
  const auto missed = search_respelled(text, around(text, suspect.at, checked_to), false);
  if (!missed) return std::nullopt;
  return Hint{Cause::turkish_i, missed->find("İ") != npos ? "İ" : "ı"};
}

std::optional<Hint> NearMisses::of_turkish_patterns(std::string_view text) const {
  if (settings_.all_ascii || !cares_for_letter(U'ı') || !profile().has_turkish_i() ||
      !search_respelled(text, {0, text.size()}, false))
    return std::nullopt;
  return Hint{Cause::turkish_i, "İ or ı"};
}

bool NearMisses::has_legacy_no_break_space(std::string_view text, std::size_t at,
                                           std::size_t& checked_to) const {
  if (!settings_.all_ascii || !profile().fits_between(text, at, 1, ' ', ' ')) return false;
  const auto missed = search_respelled(text, around(text, at, checked_to), true);
  return missed && missed->size() > 1;
}

std::optional<Hint> NearMisses::in_unspaced_script(std::string_view text, std::size_t at) const {
  const Finder& finder = spaced_.get([this] {
    Options options = settings_.matching;
    options.mode = Mode::leftmost_longest;
    options.words = Words::spaced;
    return detail::Plan::make_finder(all_patterns(), options);
  });
  const std::size_t from =
      detail::character_start(text, at - std::min(at, detail::Plan::of(finder).max_lookahead()));
  const std::size_t begin =
      detail::character_start(text, from - std::min(from, detail::Plan::max_lookbehind));
  for (const Match& match : finder.matches(text.substr(begin))) {
    const Stretch place{begin + match.begin, begin + match.end};
    if (place.begin < from) continue;
    if ((place.begin > 0 && is_word_at(text, place.begin - 1)) ||
        (place.end < text.size() && is_word_at(text, place.end)))
      return Hint{Cause::unspaced_script};
  }
  return std::nullopt;
}

bool NearMisses::has_wide_match(std::string_view text, std::size_t min_size) const {
  for (const Match& match : exact().matches(text)) {
    const std::string_view bytes = text.substr(match.begin, match.end - match.begin);
    if (bytes.size() >= min_size && !detail::is_ascii(bytes)) return true;
  }
  return false;
}

}  // namespace dowse::cli
