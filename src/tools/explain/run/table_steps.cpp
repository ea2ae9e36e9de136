#include "tools/explain/run/table_steps.hpp"

#include "cli/format.hpp"
#include "tools/explain/run/pseudocode.hpp"
#include "tools/explain/run/tables.hpp"
#include "tools/explain/run/trie_paths.hpp"

namespace dowse::explain {
namespace {

using std::to_string;

/// Visits a searcher, and records the steps that build its tables.
class TableRecorder {
 public:
  TableRecorder(const Trace& trace, std::vector<TableStep>& steps) : trace_(trace), steps_(steps) {}

  void operator()(const classic::Naive<>& /*searcher*/) {}
  void operator()(const classic::RabinKarpSet& /*searcher*/) {}
  void operator()(const classic::BadCharacter& /*searcher*/) { last_occurrences(); }
  void operator()(const classic::RabinKarp& searcher) { hashes(searcher.hash()); }
  void operator()(const classic::RabinKarpMonteCarlo& searcher) { hashes(searcher.hash()); }

  /// The borders come from a search of the pattern in itself. A border is set after each comparison that
  /// matches, and after each fall back from P[0], which leaves the empty border.
  void operator()(const classic::Kmp<>& kmp) {
    set_border(kmp, Action::initialise, 1, 0);
    bool compared_first_letter = false;
    for (const Step& step : record_self_search(trace_)) {
      if (step.kind == Step::Kind::compare) {
        add(Action::border_compare, step);
        if (step.equal) set_border(kmp, Action::set_border, step.i + 1, step.at);
      } else if (step.from == 0) {
        add(Action::border_loop, step).variables = {{"i", 1}, {"j", 0}};
      } else {
        add(Action::border_fall_back, step);
        if (compared_first_letter) set_border(kmp, Action::set_border, step.at, step.at);
      }
      compared_first_letter = step.kind == Step::Kind::compare && step.j == 0;
    }
  }

  /// Each state's column is a copy of the restart state's, but for the letter that leads on, as in Sedgewick
  /// and Wayne's "Algorithms".
  void operator()(const classic::KmpDfa& dfa) {
    TableStep& start =
        add(Action::initialise, "In state 0 nothing has matched, and most letters leave it so.", {{"j", 0}});
    for (const unsigned char byte : letters_) start.writes(dfa_row(pattern_, byte), 0, "0");
    add(Action::set_first_transition,
        cli::format("P[0] = {} leads to state 1. The restart state x, where the automaton would be had it "
                    "missed P[0], is 0.",
                    letter_name(pattern_, 0)),
        {{"j", 0}, {"x", 0}})
        .writes(dfa_row(pattern_, pattern_[0]), 0, "1")
        .writes(rows::restart, 1, "0")
        .looks_at({0});
    for (std::size_t j = 1, x = 0; j <= m_; ++j) {
      copy_column(dfa, j, x);
      if (j < m_) x = advance(dfa, j, x);
    }
  }

  void operator()(const classic::Horspool& /*searcher*/) {
    TableStep& start =
        add(Action::initialise,
            cli::format("A letter that is not in the pattern lets it shift by its whole length, {}.", m_));
    for (std::size_t column = 0; column < letters_.size(); ++column)
      start.writes(rows::shift, column, to_string(m_));
    for (std::size_t j = 0; j + 1 < m_; ++j) {
      const std::string letter = letter_key(pattern_[j]);
      add(Action::set_letter,
          cli::format("P[{0}] = {1} is {2} from the end: shift[{1}] = {3} − 1 − {0} = {4}.{5}", j, letter,
                      cli::counted(m_ - 1 - j, "place"), m_, m_ - 1 - j,
                      j + 2 == m_ ? " The final letter is left out, since it would give 0." : ""),
          {{"j", j}})
          .writes(rows::shift, letter_column(pattern_, pattern_[j]), to_string(m_ - 1 - j))
          .asks(cli::format("P[{0}] = {1}. What does shift[{1}] become?", j, letter), to_string(m_ - 1 - j))
          .looks_at({j, 0, j});
    }
  }

  /// The good suffixes are shown by their definition. The library's linear construction is harder to follow.
  void operator()(const classic::BoyerMoore& searcher) {
    last_occurrences();
    for (std::size_t j = m_; j-- > 0;) {
      const std::string suffix = j + 1 < m_ ? in_quotes(pattern_.substr(j + 1)) : "nothing";
      const std::size_t d = searcher.good_suffix(j);
      const Focus focus{j, j + 1, m_};
      add(Action::consider_suffix,
          cli::format("Suppose that {} has matched, and P[{}] = {} has not.", suffix, j,
                      letter_name(pattern_, j)),
          {{"j", j}})
          .looks_at(focus);
      add(Action::set_good_suffix, cli::format("good_suffix[{}] = {}: {}.", j, d, good_suffix_reason(j, d)),
          {{"j", j}, {"d", d}}, d)
          .writes(rows::good_suffix, j, to_string(d))
          .writes(rows::delta2, j, to_string(searcher.delta2(j)))
          .asks(cli::format("What is good_suffix[{}], the least shift that could then match?", j),
                to_string(d))
          .looks_at(focus);
    }
  }

  void operator()(const classic::TwoWay& two_way) {
    const std::size_t a = classic::detail::greatest_suffix(pattern_, false).begin;
    const std::size_t b = classic::detail::greatest_suffix(pattern_, true).begin;
    const std::size_t cut = two_way.critical_position();
    const std::size_t period = two_way.period();
    const auto suffix = [&](Action action, const char* name, std::size_t begin, std::string_view order) {
      add(action,
          cli::format("In {} order, {} is the last of the suffixes; it begins at {}.", order,
                      in_quotes(pattern_.substr(begin)), begin),
          {{name, begin}})
          .looks_at({npos, begin, m_});
    };
    suffix(Action::greatest_suffix, "a", a, "dictionary");
    suffix(Action::smallest_suffix, "b", b, "reversed letter");
    add(Action::set_cut, cli::format("The later of the two is a critical position: cut = {}.", cut),
        {{"a", a}, {"b", b}, {"cut", cut}})
        .writes(rows::cut, 0, to_string(cut))
        .writes(rows::left_part, 0, in_quotes(pattern_.substr(0, cut)))
        .writes(rows::right_part, 0, in_quotes(pattern_.substr(cut)))
        .asks(cli::format("a = {} and b = {}. What is cut?", a, b), to_string(cut))
        .looks_at({npos, cut, m_});
    add(Action::set_period,
        two_way.periodic()
            ? cli::format("The right part's period, {}, is the whole pattern's too.", period)
            : cli::format(
                  "The right part's period is not the whole pattern's, so period = max({}, {}) + 1 = {}.",
                  cut, m_ - cut, period),
        {{"cut", cut}, {"period", period}})
        .writes(rows::period, 0, to_string(period))
        .asks("What is period?", to_string(period))
        .looks_at({npos, cut, m_});
  }

  /// The patterns are inserted first. The links are then set breadth first, since a link leads to a shallower
  /// state, whose own links must be ready.
  void operator()(const classic::AhoCorasick& searcher) {
    const TriePaths trie(searcher);
    TableStep& root = add(Action::initialise, "The root stands for the empty string.", {{"state", 0}});
    for (const char* row : {rows::parent, rows::edge, rows::output, rows::ends})
      root.writes(row, 0, no_entry);
    root.writes(rows::failure, 0, "0");
    for (std::size_t index = 0; index < searcher.patterns().size(); ++index) insert(trie, index);
    std::vector<std::size_t> queue{0};
    for (std::size_t head = 0; head < queue.size(); ++head) {
      for (const auto& edge : trie.node(queue[head]).edges) {
        set_failure(trie, queue[head], edge.letter, edge.to);
        set_output(trie, edge.to);
        queue.push_back(edge.to);
      }
    }
  }

 private:
  /// Adds a step at the action's line. The reference that is returned is valid until the next step is added.
  TableStep& add(Action action, Step step) {
    step.line = code_.line_of(action);
    return steps_.emplace_back(TableStep{std::move(step)});
  }

  /// The step is a `lookup` until it writes something. The pattern is drawn under itself, shifted by `at`.
  TableStep& add(Action action, std::string note, std::vector<Variable> variables = {}, std::size_t at = 0) {
    return add(
        action,
        {.kind = Step::Kind::lookup, .at = at, .note = std::move(note), .variables = std::move(variables)});
  }

  void set_border(const classic::Kmp<>& kmp, Action action, std::size_t length, std::size_t at) {
    const std::size_t border = kmp.failure(length - 1);
    const std::string prefix = in_quotes(pattern_.substr(0, length));
    const std::string what = border == 0 ? "nothing shorter" : in_quotes(pattern_.substr(0, border));
    add(action, cli::format("border[{}] = {}: {} both begins and ends {}.", length, border, what, prefix),
        {{"i", length - 1}, {"j", border}}, at)
        .writes(rows::border, length, to_string(border))
        .asks(cli::format("What is border[{}], the length of the longest border of {}?", length, prefix),
              to_string(border));
  }

  void copy_column(const classic::KmpDfa& dfa, std::size_t j, std::size_t x) {
    TableStep& step = add(Action::copy_column,
                          cli::format("{0} state {1} acts as the restart state {2} does: copy column {2}.",
                                      j < m_ ? "On a mismatch," : "After a match,", j, x),
                          {{"j", j}, {"x", x}});
    step.looks_at({npos, 1, j});
    // The question is about the mismatching letter that keeps the most letters matched.
    std::optional<unsigned char> asked;
    for (const unsigned char byte : letters_) {
      step.reads(dfa_row(pattern_, byte), x).writes(dfa_row(pattern_, byte), j, to_string(dfa.next(x, byte)));
      const auto letter = static_cast<char>(byte);
      const bool mismatches = pattern_.find(letter) != npos && (j == m_ || letter != pattern_[j]);
      if (mismatches && (!asked || dfa.next(x, byte) > dfa.next(x, *asked))) asked = byte;
    }
    if (!asked) return;
    step.asks(cli::format("The restart state is {}. What is dfa[{}][{}]?", x, letter_key(*asked), j),
              to_string(dfa.next(j, *asked)));
  }

  /// Sets the transition that leads on from the state `j`, and returns the next restart state.
  std::size_t advance(const classic::KmpDfa& dfa, std::size_t j, std::size_t x) {
    const std::string letter = letter_key(pattern_[j]);
    const std::string row = dfa_row(pattern_, pattern_[j]);
    const std::string next = to_string(dfa.next(j, pattern_[j]));
    const std::size_t restart = dfa.next(x, pattern_[j]);
    add(Action::set_transition,
        cli::format("P[{}] = {} is the letter that leads on, to state {}.", j, letter, next),
        {{"j", j}, {"x", x}})
        .writes(row, j, next)
        .asks(cli::format("P[{0}] = {1}. What does dfa[{1}][{0}] become?", j, letter), next)
        .looks_at({j, 1, j});
    add(Action::set_restart,
        cli::format("The restart state reads {0} too: x = dfa[{0}][{1}] = {2}, the state after {3}.", letter,
                    x, restart, in_quotes(pattern_.substr(1, j))),
        {{"j", j}, {"x", restart}})
        .reads(row, x)
        .writes(rows::restart, j + 1, to_string(restart))
        .asks(cli::format("The restart state {} reads {} too. What does x become?", x, letter),
              to_string(restart))
        .looks_at({j, 1, j});
    return restart;
  }

  void last_occurrences() {
    const auto set_last = [&](std::size_t column, std::ptrdiff_t last) {
      steps_.back().writes(rows::last, column, to_string(last));
      steps_.back().writes(rows::delta1, column, to_string(std::ssize(pattern_) - 1 - last));
    };
    add(Action::initialise, "No letter has been seen yet, so each has the index −1.");
    for (std::size_t column = 0; column < letters_.size(); ++column) set_last(column, -1);
    for (std::size_t j = 0; j < m_; ++j) {
      const std::string letter = letter_key(pattern_[j]);
      const char* const again = pattern_.find(pattern_[j]) < j ? " again, and the later copy counts" : "";
      add(Action::set_letter, cli::format("P[{0}] = {1}{2}: last[{1}] = {0}.", j, letter, again), {{"j", j}})
          .asks(cli::format("The next letter is {0}. What does last[{0}] become?", letter), to_string(j))
          .looks_at({j, 0, j});
      set_last(letter_column(pattern_, pattern_[j]), static_cast<std::ptrdiff_t>(j));
    }
  }

  /// Says why `d` is the least shift that could match after a mismatch at `j`.
  [[nodiscard]] std::string good_suffix_reason(std::size_t j, std::size_t d) const {
    if (d == m_) return "no shorter shift could match, so the pattern moves past";
    if (d > j)
      return cli::format("only the pattern's start, {}, fits the suffix",
                         in_quotes(pattern_.substr(0, m_ - d)));
    if (j + 1 == m_) return cli::format("the nearest other letter is {}", letter_name(pattern_, j - d));
    return cli::format("{} occurs again, after {} instead of {}", in_quotes(pattern_.substr(j + 1)),
                       letter_name(pattern_, j - d), letter_name(pattern_, j));
  }

  /// Rabin-Karp hashes the pattern, finds the weight of a window's first digit, and hashes the first window.
  void hashes(const classic::RollingHash& hash) {
    add(Action::initialise,
        cli::format("Letters are read as digits in radix {}, and every result is taken modulo q = {}.",
                    hash.radix(), hash.modulus()),
        {{"p", "0"}, {"h", "0"}, {"weight", "1"}})
        .writes(rows::weights, 0, "1");
    horner(hash, pattern_, false);
    steps_.back().writes(rows::pattern_hash, 0, to_string(hash.of(pattern_)));
    for (std::size_t j = 1; j < m_; ++j) {
      const std::uint64_t before = hash.leading_weight(j);
      const std::string weight = to_string(hash.leading_weight(j + 1));
      add(Action::raise_weight,
          cli::format("The first of {} digits has the weight {} × {} mod {} = {}.", j + 1, before,
                      hash.radix(), hash.modulus(), weight),
          {{"j", j}, {"weight", weight}})
          .writes(rows::weights, j, weight)
          .asks(cli::format("The weight is {} so far. What does it become?", before), weight);
    }
    steps_.back().writes(rows::weight, 0, to_string(hash.leading_weight(m_)));
    if (trace_.example.text.size() >= m_) horner(hash, trace_.example.text, true);
  }

  /// Hashes the first m letters by Horner's rule, with one step for each letter.
  void horner(const classic::RollingHash& hash, std::string_view letters, bool in_text) {
    const char* const name = in_text ? "h" : "p";
    std::uint64_t sum = 0;
    for (std::size_t j = 0; j < m_; ++j) {
      const std::uint64_t before = std::exchange(sum, hash.append(sum, letters[j]));
      const std::string digit = cli::format("{}[{}] = {} is the digit {}", in_text ? 'T' : 'P', j,
                                            letter_name(letters, j), hash.digit(letters[j]));
      add(in_text ? Action::hash_window : Action::hash_pattern,
          cli::format("{}: {} = ({} × {} + {}) mod {} = {}.", digit, name, before, hash.radix(),
                      hash.digit(letters[j]), hash.modulus(), sum),
          {{"j", j}, {name, to_string(sum)}})
          .writes(in_text ? rows::window_prefix : rows::pattern_prefix, j, to_string(sum))
          .asks(cli::format("{0} is {1}, and {2}. What does {0} become?", name, before, digit),
                to_string(sum))
          .looks_at({j, 0, j, in_text});
    }
  }

  void insert(const TriePaths& trie, std::size_t index) {
    const std::string& pattern = trace_.example.patterns[index];
    std::size_t state = 0;
    for (std::size_t j = 0; j < pattern.size(); ++j) {
      const std::string letter = letter_key(pattern[j]);
      const std::size_t to = trie.child(state, pattern[j]);
      const std::vector<Variable> variables{{"state", to}, {"c", byte_label(pattern[j])}};
      if (to <= newest_state_) {
        add(Action::follow_edge,
            cli::format("From {} there is an edge for {} already, to state {}.", trie.name(state), letter,
                        to),
            variables)
            .reads(rows::edge, to);
      } else {
        newest_state_ = to;
        add(Action::add_edge,
            cli::format("From {} there is no edge for {}: add one, to the new state {}.", trie.name(state),
                        letter, to),
            variables)
            .writes(rows::edge, to, byte_label(pattern[j]))
            .writes(rows::parent, to, to_string(state))
            .writes(rows::ends, to, no_entry);
      }
      const std::string question =
          cli::format("Inserting {}, from state {}: to which state, old or new, does {} lead?",
                      in_quotes(pattern), state, letter);
      steps_.back().asks(question, to_string(to)).looks_at({j, 0, j}, index);
      state = to;
    }
    const char* const repeated = trie.node(state).pattern != index ? ", as its earlier copy does" : "";
    add(Action::mark_end,
        cli::format("The pattern {} ends at state {}{}.", in_quotes(pattern), state, repeated),
        {{"state", state}})
        .writes(rows::ends, state, in_quotes(pattern))
        .looks_at({npos, 0, pattern.size()}, index);
  }

  /// Makes the latest step show the letters of `state`, and mark those of the state `suffix`, if there is
  /// one.
  void look_at_suffix(const TriePaths& trie, std::size_t state, std::size_t suffix = npos) {
    const std::size_t depth = trie.node(state).depth;
    steps_.back().looks_at({depth - 1, depth - (suffix == npos ? 0 : trie.node(suffix).depth), depth},
                           trie.pattern_through(state));
  }

  void set_failure(const TriePaths& trie, std::size_t parent, unsigned char byte, std::size_t state) {
    const std::string letter = letter_key(byte);
    const std::size_t failure = trie.node(state).failure;
    std::size_t x = trie.node(parent).failure;
    const auto add_with_x = [&](Action action, std::string note) -> TableStep& {
      return add(action, std::move(note), {{"state", state}, {"c", byte_label(byte)}, {"x", x}});
    };
    std::string reason = "one letter has no shorter suffix but the empty one";
    if (parent != 0) {
      add_with_x(Action::begin_link,
                 cli::format("To link {}, begin where its parent's failure link leads: at {}.",
                             trie.name(state), trie.name(x)))
          .reads(rows::failure, parent);
      look_at_suffix(trie, state);
      while (x != 0 && trie.child(x, byte) == npos) {
        const std::size_t from = std::exchange(x, trie.node(x).failure);
        add_with_x(Action::link_fall_back,
                   cli::format("State {} has no edge for {}: follow its failure link to {}.", from, letter,
                               trie.name(x)))
            .reads(rows::failure, from);
        look_at_suffix(trie, state);
      }
      reason = failure == 0 ? cli::format("the root has no edge for {}, so no suffix is in the trie", letter)
                            : cli::format("{} has an edge for {}, so {} is the longest suffix in the trie",
                                          trie.name(x), letter, trie.spelling(failure));
    }
    add_with_x(Action::set_failure, cli::format("failure[{}] = {}: {}.", state, failure, reason))
        .writes(rows::failure, state, to_string(failure))
        .asks(cli::format("Where does the failure link of {} lead?", trie.name(state)), to_string(failure));
    look_at_suffix(trie, state, failure);
  }

  void set_output(const TriePaths& trie, std::size_t state) {
    const std::size_t output = trie.node(state).output;
    const std::string value = output == npos ? no_entry : to_string(output);
    add(Action::set_output,
        output == npos
            ? cli::format("State {} has no output link: no shorter suffix of it is a pattern.", state)
            : cli::format("output[{}] = {}: its suffix {} is a pattern.", state, output,
                          trie.spelling(output)),
        {{"state", state}})
        .reads(rows::failure, state)
        .writes(rows::output, state, value);
    look_at_suffix(trie, state, output);
    // Where the failure link leads to the root, the answer takes no thought, so nothing is asked.
    if (trie.node(state).failure == 0) return;
    steps_.back().asks(
        cli::format("Where does the output link of {} lead? Type - for nowhere.", trie.name(state)), value);
  }

  const Trace& trace_;
  std::vector<TableStep>& steps_;
  const Pseudocode code_ = pseudocode_of(trace_.algorithm);
  const std::string_view pattern_ = trace_.example.patterns.front();
  const std::size_t m_ = pattern_.size();
  const std::vector<unsigned char> letters_ = letters_and_other(pattern_);
  /// The trie numbers its states in the order in which they were added, so a higher state is still to come.
  std::size_t newest_state_ = 0;
};

}  // namespace

std::vector<TableStep> record_tables(const Trace& trace) {
  std::vector<TableStep> steps;
  if (trace.algorithm == Algorithm::aho_corasick || !trace.example.patterns.front().empty())
    std::visit(TableRecorder(trace, steps), trace.searcher);
  return steps;
}

}  // namespace dowse::explain
