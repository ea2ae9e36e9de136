// The library's searchers report each comparison, hash, transition and shift to an observer. The observer
// here turns each event into a step, so no search is written a second time for the sake of showing it.
#include "tools/explain/run/trace.hpp"

#include "cli/format.hpp"
#include "tools/explain/run/pseudocode.hpp"
#include "tools/explain/run/tables.hpp"
#include "tools/explain/run/trie_paths.hpp"

namespace dowse::explain {
namespace {

using classic::Rule;
using Kind = Step::Kind;

/// The first hash of a window of more letters than this is not written out term by term.
constexpr std::size_t max_horner_terms = 8;

std::string keeping(std::size_t known) {
  return known == 0 ? "" : cli::format(", keeping {} matched", cli::counted(known, "letter"));
}

std::string bracketed(std::ptrdiff_t number) {
  return number < 0 ? cli::format("({})", number) : std::to_string(number);
}

class Recorder {
 public:
  /// `text_name` is what the notes call the text.
  Recorder(Trace& trace, std::size_t step_limit, char text_name = 'T')
      : trace_(trace), step_limit_(step_limit), text_name_(text_name) {
    if (const auto* trie = std::get_if<classic::AhoCorasick>(&searcher_)) trie_.emplace(*trie);
  }

  void operator()(const auto& event) {
    trace_.counts(event);
    add_step_for(event);
  }

  void match(const Match& found) {
    const auto begin = static_cast<std::size_t>(found.begin);
    // An empty pattern is reported everywhere without the algorithm being run, so no shift has been seen.
    if (!trie_ && begin != at_) (*this)(classic::Shift{at_, begin, Rule::next});
    const std::string& pattern = trace_.example.patterns[found.pattern];
    const std::string_view letters = text_.substr(begin, pattern.size());
    Step step{Kind::match, begin, found.pattern, begin + pattern.size()};
    step.equal = letters == pattern;
    const bool by_output_link = trie_ && trie_->node(transition_.to).pattern != found.pattern;
    if (!step.equal) {
      step.note = cli::format("False match at {}: the hash is trusted, but the text has {}.", begin,
                              in_quotes(letters));
    } else if (trie_) {
      step.note = cli::format("Match of {} at {}{}.", in_quotes(letters), begin,
                              by_output_link ? ", by an output link" : "");
      step.entries = {{by_output_link ? rows::output : rows::ends, transition_.to}};
    } else {
      step.note = cli::format("Match at {}.", begin);
    }
    // The pseudocode's j has run off the letters that were compared: to the right, or else to the left.
    const bool rightwards = trace_.algorithm == Algorithm::naive || trace_.algorithm == Algorithm::kmp;
    j_ = rightwards ? std::ssize(pattern_)
                    : static_cast<std::int64_t>(two_way_ != nullptr ? std::min(cut_, known_) : known_) - 1;
    trace_.counts.match(step.equal);
    add(by_output_link ? Action::output_match : Action::match, std::move(step));
  }

 private:
  void add_step_for(const classic::Comparison& event) {
    i_ = event.text_index;
    j_ = static_cast<std::int64_t>(event.pattern_index);
    Step step{.kind = Kind::compare, .i = i_, .j = event.pattern_index, .equal = event.equal};
    step.note = cli::format("{} {} P[{}] = {}.", text_letter(), event.equal ? "matches" : "differs from", j_,
                            letter_name(pattern_, step.j));
    add(step.j < cut_ ? Action::compare_left_part : Action::compare, std::move(step));
  }

  void add_step_for(const classic::Transition& event) {
    i_ = event.text_index;
    transition_ = event;
    const auto depth = [&](std::size_t state) { return trie_ ? trie_->node(state).depth : state; };
    Step step{.kind = event.failure ? Kind::fail : Kind::read,
              .i = i_,
              .j = depth(event.from),
              .from = event.from,
              .to = event.to,
              .equal = depth(event.to) > depth(event.from)};
    if (!trie_) {
      step.note = cli::format("In state {}, {} leads to state {}.", event.from, text_letter(), event.to);
      step.entries = {{dfa_row(pattern_, text_[i_]), event.from}};
    } else if (event.failure) {
      step.note = cli::format("From {} there is no edge for {}: follow the failure link to {}.",
                              trie_->name(event.from), text_letter(), trie_->name(event.to));
      step.entries = {{rows::failure, event.from}};
    } else if (step.equal) {
      step.note = cli::format("From {}, the edge for {} leads to {}.", trie_->name(event.from), text_letter(),
                              trie_->name(event.to));
      step.entries = {{rows::edge, event.to}};
    } else {
      step.note = cli::format("No pattern begins with {}: stay at the root.", text_letter());
    }
    if (trie_) drawn_pattern_ = trie_->pattern_through(step.equal ? event.to : event.from);
    add(event.failure ? Action::fail : Action::read, std::move(step));
  }

  void add_step_for(const classic::WindowHash& event) {
    Step step{.kind = Kind::hash, .i = event.begin, .end = event.end, .equal = event.hit, .hash = event.hash};
    step.note = cli::format("Hash = {} = {}, {}.", hash_arithmetic(event), event.hash,
                            event.hit ? "the pattern's" : "not " + pattern_hash_);
    step.entries = {{rows::pattern_hash, 0}};
    window_hash_ = event.hash;
    add(event.begin == 0 ? Action::first_hash : Action::rolled_hash, std::move(step));
  }

  void add_step_for(const classic::SpuriousHit& event) {
    Step step{.kind = Kind::spurious, .i = event.begin, .end = event.end};
    step.note = cli::format("Spurious hit at {}: {} has the pattern's hash, but not its letters.",
                            event.begin, in_quotes(text_.substr(event.begin, event.end - event.begin)));
    add(Action::spurious, std::move(step));
  }

  void add_step_for(const classic::Shift& event) {
    Step step{.kind = Kind::shift, .j = event.known, .from = event.from, .to = event.to};
    step.note = trie_ ? explain_trie_shift(event, step.entries) : explain_shift(event, step.entries);
    at_ = event.to;
    known_ = event.known;
    // KMP's j becomes a border's length. The empty string has no border, which is written as -1.
    if (trace_.algorithm == Algorithm::kmp) j_ = j_ == 0 ? -1 : static_cast<std::int64_t>(known_);
    if (trie_) {
      // The trie's pseudocode has no line for a shift, which only follows from the step before it.
      drawn_pattern_ = trie_->pattern_through(transition_.to);
      return add(last_action_, std::move(step));
    }
    const bool by_period = last_action_ == Action::match || last_action_ == Action::compare_left_part;
    add(by_period ? Action::shift_by_period : Action::shift, std::move(step));
  }

  void add(Action action, Step step) {
    if (trace_.steps.size() == step_limit_) {
      throw std::length_error(
          cli::format("{} takes more than {} steps here, too many to show; --compare counts them",
                      describe(trace_.algorithm).name, cli::grouped(step_limit_)));
    }
    last_action_ = action;
    step.at = at_;
    step.pattern = drawn_pattern_;
    step.line = code_.line_of(action);
    step.variables = variables(step.kind);
    trace_.steps.push_back(std::move(step));
    if (trace_.alignments.size() < trace_.counts.alignments) trace_.alignments.push_back(at_);
  }

  [[nodiscard]] std::vector<Variable> variables(Kind kind) const {
    if (trace_.algorithm == Algorithm::kmp) return {{"i", i_}, {"j", j_}};
    if (trace_.algorithm == Algorithm::kmp_dfa) return {{"i", i_}, {"j", transition_.to}};
    if (trie_) return {{"i", i_}, {"state", transition_.to}};
    std::vector<Variable> all{{"s", at_}};
    if (hash_ != nullptr) all.insert(all.end(), {{"h", std::to_string(window_hash_)}, {"p", pattern_hash_}});
    if (hash_ == nullptr || kind == Kind::compare) all.emplace_back("j", j_);
    if (boyer_moore_ != nullptr || two_way_ != nullptr) all.emplace_back("known", known_);
    return all;
  }

  /// The letter that was read last, as in T[4] = 'a'.
  [[nodiscard]] std::string text_letter() const {
    return cli::format("{}[{}] = {}", text_name_, i_, letter_name(text_, i_));
  }

  /// The sum that gives a window's hash: by Horner's rule for the first window, and by rolling for the
  /// others.
  [[nodiscard]] std::string hash_arithmetic(const classic::WindowHash& event) const {
    const auto digit = [&](std::size_t index) { return hash_->digit(text_[index]); };
    if (event.begin > 0) {
      return cli::format("(({} − {}×{}) × {} + {}) mod {}", window_hash_, digit(event.begin - 1),
                         leading_weight_, hash_->radix(), digit(event.end - 1), hash_->modulus());
    }
    if (event.end > max_horner_terms)
      return cli::format("the first {} digits in radix {}, mod {}", event.end, hash_->radix(),
                         hash_->modulus());
    std::string sum = std::to_string(digit(0));
    for (std::size_t index = 1; index < event.end; ++index)
      sum = cli::format("({}×{} + {})", sum, hash_->radix(), digit(index));
    return cli::format("{} mod {}", sum, hash_->modulus());
  }

  /// Returns why the pattern moved as far as it did, and adds the table entry that decided it to `used`.
  std::string explain_shift(const classic::Shift& event, std::vector<TableEntry>& used) const {
    const std::size_t by = event.to - event.from;
    switch (event.rule) {
      case Rule::next:
        return "Shift by 1, to the next place.";
      case Rule::border: {
        const std::ptrdiff_t border = std::get<classic::Kmp<>>(searcher_).border(event.entry);
        used.push_back({rows::border, event.entry});
        return cli::format("{0} matched and border[{1}] = {2}: shift by {1} − {3} = {4}{5}.",
                           cli::counted(event.entry, "letter"), event.entry, border, bracketed(border), by,
                           keeping(event.known));
      }
      case Rule::automaton:
        used.push_back({dfa_row(pattern_, text_[i_]), transition_.from});
        return cli::format("dfa[{}][{}] = {}: shift by {}{}.", letter_key(text_[i_]), transition_.from,
                           transition_.to, by, keeping(event.known));
      case Rule::bad_character:
      case Rule::good_suffix:
        return explain_mismatch_shift(event, used);
      case Rule::last_letter: {
        const auto letter = static_cast<unsigned char>(event.entry);
        used.push_back({rows::shift, letter_column(pattern_, letter)});
        return cli::format("The letter under the pattern's end has shift[{0}] = {1}: shift by {1}.",
                           letter_key(letter), by);
      }
      case Rule::right_part:
        used.push_back({rows::cut, 0});
        return cli::format("The right part failed at j = {0}: shift by j − cut + 1 = {0} − {1} + 1 = {2}.",
                           event.entry, cut_, by);
      case Rule::period:
        break;
    }
    used.push_back({two_way_ != nullptr ? rows::period : rows::good_suffix, 0});
    if (two_way_ != nullptr) {
      return cli::format("The right part matched: shift by {}, {}{}.",
                         two_way_->periodic() ? "the period" : "one more than the longer part", by,
                         keeping(event.known));
    }
    return cli::format("Shift by the period, good_suffix[0] = {}{}{}.", by, keeping(event.known),
                       event.known > 0 ? " (Galil's rule)" : "");
  }

  /// Boyer-Moore takes the longer of two shifts, so its note also says what the other rule offered.
  std::string explain_mismatch_shift(const classic::Shift& event, std::vector<TableEntry>& used) const {
    const auto j = static_cast<std::size_t>(j_);
    const unsigned char bad = text_[i_];
    const std::ptrdiff_t last = boyer_moore_ != nullptr
                                    ? boyer_moore_->last_occurrence(bad)
                                    : std::get<classic::BadCharacter>(searcher_).last_occurrence(bad);
    const std::string sum =
        cli::format("j − last[{}] = {} − {} = {}", letter_key(bad), j, bracketed(last), j_ - last);
    if (event.rule == Rule::good_suffix) {
      used.push_back({rows::good_suffix, j});
      return cli::format("Good suffix: shift by good_suffix[{}] = {}. The bad character offers {}.", j,
                         event.to - event.from, sum);
    }
    used.push_back({rows::last, letter_column(pattern_, bad)});
    std::string note = j_ > last ? cli::format("Bad character: shift by {}.", sum)
                                 : cli::format("Bad character: {} would go backwards, so shift by 1.", sum);
    if (boyer_moore_ != nullptr)
      note += cli::format(" The good suffix offers only {}.", boyer_moore_->good_suffix(j));
    return note;
  }

  /// In the trie, a shift means that the current state's string now begins later in the text.
  std::string explain_trie_shift(const classic::Shift& event, std::vector<TableEntry>& used) const {
    if (transition_.failure) used.push_back({rows::failure, transition_.from});
    const std::string dropped = in_quotes(text_.substr(event.from, event.to - event.from));
    if (event.known == 0)
      return cli::format("No further match can begin in {}, so the walk leaves it behind.", dropped);
    return cli::format("The walk leaves {} behind, and keeps {}, the longest suffix in the trie.", dropped,
                       trie_->spelling(transition_.to));
  }

  Trace& trace_;
  const std::size_t step_limit_;
  const char text_name_;
  const std::string_view text_ = trace_.example.text;
  const std::string_view pattern_ = trace_.example.patterns.front();
  const Pseudocode code_ = pseudocode_of(trace_.algorithm);

  // The searcher, and what the notes need of it. Each pointer is null for the other algorithms.
  const Searcher& searcher_ = trace_.searcher;
  const classic::BoyerMoore* boyer_moore_ = std::get_if<classic::BoyerMoore>(&searcher_);
  const classic::TwoWay* two_way_ = std::get_if<classic::TwoWay>(&searcher_);
  const classic::RollingHash* hash_ = rolling_hash_of(searcher_);
  std::optional<TriePaths> trie_;
  const std::size_t cut_ = two_way_ != nullptr ? two_way_->critical_position() : 0;
  const std::string pattern_hash_ = hash_ != nullptr ? std::to_string(hash_->of(pattern_)) : "";
  const std::uint64_t leading_weight_ = hash_ != nullptr ? hash_->leading_weight(pattern_.size()) : 0;

  // Where the search stands. These are the pseudocode's variables: `at_` is its s, and `window_hash_` its h.
  std::size_t at_ = 0;
  std::size_t i_ = 0;
  std::int64_t j_ = 0;
  std::size_t known_ = 0;
  std::uint64_t window_hash_ = 0;
  classic::Transition transition_{};
  Action last_action_ = Action::compare;
  std::size_t drawn_pattern_ = 0;
};

}  // namespace

std::vector<std::size_t> Trace::offsets_of(Step::Kind kind) const {
  std::vector<std::size_t> offsets;
  for (const Step& step : steps) {
    const bool false_match = step.kind == Kind::match && !step.equal;
    if (step.kind == kind || (false_match && kind == Kind::spurious)) offsets.push_back(step.i);
  }
  std::sort(offsets.begin(), offsets.end());
  return offsets;
}

Trace record(Algorithm algorithm, const Example& example, std::size_t step_limit) {
  if (example.patterns.size() > 1 && algorithm != Algorithm::aho_corasick) {
    throw std::invalid_argument(
        cli::format("{} is shown with one pattern; for several, use aho-corasick or --compare",
                    describe(algorithm).name));
  }
  if (example.pattern_bytes() > max_pattern_bytes) {
    throw std::length_error(
        cli::format("{} bytes of pattern are more than the {} that can be shown; --compare takes more",
                    cli::grouped(example.pattern_bytes()), cli::grouped(max_pattern_bytes)));
  }
  Trace trace{algorithm, example, make_searcher(algorithm, example.patterns, hash_options(example))};
  Recorder recorder(trace, step_limit);
  const auto on_match = [&](const Match& found) { recorder.match(found); };
  search(trace.searcher, example, on_match, recorder);
  return trace;
}

std::vector<Step> record_self_search(const Trace& kmp) {
  Trace trace{kmp.algorithm, kmp.example, kmp.searcher};
  trace.example.text = kmp.example.patterns.front();
  Recorder recorder(trace, max_steps, 'P');
  recorder(classic::Shift{0, 1, classic::Rule::next});
  classic::detail::border_table(trace.example.text, recorder);
  return std::move(trace.steps);
}

}  // namespace dowse::explain
