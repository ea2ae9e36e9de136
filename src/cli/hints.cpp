#include "cli/hints.hpp"

#include <algorithm>
#include <utility>

#include <dowse/find.hpp>

#include "cli/console.hpp"
#include "cli/format.hpp"
#include "io/encoding.hpp"
#include "io/output/output.hpp"
#include "text/fold.hpp"
#include "text/utf8.hpp"

namespace dowse::cli {
namespace {

// A lenient search is several times slower than the search itself, so it gets a sample: this many bytes of
// each file's lines beyond ASCII, and this many of the patterns beyond ASCII.
constexpr std::size_t sample_size = std::size_t{256} << 10;
constexpr std::size_t max_sampled_patterns = 2000;

}  // namespace

void HintLog::add(Cause cause, std::string_view file, std::string_view advice) {
  std::string& message = hints_[static_cast<std::size_t>(cause)].message;
  if (message.empty()) message = cli::format("{}: {}", file, advice);
}

void HintLog::add(const HintLog& later) {
  for (std::size_t cause = 0; cause < hints_.size(); ++cause) {
    if (hints_[cause].message.empty()) hints_[cause] = later.hints_[cause];
  }
}

void HintLog::print() {
  for (auto& [message, printed] : hints_) {
    if (message.empty() || std::exchange(printed, true)) continue;
    io::standard_output().flush();
    report(message);
  }
}

NearMisses::NearMisses(const std::vector<const detail::PatternList*>& lists, const Options& options,
                       MatchFilter filter, std::string non_utf8_source)
    : options_(options), filter_(std::move(filter)), non_utf8_source_(std::move(non_utf8_source)) {
  options_.mode = Mode::leftmost_longest;
  detail::FoldedText normal;
  for (const detail::PatternList* list : lists) {
    if (detail::is_ascii(list->joined())) continue;
    for (std::size_t i = 0; i < list->size() && patterns_.size() < max_sampled_patterns; ++i) {
      if (detail::is_ascii((*list)[i])) continue;
      normal.assign(patterns_.emplace_back((*list)[i]), {.normalize = Normalize::compatible});
      may_lie_in_ascii_ = may_lie_in_ascii_ || detail::is_ascii(normal.text());
    }
  }
}

std::size_t NearMisses::count(Leniency leniency, std::string_view lines) const {
  const Finder& finder = finders_[leniency].get([&] {
    Options options = options_;
    if (leniency == canonical) options.normalize = std::max(options.normalize, Normalize::canonical);
    if (leniency == compatible) options.normalize = std::max(options.normalize, Normalize::compatible);
    if (leniency == spaced) options.words = Words::spaced;
    return Finder::any_of(patterns_, options);
  });
  if (!filter_) return finder.count(lines);
  std::size_t found = 0;
  for (const Match& match : finder.matches(lines)) found += filter_(lines, match) ? 1 : 0;
  return found;
}

std::string_view NearMisses::cure_for(std::string_view lines) const {
  const std::size_t found = count(exact, lines);
  // Under ASCII's case rule, a normal form would also match É with é, which is no matter of forms.
  const bool tries_forms = options_.normalize < Normalize::compatible && options_.ignore_case != Case::ascii;
  if (tries_forms && count(compatible, lines) > found) {
    return count(canonical, lines) > found
               ? "it has a pattern with its accents stored in another way; --normalize finds that"
               : "it has a pattern with a no-break space, a ligature or the like; --normalize=compatible "
                 "finds that";
  }
  if (options_.whole_words && options_.words == Words::unicode && count(spaced, lines) > found)
    return "-w rejected a match beside a letter of a script without spaces; --spaced-words accepts it";
  return {};
}

TextObserver::TextObserver(const NearMisses& near_misses, const io::Input& input, std::string_view name,
                           HintLog& log)
    : near_misses_(near_misses),
      name_(name),
      log_(log),
      sample_left_(near_misses.has_patterns() && !io::is_binary(input.head()) ? sample_size : 0) {}

void TextObserver::look_at(const io::Chunk& chunk) {
  if (sample_left_ == 0 || chunk.offset < seen_to_) return;
  seen_to_ = chunk.offset + chunk.text.size();
  look_at(chunk.whole_characters());
}

void TextObserver::look_at(std::string_view text) {
  // The sample is a copy, since a chunk that is searched in place may change.
  std::string sample;
  for (std::string_view rest = text; sample.size() < sample_left_;) {
    const std::size_t at = near_misses_.may_lie_in_ascii() ? 0 : detail::ascii_prefix(rest);
    if (at == rest.size()) break;
    const std::string_view line = io::take_line(rest, at);
    // A list that shares a legacy encoding with the text finds its bytes, and needs no hint.
    const std::string& source = near_misses_.non_utf8_source();
    if (source.empty() && !io::is_utf8_line(line) && !io::is_binary(line)) {
      log_.add(Cause::not_utf8, name_,
               "this text is not UTF-8; name its encoding with --encoding, or with --fallback-encoding among "
               "UTF-8 files");
    } else if (!source.empty() && detail::is_utf8(line)) {
      log_.add(Cause::not_utf8, source,
               "it is not UTF-8, unlike the text; name its encoding with --fallback-encoding, or with "
               "--encoding if all texts share it");
    }
    sample += line;
  }
  sample_left_ -= std::min(sample_left_, sample.size());
  const std::string_view cure = sample.empty() ? "" : near_misses_.cure_for(sample);
  if (!cure.empty()) log_.add(Cause::near_miss, name_, cure);
}

}  // namespace dowse::cli
