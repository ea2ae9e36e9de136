#include "tools/replace/inspector.hpp"

#include <utility>

#include "tools/replace/diff.hpp"
#include "tools/replace/encoder.hpp"

namespace dowse::replace {
namespace {

struct Findings {
  void keep(std::string_view /*text*/) {}
  void change(std::string_view match, std::string_view replacement) {
    if (match == replacement) return;
    changes = true;
    beyond_ascii = beyond_ascii || !io::is_ascii(replacement);
  }

  bool changes = false;
  bool beyond_ascii = false;
};

// The old and the new text each have an encoder: where an encoding shifts, kept text can differ as bytes.
class EncodedEdits {
 public:
  EncodedEdits(const io::Input& input, Diff& diff) : old_(input), new_(input), diff_(diff) {
    diff_.keep(input.format().mark);
  }

  void keep(std::string_view text) { diff_.change(old_.encode(text), new_.encode(text)); }
  void change(std::string_view match, std::string_view replacement) {
    diff_.change(old_.encode(match), new_.encode(replacement));
    ++count;
  }
  void finish() {
    diff_.change(old_.finish(), new_.finish());
    diff_.finish();
  }

  std::uint64_t count = 0;

 private:
  Encoder old_;
  Encoder new_;
  Diff& diff_;
};

}  // namespace

// `go_on` sees each chunk once the editor has, and can end the pass.
template <class Edits, class GoOn>
void Inspector::edit(io::Input& input, Edits& edits, GoOn go_on) {
  const Rule* rule = &rules_.for_text(input);
  // Only a pass that reaches its end leaves the editor fit for another.
  if (rule != std::exchange(rule_, nullptr)) editor_.emplace(rule->finder, rule->replacements);
  chunks_.run(
      input, {.cut = io::Cut::short_lines}, [](const io::Chunk&, char, io::Turn&) {},
      [&](const io::Chunk& chunk, char) {
        editor_->feed(chunk.text, edits);
        return go_on(chunk);
      });
  editor_->finish(edits);
  rule_ = rule;
}

Survey Inspector::survey(io::Input& input, bool skip_binary) {
  Survey survey{.binary = skip_binary && input.head().find('\0') != npos, .doubt = rules_.doubt(input)};
  if (survey.binary) return survey;
  Findings findings;
  edit(input, findings, [&](const io::Chunk& chunk) {
    survey.binary = skip_binary && chunk.text.find('\0') != npos;
    if (rules_.is_foreign(input, chunk)) survey.doubt = io::Doubt::not_utf8;
    progress_.advance(chunk.text.size());
    return !survey.binary && (!findings.changes || skip_binary || rules_.writes_utf8());
  });
  survey.changes = findings.changes;
  survey.garbles = garbles(survey.doubt, findings.beyond_ascii);
  return survey;
}

Outcome Inspector::compare(io::Input& input, Diff& diff) {
  EncodedEdits edits(input, diff);
  io::Doubt doubt = rules_.doubt(input);
  edit(input, edits, [&](const io::Chunk& chunk) {
    if (rules_.is_foreign(input, chunk)) doubt = io::Doubt::not_utf8;
    progress_.advance(chunk.text.size());
    return true;
  });
  edits.finish();
  return {edits.count, doubt};
}

}  // namespace dowse::replace
