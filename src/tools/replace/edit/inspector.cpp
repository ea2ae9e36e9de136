#include "tools/replace/edit/inspector.hpp"

#include "io/encoding/guess.hpp"

namespace dowse::replace {

void Inspection::add(const Inspection& later) {
  replacements += later.replacements;
  changes |= later.changes;
  resizes |= later.resizes;
  writes_non_ascii |= later.writes_non_ascii;
  touches_non_ascii |= later.touches_non_ascii;
  has_nul |= later.has_nul;
  has_invalid_utf8 |= later.has_invalid_utf8;
  has_wide_match |= later.has_wide_match;
  if (shifting_encoding.empty()) shifting_encoding = later.shifting_encoding;
}

void Inspector::look_at(std::string_view text, Inspection& found) {
  if (rules_.assumes_utf8()) {
    utf8_.feed(text);
    found.has_invalid_utf8 |= !utf8_.possible();
    if (found.shifting_encoding.empty()) found.shifting_encoding = io::shifting_encoding_of(text);
  }
  if (text.find('\0') == npos) return;
  found.has_nul = true;
  if (rules_.raw()) return;
  if (!wide_matches_) wide_matches_.emplace(rules_.wide_forms());
  wide_matches_->feed(text, [&](const Match&) { found.has_wide_match = true; });
}

void Inspector::end_text(Inspection& found) {
  found.has_invalid_utf8 |= !utf8_.is_utf8();
  if (wide_matches_) wide_matches_->finish([&](const Match&) { found.has_wide_match = true; });
  utf8_ = io::Utf8Check::of_validity();
  last_byte_ = '\n';
  ends_word_ = false;
}

}  // namespace dowse::replace
